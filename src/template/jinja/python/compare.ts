// Equality, ordering and membership.
import { step, stepOver } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import { Bytes } from "./bytes.ts";
import { Dict, DictView, OrderedDict } from "./dict.ts";
import { iterate } from "./sequences.ts";
import { compareText, find } from "./text.ts";
import {
  asItems,
  asNumber,
  asText,
  Builtin,
  Range,
  Tuple,
  typeName,
  Undefined,
  type Value,
  wrongType,
} from "./values.ts";

/** Inside a container, Python takes an object to be equal to itself without comparing. */
export function isSameOrEqual(left: Value, right: Value): boolean {
  if (Number.isNaN(left) && Number.isNaN(right)) unsupported("comparing nan inside a container");
  return (typeof left === "object" && left === right) || equals(left, right);
}

function itemsEqual(left: readonly Value[], right: readonly Value[]): boolean {
  return (
    left.length === right.length &&
    left.every((item, index) => isSameOrEqual(item, right[index] ?? null))
  );
}

function dictsEqual(left: Dict, right: Dict): boolean {
  if (left.size !== right.size) return false;
  for (const [key, value] of left.entries()) {
    const other = right.get(key);
    if (other === undefined || !isSameOrEqual(value, other)) return false;
  }
  const isOrdered = left instanceof OrderedDict && right instanceof OrderedDict;
  return !isOrdered || itemsEqual([...left.keys()], [...right.keys()]);
}

export function equals(left: Value, right: Value): boolean {
  const text = asText(left);
  stepOver(text);
  if (left instanceof Undefined || right instanceof Undefined) {
    for (const side of [left, right]) if (side instanceof Undefined) side.failIfStrict();
    return left instanceof Undefined && right instanceof Undefined;
  }
  if (text !== undefined) return text === asText(right);
  if (asNumber(left) !== undefined)
    return asNumber(right) !== undefined && order(left, right) === 0;
  if (Array.isArray(left) && Array.isArray(right)) return itemsEqual(left, right);
  if (left instanceof Tuple && right instanceof Tuple) return itemsEqual(left.items, right.items);
  if (left instanceof Dict && right instanceof Dict) return dictsEqual(left, right);
  if (left instanceof Range && right instanceof Range) {
    if (left.count !== right.count || left.count === 0n) return left.count === right.count;
    return left.start === right.start && (left.count === 1n || left.step === right.step);
  }
  if ([DictView, Builtin, Bytes].some((type) => left instanceof type && right instanceof type)) {
    unsupported(`comparing a ${typeName(left)} with a ${typeName(right)}`);
  }
  return left === right;
}

/** Negative, zero or positive. It is NaN when a side is nan, so every comparison is false. */
export function order(left: Value, right: Value): number {
  const [leftText, rightText] = [asText(left), asText(right)];
  stepOver(leftText);
  stepOver(rightText);
  if (leftText !== undefined && rightText !== undefined) return compareText(leftText, rightText);
  const [a, b] = [asNumber(left), asNumber(right)];
  if (a !== undefined && b !== undefined) return a < b ? -1 : a > b ? 1 : a <= b ? 0 : Number.NaN;
  const [first, second] = [asItems(left), asItems(right)];
  if (first && second && Array.isArray(left) === Array.isArray(right)) {
    for (let index = 0; index < Math.min(first.length, second.length); index++) {
      const [x = null, y = null] = [first[index], second[index]];
      if (!isSameOrEqual(x, y)) return order(x, y);
    }
    return first.length - second.length;
  }
  for (const side of [left, right]) if (side instanceof Undefined) side.fail();
  if (left instanceof DictView && right instanceof DictView) unsupported("ordering dict views");
  return raise(`cannot compare the size of ${typeName(left)} and ${typeName(right)}`);
}

export function contains(container: Value, item: Value): boolean {
  const text = asText(container);
  if (text !== undefined) return find(text, asText(item) ?? wrongType("a string", item)) !== -1;
  if (container instanceof Bytes) unsupported("searching in bytes");
  if (container instanceof Dict) return container.has(item);
  if (container instanceof DictView && container.part === "keys") return container.dict.has(item);
  if (container instanceof DictView && container.part === "items") {
    if (!(item instanceof Tuple) || item.items.length !== 2) return false;
    const found = container.dict.get(item.items[0] ?? null);
    return found !== undefined && isSameOrEqual(found, item.items[1] ?? null);
  }
  if (container instanceof Range && typeof item === "bigint") {
    const [distance, { step: stride, count }] = [item - container.start, container];
    return distance % stride === 0n && distance / stride >= 0n && distance / stride < count;
  }
  for (const candidate of iterate(container)) if (isSameOrEqual(candidate, item)) return true;
  return false;
}

/** A stable sort. Equal items keep their order when `reverse` is set, too. */
export function sorted<T>(items: readonly T[], keyOf: (item: T) => Value, reverse = false): T[] {
  const keyed = items.map((item) => {
    step();
    return { item, key: keyOf(item) };
  });
  keyed.sort((left, right) => {
    const result = order(left.key, right.key);
    if (Number.isNaN(result)) unsupported("sorting nan");
    return reverse ? -result : result;
  });
  return keyed.map(({ item }) => item);
}

export const COMPARISONS = {
  "==": equals,
  "!=": (left, right) => !equals(left, right),
  "<": (left, right) => order(left, right) < 0,
  "<=": (left, right) => order(left, right) <= 0,
  ">": (left, right) => order(left, right) > 0,
  ">=": (left, right) => order(left, right) >= 0,
  in: (left, right) => contains(right, left),
  "not in": (left, right) => !contains(right, left),
} satisfies Record<string, (left: Value, right: Value) => boolean>;
