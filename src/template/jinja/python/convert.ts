// Conversions between JavaScript's JSON values and Python's values.
import { Dict } from "./dict.ts";
import { str } from "./print.ts";
import { asItems, PyObject, Tuple, type Value } from "./values.ts";

/** A whole number becomes an int, and `undefined` becomes None. */
export function fromJs(value: unknown): Value {
  if (typeof value === "number") return Number.isInteger(value) ? BigInt(value) : value;
  if (typeof value === "string" || typeof value === "boolean" || typeof value === "bigint") {
    return value;
  }
  if (value === null || value === undefined) return null;
  if (value instanceof PyObject) return value;
  if (Array.isArray(value)) return value.map(fromJs);
  return new Dict(Object.entries(value).map(([key, item]) => [key, fromJs(item)]));
}

/** Loses the difference between 1 and 1.0. Use dumpJson where that matters. */
export function toJs(value: Value): unknown {
  if (typeof value === "bigint") return Number(value);
  if (value instanceof Dict) {
    return Object.fromEntries(value.entries().map(([key, item]) => [str(key), toJs(item)]));
  }
  return asItems(value)?.map(toJs) ?? (value instanceof PyObject ? str(value) : value);
}

export function deepCopy<T extends Value>(value: T): T;
export function deepCopy(value: Value): Value {
  if (Array.isArray(value)) return value.map(deepCopy);
  if (value instanceof Tuple) return new Tuple(value.items.map(deepCopy), value.fields);
  if (!(value instanceof Dict)) return value;
  return value.withEntries(value.entries().map(([key, item]) => [key, deepCopy(item)]));
}
