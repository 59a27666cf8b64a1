// Python's `copy.deepcopy`.
import { Dict } from "./dict.ts";
import { Tuple, type Value } from "./values.ts";

export function deepCopy<T extends Value>(value: T): T;
export function deepCopy(value: Value): Value {
  if (Array.isArray(value)) return value.map(deepCopy);
  if (value instanceof Tuple) return new Tuple(value.items.map(deepCopy), value.fields);
  if (!(value instanceof Dict)) return value;
  return value.withEntries(value.entries().map(([key, item]) => [key, deepCopy(item)]));
}
