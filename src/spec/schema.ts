// The one definition of spec.json's shape. Validators, messages and `bootstrap schema` come from it.
import { type TSchema, Type } from "typebox";
import { limits } from "../limits.ts";
import { type FieldType, fieldTypes, type Key, typeNames } from "./field-types.ts";

export type Keys = Readonly<Record<string, Key>>;

const text = (description: string): Key => ({
  schema: Type.String(),
  expected: "a string",
  description,
});

const flag = (description: string): Key => ({
  schema: Type.Boolean(),
  expected: "true or false",
  description,
});

export const specKeys: Keys = {
  $schema: text("Where an editor finds this schema."),
  $description: text("One line about the spec, for lists and the picker."),
  $staged: flag("Run the runner in a staging directory, then preview and apply its files."),
  $record: flag(
    "Whether a staged run writes .bootstrap.json, which updates need. True by default.",
  ),
};

export const commonKeys: Keys = {
  type: { ...text("The kind of answer, in any letter case."), required: true },
  prompt: { ...text("The question."), required: true },
  required: flag("Whether a blank answer is asked again. True by default."),
  when: text("A Liquid condition over earlier answers. If false, the field is not asked."),
  pattern: text("A regular expression that the whole answer must match."),
  error: text("What to say when the answer does not match the pattern."),
  help: text("A line shown with the question and in --help."),
};

export function keysOf(type: FieldType): Keys {
  return { ...commonKeys, ...type.keys?.(Type) };
}

function properties(keys: Keys): Record<string, TSchema> {
  return Object.fromEntries(
    Object.entries(keys).map(([name, { schema, description, required }]) => {
      const described = Type.With(schema, { description });
      return [name, required ? described : Type.Optional(described)];
    }),
  );
}

/** One schema for each field type by its name, and under `$` one for the spec's own members. */
export function objectSchemas(): Record<string, TSchema> {
  return Object.fromEntries([
    ["$", Type.Object(properties(specKeys))],
    ...fieldTypes.map((type) => [type.name, Type.Object(properties(keysOf(type)))]),
  ]);
}

/** JSON Schema patterns have no flag for letter case. */
function inAnyCase(names: readonly string[]): TSchema {
  const either = (letter: string): string => `[${letter}${letter.toUpperCase()}]`;
  return Type.String({ pattern: `^(${names.join("|").replace(/[a-z]/g, either)})$` });
}

export function schemaText(): string {
  return `${JSON.stringify(jsonSchema(), null, 2)}\n`;
}

function jsonSchema(): object {
  const anyType = Type.Union(
    [
      ...fieldTypes.map(({ name, description }) => Type.Literal(name, { description })),
      inAnyCase(fieldTypes.flatMap(typeNames)),
    ],
    { description: commonKeys.type?.description },
  );
  const schemas = objectSchemas();
  const field = Type.Object(
    { ...properties(commonKeys), type: anyType },
    {
      description:
        "A question. The runner gets its answer in a variable of this name, upper-cased.",
      allOf: fieldTypes.map((type) => ({
        if: Type.Object({ type: inAnyCase(typeNames(type)) }),
        // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
        then: schemas[type.name],
      })),
    },
  );
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "bootstrap spec.json",
    description: "The questions of a bootstrap spec, asked in file order.",
    ...schemas.$,
    maxProperties: limits.fields + Object.keys(specKeys).length,
    patternProperties: { "^[A-Za-z_][A-Za-z0-9_]*$": field, "^\\$": {} },
    additionalProperties: false,
  };
}
