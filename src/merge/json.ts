// A three-way merge of JSON by key, which edits the user's text in place.
import { mergeArrays } from "./json-arrays.ts";
import {
  commentsIn,
  isSame,
  type JsonValue,
  parseJson,
  replaceRoot,
  textOf,
} from "./json-document.ts";
import { addAfter, applyEdits, type Edits, type KeepsComment, noEdits } from "./json-edit.ts";
import { indentOf, restyle, toOneLine } from "./json-layout.ts";
import type { Versions } from "./versions.ts";

export interface JsonMerge {
  /** Has the user's value at each conflict. */
  readonly bytes: Buffer;
  /** The keys that both sides changed differently, such as `scripts.test`. */
  readonly conflicts: string[];
}

type Side = keyof Versions;
type Roots = Record<Side, JsonValue>;

interface Context {
  /** The side whose value is taken at a conflict. */
  readonly winner: Side;
  readonly conflicts: string[];
  readonly keeps: KeepsComment;
}

/** Returns undefined unless all sides are UTF-8 JSON or JSONC without duplicate keys. */
export function mergeJson(versions: Versions): JsonMerge | undefined {
  const roots = parseAll(versions);
  return roots && mergeRoots(roots, "ours");
}

/**
 * Three texts in the user's formatting that have all the clean changes, and differ only at the
 * conflicting keys and the commas before them. A line merge of these marks just those keys.
 */
export function splitJsonConflicts(versions: Versions): Versions | undefined {
  const roots = parseAll(versions);
  if (!roots) return undefined;
  return {
    ours: mergeRoots(roots, "ours").bytes,
    base: mergeRoots(roots, "base").bytes,
    theirs: mergeRoots(roots, "theirs").bytes,
  };
}

function parseAll(versions: Versions): Roots | undefined {
  const ours = parseJson(versions.ours);
  const base = ours && parseJson(versions.base);
  const theirs = base && parseJson(versions.theirs);
  return ours && base && theirs && { ours, base, theirs };
}

function mergeRoots({ ours, base, theirs }: Roots, winner: Side): JsonMerge {
  // The only comments that may go are those that the spec wrote and has now removed.
  const keeps = (comment: string): boolean =>
    !base.document.comments.has(comment) || theirs.document.comments.has(comment);
  const context: Context = { winner, conflicts: [], keeps };
  const text = mergeValue(ours, base, theirs, [], context) ?? textOf(ours);
  const remaining = new Set(commentsIn(text));
  const displaced = commentsIn(textOf(ours))
    .filter((comment) => !remaining.has(comment) && keeps(comment))
    .map((comment) => comment + ours.document.lineEnd);
  return { bytes: replaceRoot(ours, displaced.join("") + text), conflicts: context.conflicts };
}

/** Returns the new text for `ours`, or undefined to remove it. */
function mergeValue(
  ours: JsonValue,
  base: JsonValue | undefined,
  theirs: JsonValue | undefined,
  path: string[],
  context: Context,
): string | undefined {
  if (isSame(base, theirs) || isSame(ours, theirs)) return textOf(ours);
  if (theirs?.type === ours.type && (!base || base.type === ours.type)) {
    const edits = mergeMembers(ours, base, theirs, path, context);
    if (edits) return applyEdits(ours, edits, context.keeps);
  }
  if (isSame(ours, base)) return theirs && inPlaceOf(ours, theirs);

  context.conflicts.push(describePath(path));
  if (context.winner === "ours") return textOf(ours);
  if (context.winner === "theirs") return theirs && update(ours, theirs, context);
  if (!base || !theirs) return base && update(ours, base, context);
  // Both sides differ from a base that is on one line, so a line merge cannot miss the conflict.
  return textOf(base).includes("\n") ? toOneLine(textOf(base), true) : textOf(base);
}

/** Returns undefined for scalars, and for arrays that cannot be merged. */
function mergeMembers(
  ours: JsonValue,
  base: JsonValue | undefined,
  theirs: JsonValue,
  path: string[],
  context: Context,
): Edits | undefined {
  if (ours.type === "array") {
    const start = base ?? { ...ours, members: new Map() };
    return mergeArrays(ours, start, theirs, (item, next) => update(item, next, context));
  }
  if (ours.type !== "object") return undefined;
  const edits = noEdits();
  for (const [key, member] of ours.members) {
    const old = base?.members.get(key);
    edits.values.set(
      member,
      mergeValue(member, old, theirs.members.get(key), [...path, key], context),
    );
  }
  let neighbour: JsonValue | undefined;
  for (const [key, member] of theirs.members) {
    neighbour = ours.members.get(key) ?? neighbour;
    const old = base?.members.get(key);
    if (ours.members.has(key) || isSame(old, member)) continue;
    if (old) context.conflicts.push(describePath([...path, key]));
    if (!old || context.winner === "theirs") addAfter(edits, neighbour, { parent: theirs, member });
    else if (base && context.winner === "base") {
      addAfter(edits, neighbour, { parent: base, member: old });
    }
  }
  return edits;
}

/** The text of `ours`, changed as little as it takes to have the value of `target`. */
function update(ours: JsonValue, target: JsonValue, context: Context): string {
  return mergeValue(ours, ours, target, [], context) as string;
}

function inPlaceOf(ours: JsonValue, value: JsonValue): string {
  return restyle(textOf(value), value, ours, indentOf(ours));
}

function describePath(path: string[]): string {
  if (path.length === 0) return "(top level)";
  return path.map((key) => (/^[^\s."\p{C}]+$/u.test(key) ? key : JSON.stringify(key))).join(".");
}
