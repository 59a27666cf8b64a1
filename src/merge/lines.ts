// A three-way line merge for the clean cases, which saves starting git for each file.
import { certainHunks } from "./certain-hunks.ts";
import { isBinaryOrUtf16, joinLines, splitLines } from "./text.ts";
import type { Versions } from "./versions.ts";

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/**
 * Returns what `git merge-file` would, or undefined if git has to decide: when the changes overlap
 * or touch, or would under another alignment of repeated lines.
 */
export function mergeLines({ ours, base, theirs }: Versions): Buffer | undefined {
  if (ours.equals(base)) return theirs;
  if (theirs.equals(base) || theirs.equals(ours)) return ours;
  if (isBinaryOrUtf16(ours) || isBinaryOrUtf16(base) || isBinaryOrUtf16(theirs)) return undefined;
  const lines = splitLines(base);
  const ourEdits = findEdits(lines, splitLines(ours));
  const theirEdits = ourEdits && findEdits(lines, splitLines(theirs));
  if (!ourEdits || !theirEdits) return undefined;

  const merged: string[] = [];
  let done = 0;
  for (const edit of [...ourEdits, ...theirEdits].sort((a, b) => a.start - b.start)) {
    if (merged.length > 0 && edit.start <= done) return undefined;
    merged.push(lines.slice(done, edit.start).join(""), edit.text);
    done = edit.end;
  }
  merged.push(lines.slice(done).join(""));
  return joinLines(merged);
}

function findEdits(base: string[], side: string[]): Edit[] | undefined {
  return certainHunks(base, side)?.map(({ start, end, newStart, newEnd }) => ({
    start,
    end,
    text: side.slice(newStart, newEnd).join(""),
  }));
}
