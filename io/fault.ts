/** Why a text cannot be read. Whoever knows where it stands reports this as a diagnostic. */
export class Fault {
  constructor(
    readonly message: string,
    /** What to do about it. */
    readonly hint?: string,
  ) {}
}
