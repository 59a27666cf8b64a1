// Applies new values to the variables of cookiecutter.json, as cookiecutter applies `default_context`.

import type { Data, DataMap } from "./data.ts";
import { parseBoolean } from "./field-types.ts";
import { answerText } from "./fields.ts";

/** Keys that `override` lacks are kept, at every depth. */
export function mergeDictionary(original: DataMap, override: DataMap): DataMap {
  const merged = new Map(original);
  for (const [key, value] of override) {
    const before = original.get(key);
    if (before instanceof Map && value instanceof Map) {
      merged.set(key, mergeDictionary(before, value));
    } else if (typeof before === "boolean" && typeof value === "string") {
      merged.set(key, parseBoolean(value) ?? value);
    } else merged.set(key, value);
  }
  return merged;
}

/** A chosen value moves to the front of its list. Returns undefined if `override` is not valid. */
export function overridden(original: Data, override: Data): Data | undefined {
  if (Array.isArray(original)) {
    const indexOf = (item: Data): number => original.map(answerText).indexOf(answerText(item));
    if (Array.isArray(override)) {
      return override.length > 0 && !override.map(indexOf).includes(-1) ? override : undefined;
    }
    const index = indexOf(override);
    if (index === -1) return undefined;
    return [...original.slice(index, index + 1), ...original.toSpliced(index, 1)];
  }
  if (original instanceof Map) {
    return override instanceof Map ? mergeDictionary(original, override) : undefined;
  }
  const isWord = typeof original === "boolean" && typeof override === "string";
  return isWord ? parseBoolean(override) : override;
}
