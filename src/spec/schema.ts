// The schema of spec.json. Validators, messages and `bootstrap schema` are derived from it.

import { type TSchema, Type } from "typebox";
import { limits } from "../base/limits.ts";
import type { Key } from "./fields/field.ts";
import { commonKeys, flagKey, type Keys, keysOf, properties, textKey } from "./fields/schema.ts";
import { fieldTypes, typeNames } from "./fields/types.ts";
import type { MEMBER_NAMES } from "./members.ts";
import { POLICIES } from "./policy-names.ts";

/** `$files` and `$use` are checked only for their type here. Their readers explain the rest. */
export const specKeys: Keys & Record<(typeof MEMBER_NAMES)[number], Key> = {
  $schema: textKey("Where an editor finds this schema."),
  $comment: { schema: Type.Unknown(), expected: "any value", description: "A note for readers." },
  $description: textKey("One line about the spec, for lists and the picker."),
  $staged: flagKey("Run the runner in a staging directory, then preview and apply its files."),
  $record: flagKey(
    "Whether a staged run writes .bootstrap.json, which updates need. True by default.",
  ),
  $files: {
    schema: Type.Object({}),
    expected: 'an object such as {".env": "once"}',
    description: "Policies by gitignore-style pattern over output paths. The last match wins.",
  },
  $use: {
    schema: Type.Array(Type.Unknown()),
    expected: 'a list such as ["../base"]',
    description: "Other specs to build on. Their fields are asked at this member's position.",
  },
  $message: textKey("Liquid text that is printed after a first run."),
  $instance: textKey("The name of a field. One run is tracked for each of its values."),
};

function detailedSpecKeys(): Keys {
  const policy = Type.Union(
    Object.entries(POLICIES).map(([name, description]) => Type.Literal(name, { description })),
  );
  const files = Type.Object(
    {},
    { additionalProperties: Type.Union([policy, Type.Array(policy, { minItems: 1 })]) },
  );
  const spec = Type.String({ description: "A relative path, or builtin:NAME." });
  const when = Type.String({ description: "A Liquid condition. If false, the spec is not used." });
  const use = Type.Object({ spec, when: Type.Optional(when) }, { additionalProperties: false });
  return {
    ...specKeys,
    $files: { ...specKeys.$files, schema: files },
    $use: { ...specKeys.$use, schema: Type.Array(Type.Union([spec, use])) },
  };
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
    ...Type.Object(properties(detailedSpecKeys())),
    maxProperties: limits.fields + Object.keys(specKeys).length,
    patternProperties: { "^[A-Za-z_][A-Za-z0-9_]*$": field, "^\\$": {} },
    additionalProperties: false,
  };
}
