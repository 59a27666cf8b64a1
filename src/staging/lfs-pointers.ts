// A local spec that was cloned without git-lfs has pointers in place of its large files.
import { readFileSync } from "node:fs";
import { LINK } from "../base/blobs.ts";
import { reportProblems } from "../base/diagnostics.ts";
import { counted } from "../base/format.ts";
import { maskedPath } from "../base/secrets.ts";
import { POINTER_BYTES, pointerOid } from "../source/lfs-pointer.ts";
import type { SpecSource } from "../source/source.ts";
import type { Tree } from "./tree.ts";

const MAX_LISTED_FILES = 10;

export function warnOfLfsPointers({ directory, entries }: Tree, source: SpecSource): void {
  // The fetch has already reported what a checkout lacks.
  if (source.checkout) return;
  const pointers: string[] = [];
  for (const [path, { mode, size, secrecy, editedFrom }] of entries) {
    const isCandidate = size >= POINTER_BYTES.min && size <= POINTER_BYTES.usual;
    if (!isCandidate || mode === LINK || editedFrom) continue;
    if (pointerOid(readFileSync(`${directory}/${path}`, "latin1"))) {
      pointers.push(maskedPath(path, secrecy));
    }
  }
  if (pointers.length === 0) return;
  reportProblems([
    {
      warning: true,
      message: `${source.label} has only a Git LFS pointer, and not the content, for ${counted(pointers.length, "file")}`,
      details: pointers.slice(0, MAX_LISTED_FILES),
      hint: "Install git-lfs, run `git lfs pull` in the spec's repository, and then `bootstrap update`.",
    },
  ]);
}
