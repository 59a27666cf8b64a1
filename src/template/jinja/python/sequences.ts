// Iteration, length, indexing and slicing.
import { checkItems, joinMapped, step } from "../budget.ts";
import { raise } from "../errors.ts";
import { intArgument } from "./arguments.ts";
import { Dict, isHashable } from "./dict.ts";
import { codePoints, textLength } from "./text.ts";
import {
  asInt,
  asItems,
  asText,
  PyObject,
  Range,
  sameKind,
  Tuple,
  type Value,
  wrongType,
} from "./values.ts";

export function tryIterate(value: Value): Iterable<Value> | undefined {
  if (Array.isArray(value)) return value;
  return asText(value) ?? (value instanceof PyObject ? value.iterate?.() : undefined);
}

export function iterate(value: Value): Iterable<Value> {
  return tryIterate(value) ?? wrongType("something to loop over", value);
}

/** A new list with the items of any iterable value. */
export function toList(value: Value): Value[] {
  if (value instanceof Range) checkItems(Number(value.count));
  const items: Value[] = [];
  for (const item of iterate(value)) {
    step();
    checkItems(items.push(item));
  }
  return items;
}

export function unpack(value: Value, count: number): Value[] {
  const items: Value[] = [];
  for (const item of iterate(value)) {
    if (items.push(item) > count) raise(`too many values to unpack: expected ${count}`);
  }
  if (items.length < count) raise(`expected ${count} values to unpack, but got ${items.length}`);
  return items;
}

export function tryLength(value: Value): number | undefined {
  if (Array.isArray(value)) return value.length;
  const text = asText(value);
  if (text !== undefined) return textLength(text);
  return value instanceof PyObject ? value.length?.() : undefined;
}

export function lengthOf(value: Value): number {
  return tryLength(value) ?? wrongType("a value with a length", value);
}

/** Python's `value[key]`, or undefined where that raises a lookup or type error. */
export function subscript(value: Value, key: Value): Value | undefined {
  if (value instanceof Dict) return isHashable(key) ? value.get(key) : undefined;
  const index = asInt(key);
  if (index === undefined) return undefined;
  if (value instanceof Range) {
    const position = index < 0n ? index + value.count : index;
    return position >= 0n && position < value.count
      ? value.start + position * value.step
      : undefined;
  }
  const text = asText(value);
  if (text === undefined) return asItems(value)?.at(Number(index));
  const character = codePoints(text).at(Number(index));
  return character === undefined ? undefined : sameKind(value, character);
}

/** The positions that a slice selects from a sequence of this length. */
function slicePositions(length: bigint, start: Value, stop: Value, stride: Value): Range {
  const by = stride === null ? 1n : intArgument(stride);
  if (by === 0n) raise("the step of a slice cannot be zero");
  const [low, high] = by > 0n ? [0n, length] : [-1n, length - 1n];
  const clamp = (bound: Value, fallback: bigint): bigint => {
    if (bound === null) return fallback;
    const given = intArgument(bound);
    const position = given < 0n ? given + length : given;
    return position < low ? low : position > high ? high : position;
  };
  return new Range(clamp(start, by > 0n ? low : high), clamp(stop, by > 0n ? high : low), by);
}

export function slice(value: Value, start: Value, stop: Value, stride: Value = null): Value {
  if (value instanceof Range) {
    const part = slicePositions(value.count, start, stop, stride);
    const at = (position: bigint): bigint => value.start + position * value.step;
    return new Range(at(part.start), at(part.stop), part.step * value.step);
  }
  const text = asText(value);
  const items = text === undefined ? asItems(value) : codePoints(text);
  if (items === undefined) return wrongType("a string, a list or a tuple to slice", value);
  const part = slicePositions(BigInt(items.length), start, stop, stride);
  if (typeof items === "string" && part.step === 1n) {
    return sameKind(value, items.slice(Number(part.start), Number(part.stop)));
  }
  const picked = toList(part).map((position) => items[Number(position)] ?? null);
  if (text !== undefined) return sameKind(value, joinMapped(picked, "", String));
  return value instanceof Tuple ? new Tuple(picked) : picked;
}
