// A diff whose hunks are wide enough to contain the hunks of any diff that git could choose.
import { diffArrays } from "diff";
import { type Alignment, countItems, type Hunk, hunksOf, pick, sharedIndexes } from "./align.ts";

/** From 256 edits on, git stops looking for the shortest diff. */
const MAX_EDITS = 200;
const MAX_TABLE_CELLS = 4_000_000;
/** Git may ignore a frequent line that stands among at least this many unmatched lines. */
const UNMATCHED_RUN = 7;

/**
 * The hunks between the lines that every shortest diff matches in the same way.
 * Returns undefined if that is too costly to find, or if git's diff might not be a shortest one.
 */
export function certainHunks(from: string[], to: string[]): Hunk[] | undefined {
  const fromCounts = countItems(from);
  const toCounts = countItems(to);
  const left = sharedIndexes(from, toCounts);
  const right = sharedIndexes(to, fromCounts);
  const matches = certainMatches(pick(from, left), pick(to, right));
  if (!matches) return undefined;
  const alignment = new Int32Array(from.length).fill(-1);
  for (let i = 0; i < left.length; i++) {
    alignment[left[i] as number] = right[matches[i] as number] ?? -1;
  }
  const hunks = hunksOf(alignment, to.length);

  // Ignoring a line changes nothing if no shortest diff matches that line.
  const ignorableFrom = ignorableLines(from, toCounts);
  const ignorableTo = ignorableLines(to, fromCounts);
  if (ignorableFrom.size + ignorableTo.size === 0) return hunks;
  for (const { start, end, newStart, newEnd } of hunks) {
    const removed = new Set(from.slice(start, end));
    const added = new Set(to.slice(newStart, newEnd));
    for (let i = start; i < end; i++) if (!added.has(from[i] as string)) ignorableFrom.delete(i);
    for (let j = newStart; j < newEnd; j++)
      if (!removed.has(to[j] as string)) ignorableTo.delete(j);
  }
  return ignorableFrom.size + ignorableTo.size === 0 ? hunks : undefined;
}

/** The frequent lines, such as blank ones, that git may leave out of its search to save time. */
function ignorableLines(lines: string[], otherCounts: Map<string, number>): Set<number> {
  const frequent = Math.min(Math.sqrt(lines.length), 1024);
  const ignorable = new Set<number>();
  let first = 0;
  let last = 0;
  let unmatched = 0;
  for (let i = 0; i <= lines.length; i++) {
    const count = i < lines.length ? (otherCounts.get(lines[i] as string) ?? 0) : -1;
    if (count === 0) {
      if (unmatched++ === 0) first = i;
      last = i;
    } else if (count < frequent) {
      if (unmatched >= UNMATCHED_RUN) {
        for (let n = first; n < last; n++)
          if (otherCounts.has(lines[n] as string)) ignorable.add(n);
      }
      unmatched = 0;
    }
  }
  return ignorable;
}

/**
 * Every shortest diff lies between the one that removes lines as late as it can and the one that
 * adds lines as late as it can. So a match that these two share is in all of them.
 */
function certainMatches(from: string[], to: string[]): Alignment | undefined {
  const changes = diffArrays(from, to, { maxEditLength: MAX_EDITS });
  if (!changes) return undefined;
  const removals = changes.reduce((sum, { removed, count }) => sum + (removed ? count : 0), 0);
  const additions = to.length - from.length + removals;
  if (removals + additions === 0) return new Int32Array(from.length).map((_, index) => index);
  const width = removals + additions + 1;
  if (width * from.length > MAX_TABLE_CELLS) return undefined;

  // The length of the longest common subsequence of the first i and j lines, near the diagonal.
  const table = new Int32Array((from.length + 1) * width);
  const common = (i: number, j: number): number => {
    const column = j - i + removals;
    const isOutside = i < 0 || j < 0 || column < 0 || column >= width;
    return isOutside ? -1 : (table[i * width + column] as number);
  };
  for (let i = 1; i <= from.length; i++) {
    for (let j = Math.max(1, i - removals); j <= Math.min(to.length, i + additions); j++) {
      table[i * width + j - i + removals] =
        from[i - 1] === to[j - 1]
          ? common(i - 1, j - 1) + 1
          : Math.max(common(i - 1, j), common(i, j - 1));
    }
  }

  const traceBack = (prefersRemoval: boolean): Alignment => {
    const matches = new Int32Array(from.length).fill(-1);
    for (let i = from.length, j = to.length; i > 0 && j > 0; ) {
      const canRemove = common(i - 1, j) === common(i, j);
      const canAdd = common(i, j - 1) === common(i, j);
      if (prefersRemoval && canRemove) i--;
      else if (!prefersRemoval && canAdd) j--;
      else if (from[i - 1] === to[j - 1]) matches[--i] = --j;
      else if (canRemove) i--;
      else j--;
    }
    return matches;
  };
  const other = traceBack(false);
  return traceBack(true).map((match, index) => (match === other[index] ? match : -1));
}
