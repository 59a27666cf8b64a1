// The filters that read a whole sequence, or one item of it, at once.
import { joinMapped, step } from "../budget.ts";
import { raise } from "../errors.ts";
import { bind, flagArgument, method } from "../python/arguments.ts";
import { calculate } from "../python/arithmetic.ts";
import { getItem } from "../python/attributes.ts";
import { COMPARISONS, isSameOrEqual, sorted } from "../python/compare.ts";
import { Dict, DictView } from "../python/dict.ts";
import { str } from "../python/print.ts";
import { iterate, lengthOf, slice, subscript, toList } from "../python/sequences.ts";
import { split } from "../python/text.ts";
import {
  asText,
  LazySequence,
  Range,
  Tuple,
  Undefined,
  type Value,
  wrongType,
} from "../python/values.ts";
import type { Filter } from "./host.ts";
import { getter, keyGetter } from "./item-getters.ts";

const empty = (): Undefined => new Undefined("the sequence is empty");

function first(value: Value): Value {
  for (const item of iterate(value)) return item;
  return empty();
}

function last(value: Value): Value {
  if (lengthOf(value) === 0) return empty();
  const item = value instanceof Dict ? undefined : subscript(value, -1n);
  return item === undefined ? (toList(value).at(-1) ?? null) : item;
}

/** Reads a list from its end as it is at each step, as Python's `reversed` does. */
function* backwards(list: readonly Value[], length: number): Generator<Value> {
  for (let index = length - 1; index >= 0 && index < list.length; index--)
    yield list[index] ?? null;
}

function reverse(value: Value): Value {
  if (asText(value) !== undefined) return slice(value, null, null, -1n);
  if (value instanceof Range) return new LazySequence(iterate(slice(value, null, null, -1n)));
  if (Array.isArray(value)) return new LazySequence(backwards(value, value.length));
  const items = toList(value).reverse();
  return value instanceof LazySequence ? items : new LazySequence(items);
}

function extreme(operator: "<" | ">"): Filter {
  return method("case_sensitive? attribute?", (value, caseSensitive = false, attribute = null) => {
    const keyOf = keyGetter(attribute, caseSensitive);
    let best: { item: Value; key: Value } | undefined;
    for (const item of iterate(value)) {
      const key = keyOf(item);
      if (!best || COMPARISONS[operator](key, best.key)) best = { item, key };
    }
    return best ? best.item : empty();
  });
}

function sort(
  value: Value,
  reversed: Value = false,
  caseSensitive: Value = false,
  attribute: Value = null,
): Value {
  const paths = typeof attribute === "string" ? split(attribute, ",") : [attribute];
  const getters = paths.map((path) => keyGetter(path, caseSensitive));
  const keyOf = (item: Value): Value => getters.map((get) => get(item));
  return sorted(toList(value), keyOf, flagArgument(reversed));
}

function dictSort(
  value: Value,
  caseSensitive: Value = false,
  by: Value = "key",
  reversed: Value = false,
): Value {
  if (by !== "key" && by !== "value") raise('a dict can be sorted only by "key" or "value"');
  if (!(value instanceof Dict)) return wrongType("a dict", value);
  const keyOf = keyGetter(by === "key" ? 0n : 1n, caseSensitive);
  return sorted(toList(new DictView(value, "items")), keyOf, flagArgument(reversed));
}

function groupBy(
  value: Value,
  attribute: Value,
  fallback: Value = null,
  caseSensitive: Value = false,
): Value {
  const keyOf = keyGetter(attribute, caseSensitive, fallback);
  const groups: { key: Value; label: Value; items: Value[] }[] = [];
  for (const item of sorted(toList(value), keyOf)) {
    const [key, group] = [keyOf(item), groups.at(-1)];
    if (group && isSameOrEqual(group.key, key)) group.items.push(item);
    else groups.push({ key, label: getter(attribute, fallback)(item), items: [item] });
  }
  return groups.map(({ label, items }) => new Tuple([label, items], ["grouper", "list"]));
}

function sum(value: Value, attribute: Value = null, start: Value = 0n): Value {
  if (asText(start) !== undefined) raise("strings cannot be summed", "Use the join filter.");
  const get = getter(attribute);
  let total = start;
  for (const item of iterate(value)) {
    step();
    total = calculate("+", total, get(item));
  }
  return total;
}

export const LIST_FILTERS: Record<string, Filter> = {
  count: method("", (value) => BigInt(lengthOf(value))),
  dictsort: method("case_sensitive? by? reverse?", dictSort),
  first: method("", first),
  groupby: method("attribute default? case_sensitive?", groupBy),
  join: method("d? attribute?", (value, separator = "", attribute = null) => {
    const get = getter(attribute);
    return joinMapped(iterate(value), str(separator), (item) => str(get(item)));
  }),
  last: method("", last),
  length: method("", (value) => BigInt(lengthOf(value))),
  list: method("", toList),
  max: extreme(">"),
  min: extreme("<"),
  random: (value, args, host) => {
    bind("", args);
    if (value instanceof Dict || value instanceof DictView) wrongType("a list", value);
    const length = lengthOf(value);
    return length === 0 ? empty() : getItem(value, BigInt(host.randomBelow(length)));
  },
  reverse: method("", reverse),
  sort: method("reverse? case_sensitive? attribute?", sort),
  sum: method("attribute? start?", sum),
};
