// A plan is a plain value. `plan-new.ts` and `plan-update.ts` make one; `apply.ts` carries it out.
import type { Secrecy } from "../base/secrets.ts";
import type { RecordedFile } from "../record/schema.ts";
import type { Tree } from "../staging/tree.ts";
import type { Change } from "./change.ts";

export type Verb =
  "create" | "replace" | "update" | "merge" | "remove" | "identical" | "skip" | "keep" | "conflict";

/** What the user is told about one path. */
export interface Note {
  readonly verb: Verb;
  readonly path: string;
  readonly remark?: string;
  /** Where the new content waits, for diffs. */
  readonly from?: string;
  readonly secrecy: Secrecy;
}

export interface Plan {
  readonly changes: Change[];
  readonly notes: Note[];
}

/** What an update is planned from: one spec's files, then and now. */
export interface Revision {
  readonly before: ReadonlyMap<string, RecordedFile>;
  readonly emptyFoldersBefore: readonly string[];
  readonly tree: Tree;
}
