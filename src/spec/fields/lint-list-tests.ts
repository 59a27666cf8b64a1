// In Liquid an empty list is true, unlike in Jinja, so a condition on a bare list always holds.

import type { Place, Problem } from "../../base/errors.ts";
import type { Field } from "./field.ts";
import { holdsList, isSecret, safePlaceOf } from "./types.ts";

/** A `raw` or `comment` block is matched only to be skipped. */
const CONDITION =
  /\{%-? *(raw|comment) *-?%\}.*?(?:\{%-? *end\1|$)|\{%-? *(?:if|elsif|unless) ([^%]{1,1000}?)-?%\}/gs;

export function listNames(fields: readonly Field[]): string[] {
  return fields.filter(holdsList).map(({ name }) => name);
}

export function listTestInCondition(
  condition: string,
  lists: readonly string[],
  place: () => Place,
): Problem[] {
  const operands = condition.replace(/"[^"]*"|'[^']*'/g, "''").split(/\b(?:and|or|not)\b/);
  const name = operands.map((operand) => operand.trim()).find((one) => lists.includes(one));
  if (name === undefined) return [];
  const message = `"${name}" is a list, and a list is true even when it is empty`;
  return [{ warning: true, message, hint: `Write "${name}.size > 0".`, at: place() }];
}

export function listTestsInTemplate(
  text: string,
  lists: readonly string[],
  place: (offset: number) => Place,
): Problem[] {
  if (lists.length === 0) return [];
  return [...text.matchAll(CONDITION)].flatMap(({ 2: condition = "", index }) =>
    listTestInCondition(condition, lists, () => place(index)),
  );
}

export function listTestsInFields(fields: readonly Field[]): Problem[] {
  const lists = listNames(fields);
  return fields.flatMap((field) => {
    const { keys, placeOf } = field;
    const key = keys.value === undefined ? "default" : "value";
    // The line of a secret's default must not be shown.
    const text = isSecret(field) ? "" : String(keys[key] ?? "");
    return [
      ...listTestInCondition(keys.when ?? "", lists, () => safePlaceOf(field, "when")),
      ...listTestsInTemplate(text, lists, () => placeOf(key)),
    ];
  });
}
