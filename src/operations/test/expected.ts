// Compares generated files with the ones in `tests/CASE/`, and updates that folder.

import {
  chmodSync,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  rmdirSync,
  symlinkSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { blobIdAt, EXECUTABLE, type FileMode, LINK, modeOf } from "../../base/blobs.ts";
import { fail } from "../../base/errors.ts";
import { displayPath, entryAt, removeTree, succeeds } from "../../base/files.ts";
import { ancestorsOf, childOf, RECORD_NAME } from "../../base/project-paths.ts";
import { isJunk } from "../../staging/policies.ts";

export interface ListedFile {
  readonly location: string;
  readonly mode: FileMode;
  readonly id: string;
}

/** By relative path. */
export type FileList = ReadonlyMap<string, ListedFile>;

export interface Difference {
  readonly path: string;
  readonly expected: ListedFile | undefined;
  readonly actual: ListedFile | undefined;
}

/**
 * The files and symlinks that a test compares. Git cannot store empty folders or `.git`, and the
 * record holds the spec's location, so those are left out.
 */
export function listFiles(root: string): Map<string, ListedFile> {
  const files = new Map<string, ListedFile>();
  const visit = (folder: string): void => {
    for (const name of readdirSync(join(root, folder))) {
      const path = childOf(folder, name);
      if (name === ".git" || path === RECORD_NAME || isJunk(path)) continue;
      const location = join(root, path);
      const stats = lstatSync(location);
      const mode = modeOf(stats);
      if (stats.isDirectory()) visit(path);
      else if (mode) {
        const id =
          blobIdAt(location, stats) ??
          fail(`cannot read ${displayPath(location)}`, "Check its permissions.");
        files.set(path, { location, mode, id });
      }
    }
  };
  if (entryAt(root)) visit("");
  return files;
}

export function compareFiles(expected: FileList, actual: FileList): Difference[] {
  return [...new Set([...expected.keys(), ...actual.keys()])]
    .sort()
    .map((path) => ({ path, expected: expected.get(path), actual: actual.get(path) }))
    .filter(
      (pair) => pair.expected?.id !== pair.actual?.id || pair.expected?.mode !== pair.actual?.mode,
    );
}

/** Symlinks are removed before anything is written, so no write can leave `folder` through one. */
export function acceptDifferences(folder: string, differences: readonly Difference[]): void {
  mkdirSync(folder, { recursive: true });
  for (const { path } of differences.filter(({ expected }) => expected)) {
    removeTree(join(folder, path));
    for (const parent of ancestorsOf(path)) succeeds(() => rmdirSync(join(folder, parent)));
  }
  for (const { path, actual } of differences) {
    if (!actual) continue;
    const location = join(folder, path);
    mkdirSync(dirname(location), { recursive: true });
    // An empty folder, or one with only junk, may be in the way.
    removeTree(location);
    if (actual.mode === LINK) symlinkSync(readlinkSync(actual.location), location);
    else {
      copyFileSync(actual.location, location);
      chmodSync(location, actual.mode === EXECUTABLE ? 0o755 : 0o644);
    }
  }
}
