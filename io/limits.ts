/** Bounds on input, far above real use, past which mechc refuses instead of exhausting memory. */
export const LIMITS = {
  /** Bytes in one file, and characters in all the files of one mechanism. */
  fileSize: 128 * 1024 * 1024,
  /** Files open at once through includes. */
  includeDepth: 32,
  /** Includes followed for one mechanism. */
  includes: 10_000,
  /** Operations or groups nested in one expression or product list. A sum counts once. */
  nesting: 200,
  /** Operations that Fortran loops and calls may unroll to: this many, and more for each rate. */
  unrolled: 250_000,
  unrolledPerRate: 1000,
  reactions: 1_000_000,
  /** Reactant molecules in one reaction. */
  order: 20,
  /** Errors collected before reading stops. */
  errors: 1000,
} as const;
