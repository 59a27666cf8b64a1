/** The three sides of a merge. */
export interface Versions {
  /** The user's file. */
  readonly ours: Buffer;
  /** What the spec generated last time. */
  readonly base: Buffer;
  /** What the spec generates now. */
  readonly theirs: Buffer;
}
