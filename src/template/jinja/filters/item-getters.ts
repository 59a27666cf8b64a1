// The `attribute` and `case_sensitive` arguments that many list filters share.
import { step, stepOver } from "../budget.ts";
import { getItem } from "../python/attributes.ts";
import { split } from "../python/text.ts";
import { asText, isTruthy, Undefined, type Value } from "../python/values.ts";

export type Getter = (item: Value) => Value;

/** `attribute` is None for the item itself, an index, or a path such as "author.names.0". */
export function getter(attribute: Value, fallback: Value = null): Getter {
  const path = asText(attribute);
  const parts = path === undefined ? undefined : split(path, ".");
  const keys = parts?.map((part) => (/^\d{1,4300}$/.test(part) ? BigInt(part) : part));
  return (item) => {
    let value = item;
    for (const key of keys ?? (attribute === null ? [] : [attribute])) {
      step();
      value = getItem(value, key);
      if (fallback !== null && value instanceof Undefined) value = fallback;
    }
    return value;
  };
}

/** Like `getter`, but strings are lowered unless the comparison is case-sensitive. */
export function keyGetter(attribute: Value, caseSensitive: Value, fallback: Value = null): Getter {
  const get = getter(attribute, fallback);
  if (isTruthy(caseSensitive)) return get;
  return (item) => {
    const value = get(item);
    stepOver(asText(value));
    return asText(value)?.toLowerCase() ?? value;
  };
}
