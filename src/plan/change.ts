// One step of a transaction. The journal stores these, so their members are a stored format.

import type { Stats } from "node:fs";
import { EXECUTABLE, LINK } from "../base/blobs.ts";
import type { Entry } from "../staging/tree.ts";
import type { ProjectFile } from "./project-file.ts";

/** Enough of a file's state to notice that it changed between the plan and the apply. */
export type Stamp = string;

export function stampOf({ ino, size, mtimeMs, mode }: Stats): Stamp {
  return `${ino} ${size} ${mtimeMs} ${mode}`;
}

export interface Owner {
  readonly uid: number;
  readonly gid: number;
}

/** `path` is relative to the destination and crosses no symlink. `from` is where the new content is staged. */
export type Change =
  | {
      readonly kind: "add";
      readonly path: string;
      readonly from: string;
      readonly id: string;
      /** For a renamed or restored file: the permission bits and the owner that it had. */
      readonly permissions?: number | undefined;
      readonly owner?: Owner | undefined;
    }
  | {
      readonly kind: "add-folder";
      readonly path: string;
      readonly from: string;
      /** Paths below the folder, parents first, each with its blob id; a folder's is empty. */
      readonly contents: [path: string, id: string][];
    }
  | {
      readonly kind: "make-folder";
      readonly path: string;
      readonly permissions?: number | undefined;
      readonly owner?: Owner | undefined;
    }
  | {
      readonly kind: "replace";
      readonly path: string;
      readonly from: string;
      readonly id: string;
      readonly stamp: Stamp;
      /** Undefined if either file is a symlink. */
      readonly permissions: number | undefined;
      /** By default the new file gets the owner of the one that it replaces. */
      readonly owner?: Owner | undefined;
    }
  | {
      readonly kind: "chmod";
      readonly path: string;
      readonly stamp: Stamp;
      readonly before: number;
      readonly permissions: number;
    }
  | { readonly kind: "remove"; readonly path: string; readonly stamp: Stamp }
  | {
      readonly kind: "remove-folder";
      readonly path: string;
      readonly before: number;
      readonly owner?: Owner | undefined;
    };

/** The user's permission bits, made executable for those who can read it, or for nobody. */
export function withExecutable(permissions: number, isExecutable: boolean): number {
  if (isExecutable === ((permissions & 0o100) !== 0)) return permissions & 0o777;
  return isExecutable
    ? (permissions & 0o777) | ((permissions & 0o444) >> 2) | 0o100
    : permissions & 0o666;
}

/** A replaced file keeps the user's permission bits, except the executable one. */
export function replacement(
  { path, stats }: ProjectFile,
  from: string,
  { id, mode }: Pick<Entry, "id" | "mode">,
): Extract<Change, { kind: "replace" }> {
  const permissions =
    stats.isFile() && mode !== LINK ? withExecutable(stats.mode, mode === EXECUTABLE) : undefined;
  return { kind: "replace", path, from, id, stamp: stampOf(stats), permissions };
}
