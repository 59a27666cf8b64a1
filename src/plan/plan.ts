// A plan is a plain value. `plan-run.ts` and `plan-update.ts` make one, and a transaction applies it.
import type { Secrecy } from "../base/secrets.ts";
import type { Change } from "./change.ts";

/** These and the reasons are part of `--json`, so their spelling is fixed. */
export type Action =
  | "create"
  | "replace"
  | "update"
  | "merge"
  | "rename"
  | "restore"
  | "remove"
  | "identical"
  | "adopt"
  | "skip"
  | "keep"
  | "conflict";

export type Reason =
  | "mode-differs"
  | "now-executable"
  | "no-longer-executable"
  | "now-private"
  | "once"
  | "deleted"
  | "edited"
  | "existed"
  | "moved"
  | "blocked"
  | "markers"
  | "different-file"
  | "folder"
  | "not-text"
  | "not-mergeable"
  | "no-base"
  | "no-git"
  | "two-specs";

/** What the user is told about one path. A folder's path ends with `/`. */
export interface Note {
  readonly action: Action;
  readonly path: string;
  readonly secrecy: Secrecy;
  readonly reason?: Reason | undefined;
  /** The path that a renamed file had. */
  readonly oldPath?: string | undefined;
  /** Where the spec's version is now, if it is not at `path`. Several mean that it is unclear. */
  readonly newPaths?: readonly string[] | undefined;
  /** The file that holds the new content, for diffs. */
  readonly contentFile?: string | undefined;
}

export interface Plan {
  readonly changes: readonly Change[];
  readonly notes: readonly Note[];
}
