/** A failure that is the user's to mend, and has no place in a file. */
export class CommandError extends Error {
  constructor(
    message: string,
    /** 1 for bad input or a failed run, 2 for bad usage. */
    readonly status: 1 | 2 = 1,
  ) {
    super(message);
  }
}
