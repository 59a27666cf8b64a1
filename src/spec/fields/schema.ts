// The keys of a field in spec.json.

import { type TSchema, Type } from "typebox";
import type { FieldType, Key } from "./field.ts";

export type Keys = Readonly<Record<string, Key>>;

export const textKey = (description: string): Key => ({
  schema: Type.String(),
  expected: "a string",
  description,
});

export const flagKey = (description: string): Key => ({
  schema: Type.Boolean(),
  expected: "true or false",
  description,
});

/** The keys of every field. */
export const commonKeys: Keys = {
  type: { ...textKey("The kind of answer, in any letter case."), required: true },
  when: textKey("A Liquid condition over earlier answers. If false, the field is not asked."),
  pattern: textKey("A regular expression that the whole answer must match."),
  error: textKey("What to say when the answer does not match the pattern."),
  help: textKey("A line shown with the question and in --help."),
};

/** The keys of every field that is asked. */
const questionKeys: Keys = {
  prompt: { ...textKey("The question."), required: true },
  required: flagKey("Whether a blank answer is asked again. True by default."),
};

/** A field of an unknown type is assumed to be a question. */
export function keysOf(type: FieldType | undefined): Keys {
  return { ...commonKeys, ...(type?.widget !== "none" && questionKeys), ...type?.keys?.(Type) };
}

export function properties(keys: Keys): Record<string, TSchema> {
  return Object.fromEntries(
    Object.entries(keys).map(([name, { schema, description, required }]) => {
      const described = Type.With(schema, { description });
      return [name, required ? described : Type.Optional(described)];
    }),
  );
}
