// Finds the items that two sequences have in common, in bounded time.
import { diffArrays } from "diff";

/** A count and not a timeout, so that the result is the same on every machine. */
const MAX_EDITS = 1000;

/** For each item of one sequence, its index in the other, or -1. The indexes increase. */
export type Alignment = Int32Array;

/** Items `start` to `end` of the old sequence became items `newStart` to `newEnd` of the new one. */
export interface Hunk {
  readonly start: number;
  readonly end: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** A longest common subsequence, or a shorter one if the sequences are very different. */
export function align(from: readonly string[], to: readonly string[]): Alignment {
  const left = sharedIndexes(from, new Set(to));
  const right = sharedIndexes(to, new Set(from));
  const changes = diffArrays(pick(from, left), pick(to, right), { maxEditLength: MAX_EDITS });
  if (!changes) return alignGreedily(from, to);
  const alignment = new Int32Array(from.length).fill(-1);
  let i = 0;
  let j = 0;
  for (const { added, removed, count } of changes) {
    if (added) j += count;
    else if (removed) i += count;
    else for (let n = 0; n < count; n++) alignment[left[i++] as number] = right[j++] as number;
  }
  return alignment;
}

/** The stretches between aligned items. */
export function hunksOf(alignment: Alignment, newLength: number): Hunk[] {
  const hunks: Hunk[] = [];
  let start = 0;
  let newStart = 0;
  for (let end = 0; end <= alignment.length; end++) {
    const newEnd = alignment[end] ?? newLength;
    if (newEnd < 0) continue;
    if (end > start || newEnd > newStart) hunks.push({ start, end, newStart, newEnd });
    start = end + 1;
    newStart = newEnd + 1;
  }
  return hunks;
}

/** Items that only one side has can never match, and leaving them out makes a diff much cheaper. */
export function sharedIndexes<T>(items: readonly T[], other: { has(item: T): boolean }): number[] {
  const indexes: number[] = [];
  for (let i = 0; i < items.length; i++) if (other.has(items[i] as T)) indexes.push(i);
  return indexes;
}

export function pick<T>(items: readonly T[], indexes: readonly number[]): T[] {
  return indexes.map((index) => items[index] as T);
}

export function countItems(items: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** Follows runs of equal items, and finds its place again at the next item that is unique. */
function alignGreedily(from: readonly string[], to: readonly string[]): Alignment {
  const alignment = new Int32Array(from.length).fill(-1);
  const counts = countItems(from);
  const unique = new Map<string, number>();
  for (const [index, item] of to.entries()) unique.set(item, unique.has(item) ? -1 : index);
  let next = 0;
  for (const [index, item] of from.entries()) {
    const jump = counts.get(item) === 1 ? (unique.get(item) ?? -1) : -1;
    const match = to[next] === item ? next : jump;
    if (match < next) continue;
    alignment[index] = match;
    next = match + 1;
  }
  return alignment;
}
