/** Says that a figure may not mean what its reader thinks, why, and what to do. It changes no exit code. */
export interface Notice {
  /** Names its kind, and stays the same from one release to the next. */
  readonly code: string;
  /** A few plain sentences. */
  readonly message: string;
}
