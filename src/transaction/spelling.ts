// On a disk that ignores letter case or Unicode normalisation, a plan may spell a name differently
// from the disk. A file must be put back under the name that it really had.

import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { entryAt, succeeds } from "../base/files.ts";
import { childOf, parentOf } from "../base/project-paths.ts";
import type { Transaction } from "./transaction.ts";

/** Equal for two paths that such a disk treats as one. */
export function foldPath(path: string): string {
  return path.normalize("NFD").toUpperCase().toLowerCase();
}

/** Returns a function that respells the last part of an existing path as the disk has it. */
export function spellingOnDisk({ destination, work }: Transaction): (path: string) => string {
  const ignoresCase = entryAt(join(destination, basename(work).toUpperCase())) !== undefined;
  const listings = new Map<string, Set<string>>();
  return (path) => {
    const [folder, name] = [parentOf(path), basename(path)];
    if (!ignoresCase && /^[ -~]*$/.test(name)) return path;
    if (!listings.has(folder)) {
      succeeds(() => listings.set(folder, new Set(readdirSync(join(destination, folder)))));
    }
    const names = listings.get(folder);
    if (!names || names.has(name) || !entryAt(join(destination, path))) return path;
    const folded = foldPath(name);
    return childOf(folder, names.values().find((other) => foldPath(other) === folded) ?? name);
  };
}
