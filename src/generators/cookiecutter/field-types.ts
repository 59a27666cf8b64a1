// How the kinds of cookiecutter variables are typed. They accept more than spec.json's types do.

import { fail } from "../../base/errors.ts";
import type { FieldType } from "../../spec/fields/field.ts";
import { findFieldType } from "../../spec/fields/types.ts";
import { dictionaryIn, formatData } from "./data.ts";

const YES = ["1", "true", "t", "yes", "y", "on"];
const NO = ["0", "false", "f", "no", "n", "off"];

export function parseBoolean(text: string): boolean | undefined {
  const word = text.trim().toLowerCase();
  return YES.includes(word) || (NO.includes(word) ? false : undefined);
}

function nativeType(name: string): FieldType {
  return findFieldType(name) ?? fail(`internal error: there is no field type "${name}"`);
}

export const SELECT = nativeType("select");

/** Kept as it is: a default may have several lines, or spaces at its ends. */
export const TEXT: FieldType = {
  ...nativeType("line"),
  parse: (raw) =>
    typeof raw === "object" ? { refusal: "Give one value, not a list." } : { value: String(raw) },
};

export const BOOLEAN: FieldType = {
  ...nativeType("yes"),
  parse: (raw) => {
    const value = typeof raw === "object" ? undefined : parseBoolean(String(raw));
    return value === undefined ? { refusal: "Answer yes or no (y or n)." } : { value };
  },
};

export const DICTIONARY: FieldType = {
  ...nativeType("line"),
  acceptsJson: true,
  hint: () => "a JSON object",
  parse: (raw) => {
    const data = dictionaryIn(raw);
    if (data) return { value: formatData(data) };
    return { refusal: 'Give a JSON object, such as {"key": "value"}.' };
  },
};
