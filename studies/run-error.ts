/** A cell that failed. */
export class RunError extends Error {
  override readonly name = "RunError";
}
