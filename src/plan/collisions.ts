import { fail } from "../base/errors.ts";
import { displayPath } from "../base/files.ts";
import { quoted } from "../base/format.ts";
import type { Tree } from "../staging/tree.ts";
import { findCollision, foldsNames } from "./name-folding.ts";

/** Two generated names that the destination's disk takes for one would overwrite each other. */
export function refuseCollisions(trees: readonly Tree[], destination: string): void {
  if (!foldsNames(destination)) return;
  const collision = findCollision(trees.flatMap(({ entries }) => [...entries.keys()]));
  if (!collision) return;
  fail(
    `the spec generates ${collision.map(quoted).join(" and ")}, but the disk that holds ${displayPath(destination)} takes them for one name`,
    "Rename one of them in the spec, or use a disk that is case-sensitive.",
  );
}
