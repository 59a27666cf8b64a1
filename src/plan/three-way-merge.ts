// Chooses how a file is merged: by lines in this process, by git, or by JSON keys.
import { mergeJson, splitJsonConflicts } from "../merge/json.ts";
import { parseJson } from "../merge/json-document.ts";
import { mergeIgnoringLineEnds } from "../merge/line-ends.ts";
import { mergeLines } from "../merge/lines.ts";
import type { Versions } from "../merge/versions.ts";
import type { GitMerger, Merged } from "./git-merge.ts";

/** Many JSON files have other names, such as `.prettierrc`, so the content counts too. */
function mayBeJson(path: string, bytes: Buffer): boolean {
  return /\.jsonc?$/i.test(path) || /^\s*\{\s*"/.test(bytes.toString("utf8", 0, 200));
}

function mergeByKey(versions: Versions, path: string, git: GitMerger): Merged | undefined {
  const merged = mergeJson(versions);
  if (merged?.conflicts.length === 0) return { bytes: merged.bytes, hasConflicts: false };
  const narrowed = merged && splitJsonConflicts(versions);
  const marked = narrowed && git.merge(narrowed, path);
  return marked?.hasConflicts ? marked : undefined;
}

/** Returns undefined if the merge needs git and there is none. */
export function mergeFile(versions: Versions, path: string, git: GitMerger): Merged | undefined {
  return mergeIgnoringLineEnds(versions, (sides) => {
    const clean = mergeLines(sides);
    const byLine = clean ? { bytes: clean, hasConflicts: false } : git.merge(sides, path);
    if (!mayBeJson(path, sides.theirs)) return byLine;
    // A clean line merge can still lose a comma, or add a key that the other side added elsewhere.
    if (byLine && !byLine.hasConflicts && parseJson(byLine.bytes)) return byLine;
    return mergeByKey(sides, path, git) ?? byLine;
  });
}
