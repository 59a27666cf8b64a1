// Generated files in a staging directory: what a spec produces and a planner consumes.

import { type FileMode, FOLDER } from "../base/blobs.ts";
import { parentOf } from "../base/project-paths.ts";
import type { Secrecy } from "../base/secrets.ts";

export type Policy = "once" | "private" | "random" | "merge" | "edit";

export interface Entry {
  readonly mode: FileMode | typeof FOLDER;
  /** Empty for a folder. */
  readonly id: string;
  readonly size: number;
  /** What of it derives from a secret answer. A secret name makes the content secret too. */
  readonly secrecy: Secrecy;
  /** From `$files`. Files with `ignore` have no entry, and `private` also sets `secrecy`. */
  readonly policies?: readonly Policy[] | undefined;
  /** For `edit`: the id of the project's file that was copied in before the runner started. */
  readonly editedFrom?: string | undefined;
  /** For text that contains CRLF: the id that it has with LF line ends. */
  readonly lfId?: string | undefined;
}

/** Generated files, waiting in a staging directory. */
export interface Tree {
  readonly directory: string;
  /** By relative path. A folder comes before what is in it. */
  readonly entries: ReadonlyMap<string, Entry>;
}

export function emptyFoldersOf({ entries }: Tree): Set<string> {
  const folders = new Set<string>();
  for (const [path, { mode }] of entries) {
    if (folders.size > 0) folders.delete(parentOf(path));
    if (mode === FOLDER) folders.add(path);
  }
  return folders;
}

export interface StagedTree extends Tree {
  /** A git repository that the generator made at the top of its output. It is not in `entries`. */
  readonly repository?: string | undefined;
  /** The spec has a runner, and it added or changed no file. */
  readonly isRunnerIdle?: boolean | undefined;
  /** Whether `$files` ignores a file. One that an earlier run recorded is then left alone. */
  isIgnored?(path: string): boolean;
  /** Marks the run as successful, so that `--keep-failed` keeps nothing. */
  markSucceeded(): void;
}

/** Receives the content of generated text files, as the bases of later merges. */
export interface BlobSink {
  /** `bytes` is valid only during the call. */
  add(id: string, bytes: Uint8Array): void;
}

export function hasPolicy(entry: Entry | undefined, policy: Policy): boolean {
  return entry?.policies?.includes(policy) === true;
}
