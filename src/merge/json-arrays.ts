// Decides whether two sets of changes to a JSON array can be combined.
import { align, type Hunk, hunksOf } from "./align.ts";
import { canonicalItems, isContainer, type JsonValue } from "./json-document.ts";
import { addAfter, type Edits, noEdits } from "./json-edit.ts";

/** Bounds the comparison of each of our hunks with each of theirs. */
const MAX_HUNK_PAIRS = 1_000_000;

interface Change extends Hunk {
  readonly added: JsonValue[];
}

/**
 * The edits that bring the spec's changes into the user's array, or undefined for a conflict.
 * `update` gives the new text of an item that only the spec changed.
 */
export function mergeArrays(
  ours: JsonValue,
  base: JsonValue,
  theirs: JsonValue,
  update: (ours: JsonValue, theirs: JsonValue) => string,
): Edits | undefined {
  const baseItems = canonicalItems(base);
  const ourItems = [...ours.members.values()];
  const alignment = align(baseItems, canonicalItems(ours));
  const ourChanges = changesOf(alignment, ours);
  const theirChanges = changesOf(align(baseItems, canonicalItems(theirs)), theirs);
  if (ourChanges.length > 0 && !canCombine(base, ourChanges, theirChanges)) return undefined;

  const addedByUs = new Set(addedItems(ourChanges));
  const edits = noEdits();
  for (const change of theirChanges) {
    if (ourChanges.some((ourChange) => isSameChange(ourChange, change))) continue;
    const removed = Array.from(
      alignment.subarray(change.start, change.end),
      (index) => ourItems[index] as JsonValue,
    );
    for (const [index, item] of removed.entries()) {
      const replacement = change.added[index];
      edits.values.set(item, replacement && update(item, replacement));
    }
    // An insertion goes after whatever the user has before the next item of the base.
    const ourNext = ourChanges.find(({ start }) => start === change.start);
    const next = alignment[change.start] ?? ourItems.length;
    const after = removed.at(-1) ?? ourItems[(next >= 0 ? next : (ourNext?.newStart ?? 0)) - 1];
    for (const member of change.added.slice(removed.length)) {
      if (!addedByUs.has(member.canonical)) addAfter(edits, after, { parent: theirs, member });
    }
  }
  return edits;
}

function changesOf(alignment: Int32Array, side: JsonValue): Change[] {
  const items = [...side.members.values()];
  return hunksOf(alignment, items.length).map((hunk) => ({
    ...hunk,
    added: items.slice(hunk.newStart, hunk.newEnd),
  }));
}

function canCombine(base: JsonValue, ours: Change[], theirs: Change[]): boolean {
  if (ours.length * theirs.length > MAX_HUNK_PAIRS) return false;
  const all = [...ours, ...theirs];
  // With repeated or moved items, it is not clear which item a change is about.
  const baseItems = new Set(canonicalItems(base));
  if (baseItems.size < base.members.size) return false;
  if (addedItems(all).some((item) => baseItems.has(item))) return false;
  // Numbers and booleans usually get their meaning from their position.
  const isTuple = [...base.members.values()].some(
    (item) => item.type !== "string" && !isContainer(item),
  );
  if (isTuple && !all.every(isInsertion)) return false;

  const onlyOurs = ours.filter((a) => !theirs.some((b) => isSameChange(a, b)));
  const onlyTheirs = theirs.filter((a) => !ours.some((b) => isSameChange(a, b)));
  if (onlyOurs.some((a) => onlyTheirs.some((b) => collide(a, b)))) return false;

  // An item that both added is kept once. That is only safe if one side added nothing else:
  // `"--a", "1"` and `"--b", "1"` need both of their "1".
  const ourItems = new Set(addedItems(ours));
  const shared = (changes: Change[], other: Set<string>): Change[] =>
    changes.filter(({ added }) => added.some((item) => other.has(item.canonical)));
  const theirItems = new Set(addedItems(theirs));
  const repeating = [...shared(onlyOurs, theirItems), ...shared(onlyTheirs, ourItems)];
  if (repeating.length === 0) return true;
  const isNested = ourItems.isSubsetOf(theirItems) || theirItems.isSubsetOf(ourItems);
  return isNested && theirItems.size === addedItems(theirs).length && repeating.every(isInsertion);
}

function collide(a: Change, b: Change): boolean {
  if (a.start < b.end && b.start < a.end) return true;
  // Two objects added at one place may be two versions of the same thing.
  const touch = a.start <= b.end && b.start <= a.end;
  const isSamePlace = touch && isInsertion(a) && isInsertion(b);
  return isSamePlace && [...a.added, ...b.added].some(isContainer);
}

function isInsertion({ start, end }: Hunk): boolean {
  return start === end;
}

function isSameChange(a: Change, b: Change): boolean {
  return (
    a.start === b.start && a.end === b.end && addedItems([a]).join() === addedItems([b]).join()
  );
}

function addedItems(changes: Change[]): string[] {
  return changes.flatMap(({ added }) => added.map((item) => item.canonical));
}
