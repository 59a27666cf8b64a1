// Python's `pprint.pformat`, for the pprint filter.
import { joinMapped, repeat } from "../budget.ts";
import { unsupported } from "../errors.ts";
import { sorted } from "../python/compare.ts";
import { Dict, DictView, type Entry, OrderedDict } from "../python/dict.ts";
import { repr } from "../python/print.ts";
import { toList } from "../python/sequences.ts";
import { matches, SPACE, splitLines, textLength } from "../python/text.ts";
import { asNumber, asText, Tuple, type Value } from "../python/values.ts";

const WIDTH = 80;
const WORD_AND_SPACE = new RegExp(`[^${SPACE}]+[${SPACE}]*|[${SPACE}]+`, "g");

/** Where a value is printed: its column, and how many characters must fit after it. */
interface Room {
  readonly indent: number;
  readonly reserved: number;
}

function sortedEntries(dict: Dict): Entry[] {
  const entries = [...dict.entries()];
  const allKeys = (read: (key: Value) => unknown): boolean =>
    entries.every(([key]) => read(key) !== undefined);
  if (entries.length > 1 && !allKeys(asText) && !allKeys(asNumber)) {
    unsupported("pprint on a dict with keys of mixed types");
  }
  return sorted(entries, ([key]) => key);
}

function isPlainTuple(value: Value): value is Tuple {
  return value instanceof Tuple && value.fields.length === 0;
}

/** A copy in which the keys of plain dicts are sorted. */
function withSortedKeys(value: Value): Value {
  if (Array.isArray(value)) return toList(value).map(withSortedKeys);
  if (isPlainTuple(value)) return new Tuple(toList(value).map(withSortedKeys));
  if (!(value instanceof Dict) || value instanceof OrderedDict) return value;
  return new Dict(sortedEntries(value).map(([key, item]) => [key, withSortedKeys(item)]));
}

function lines<T>(items: readonly T[], room: Room, show: (item: T, room: Room) => string): string {
  return joinMapped(items.entries(), `,\n${repeat(" ", room.indent)}`, ([index, item]) =>
    show(item, index === items.length - 1 ? room : { ...room, reserved: 1 }),
  );
}

/** Splits a long string into adjacent literals, at its line ends and between its words. */
function formatString(text: string, { indent, reserved }: Room, isRoot: boolean): string {
  const margin = isRoot ? 1 : 0;
  const literals: string[] = [];
  const textLines = splitLines(text, true);
  for (const [lineIndex, line] of textLines.entries()) {
    const fits = (part: string, isEnd: boolean): boolean => {
      const after = isEnd && lineIndex === textLines.length - 1 ? reserved + margin : 0;
      return textLength(repr(part)) <= WIDTH - indent - margin - after;
    };
    const words = fits(line, true) ? [line] : [...matches(line, WORD_AND_SPACE).map(String)];
    let current = "";
    for (const [index, word] of words.entries()) {
      const isFull = current !== "" && !fits(current + word, index === words.length - 1);
      if (isFull) literals.push(current);
      current = isFull ? word : current + word;
    }
    literals.push(current);
  }
  if (literals.length <= 1) return repr(text);
  const joined = joinMapped(literals, `\n${repeat(" ", indent + margin)}`, repr);
  return isRoot ? `(${joined})` : joined;
}

function format(value: Value, room: Room, isRoot = false): string {
  const oneLine = repr(withSortedKeys(value));
  if (textLength(oneLine) <= WIDTH - room.indent - room.reserved) return oneLine;
  const inside = (open: string, close: string): Room => ({
    indent: room.indent + open.length,
    reserved: room.reserved + close.length,
  });
  if (typeof value === "string") return formatString(value, room, isRoot);
  if (Array.isArray(value)) return `[${lines(value, inside("[", "]"), format)}]`;
  if (isPlainTuple(value)) {
    const close = value.items.length === 1 ? ",)" : ")";
    return `(${lines(value.items, inside("(", close), format)}${close}`;
  }
  if (!(value instanceof Dict) || value.size === 0) return oneLine;
  if (value instanceof OrderedDict) {
    return `OrderedDict(${format(toList(new DictView(value, "items")), inside("OrderedDict(", ")"))})`;
  }
  const entries = lines(
    sortedEntries(value),
    inside("{", "}"),
    ([key, item], { indent, reserved }) => {
      const label = `${repr(key)}: `;
      return label + format(item, { indent: indent + textLength(label), reserved });
    },
  );
  return `{${entries}}`;
}

export function prettyPrint(value: Value): string {
  return format(value, { indent: 0, reserved: 0 }, true);
}
