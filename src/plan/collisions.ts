import { fail } from "../base/errors.ts";
import { displayPath, nearestExisting } from "../base/files.ts";
import { quoted } from "../base/format.ts";
import { foldName, foldsNames } from "../base/spelling.ts";
import type { Tree } from "../staging/tree.ts";

/** The first two of `paths` that differ only in case or normalisation. */
function findCollision(paths: Iterable<string>): [string, string] | undefined {
  const seen = new Map<string, string>();
  for (const path of paths) {
    const folded = foldName(path);
    const other = seen.get(folded);
    if (other !== undefined && other !== path) return [other, path];
    seen.set(folded, path);
  }
  return undefined;
}

/** Two generated names that the destination's disk takes for one would overwrite each other. */
export function refuseCollisions(trees: readonly Tree[], destination: string): void {
  if (!foldsNames(nearestExisting(destination))) return;
  const collision = findCollision(trees.flatMap(({ entries }) => [...entries.keys()]));
  if (!collision) return;
  fail(
    `the spec generates ${collision.map(quoted).join(" and ")}, but the disk that holds ${displayPath(destination)} treats them as the same name`,
    "Rename one of them in the spec, or use a disk that is case-sensitive.",
  );
}
