// The one definition of spec.json's shape. Validators, messages and `bootstrap schema` come from it.

import { type TSchema, Type } from "typebox";
import { limits } from "../base/limits.ts";
import { commonKeys, flagKey, type Keys, keysOf, properties, textKey } from "./fields/schema.ts";
import { fieldTypes, typeNames } from "./fields/types.ts";

export const specKeys: Keys = {
  $schema: textKey("Where an editor finds this schema."),
  $description: textKey("One line about the spec, for lists and the picker."),
  $staged: flagKey("Run the runner in a staging directory, then preview and apply its files."),
  $record: flagKey(
    "Whether a staged run writes .bootstrap.json, which updates need. True by default.",
  ),
};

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
