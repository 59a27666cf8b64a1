// Adds missing keys and array items to a JSON document.
import {
  canonicalItems,
  isContainer,
  type JsonValue,
  parseJson,
  replaceRoot,
  textOf,
} from "./json-document.ts";
import { addAfter, applyEdits, noEdits } from "./json-edit.ts";

export function addMissingJson(
  current: Buffer,
  incoming: Buffer,
  previous: Buffer | undefined,
): Buffer | undefined {
  const sides = [current, incoming, previous].map((side) =>
    side && side.toString().trim() !== "" ? (parseJson(side) ?? "invalid") : undefined,
  );
  const [ours, theirs, base] = sides;
  if (ours === "invalid" || theirs === "invalid" || base === "invalid") return undefined;
  if (!theirs) return current;
  if (ours)
    return ours.type === theirs.type ? replaceRoot(ours, extend(ours, theirs, base)) : undefined;
  const text = newPart(theirs, base);
  return text === undefined ? current : replaceRoot(theirs, text);
}

function extend(ours: JsonValue, theirs: JsonValue, base: JsonValue | undefined): string {
  if (ours.type !== theirs.type || !isContainer(ours)) return textOf(ours);
  const old = base?.type === ours.type ? base : undefined;
  const edits = noEdits();
  let neighbour = [...ours.members.values()].at(-1);
  if (ours.type === "array") {
    const known = new Set([...canonicalItems(ours), ...(old ? canonicalItems(old) : [])]);
    for (const member of theirs.members.values()) {
      if (!known.has(member.canonical)) addAfter(edits, neighbour, { parent: theirs, member });
    }
  } else {
    for (const [key, member] of theirs.members) {
      const existing = ours.members.get(key);
      if (existing) {
        edits.values.set(existing, extend(existing, member, old?.members.get(key)));
        neighbour = existing;
        continue;
      }
      const text = newPart(member, old?.members.get(key));
      if (text !== undefined) addAfter(edits, neighbour, { parent: theirs, member, text });
    }
  }
  return applyEdits(ours, edits, () => true);
}

/** The text of `value` without the keys and items that `old` has, or undefined if none is left. */
function newPart(value: JsonValue, old: JsonValue | undefined): string | undefined {
  if (!old) return textOf(value);
  if (old.type !== value.type) return undefined;
  const oldItems = new Set(canonicalItems(old));
  const edits = noEdits();
  for (const [key, member] of value.members) {
    if (value.type === "object") edits.values.set(member, newPart(member, old.members.get(key)));
    else edits.values.set(member, oldItems.has(member.canonical) ? undefined : textOf(member));
  }
  const hasNew = [...edits.values.values()].some((text) => text !== undefined);
  return hasNew ? applyEdits(value, edits, () => false) : undefined;
}
