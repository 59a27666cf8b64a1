// Turns the members of spec.json into fields, and collects every problem that it finds.

import { getNodeValue, type Node } from "jsonc-parser";
import type { Problem } from "../../base/errors.ts";
import { formatNumber, quoted } from "../../base/format.ts";
import { type JsonDocument, type Member, membersOf, sourceOf } from "../../base/json-document.ts";
import { limits } from "../../base/limits.ts";
import { validators } from "../validators.ts";
import { choicesOf } from "./choices.ts";
import type { Field, FieldKeys, FieldType } from "./field.ts";
import { FIELD_NAME } from "./field.ts";
import { findFieldType } from "./types.ts";

export interface Reading {
  readonly document: JsonDocument;
  /** Look for warnings too. */
  readonly lint: boolean;
  readonly problems: Problem[];
}

export function hasRepeats(members: readonly Member[]): boolean {
  return new Set(members.map(({ name }) => name)).size < members.length;
}

/** Tries Unicode mode first. That mode rejects escapes such as `\-`, which authors often write. */
function wholeAnswerPattern(pattern: string): RegExp {
  const compile = (flags: string): RegExp =>
    new RegExp(`^(?:${new RegExp(pattern, flags).source})$`, flags);
  try {
    return compile("u");
  } catch {
    return compile("");
  }
}

function valueAsTyped(node: Node, document: JsonDocument): unknown {
  if (node.type === "number") return sourceOf(node, document);
  if (node.type === "array") return node.children?.map((item) => valueAsTyped(item, document));
  if (node.type !== "object") return node.value;
  return Object.fromEntries(
    membersOf(node).map(({ name, value }) => [name, valueAsTyped(value, document)]),
  );
}

/** A number that stands for text keeps its spelling, so that version 3.10 does not become 3.1. */
function keysAsTyped(
  keys: FieldKeys,
  type: FieldType,
  members: readonly Member[],
  document: JsonDocument,
): FieldKeys {
  const textual = members.filter(({ name, value }) => {
    if (name === "choices") return true;
    if (name !== "default" || type.name === "number") return false;
    // `list --json` shows a plain numeric default as a number.
    return value.type !== "number" || String(value.value) !== sourceOf(value, document);
  });
  const entries = textual.map(({ name, value }) => [name, valueAsTyped(value, document)]);
  return { ...keys, ...Object.fromEntries(entries) };
}

async function readField(member: Member, reading: Reading): Promise<Field | undefined> {
  const { document, problems } = reading;
  const { name } = member;
  const members = member.value.type === "object" ? membersOf(member.value) : [];
  const keys: FieldKeys = getNodeValue(member.value);
  const type = typeof keys?.type === "string" ? findFieldType(keys.type) : undefined;
  const isValid = type !== undefined && validators[type.name]?.(keys) === true;
  if (!isValid || reading.lint || hasRepeats(members)) {
    const { explainField } = await import("./explain.ts");
    problems.push(...(await explainField(document, member, type)));
  }
  const placeOf: Field["placeOf"] = (key) =>
    document.placeOf(members.find((other) => other.name === key)?.value ?? member.key);
  let pattern: RegExp | undefined;
  try {
    if (typeof keys?.pattern === "string") pattern = wholeAnswerPattern(keys.pattern);
  } catch (error) {
    const cause = (error as Error).message.replace(/^Invalid regular expression: /, "");
    problems.push({
      message: `the pattern of field ${quoted(name)} is not a regular expression: ${cause}`,
      hint: "Patterns follow JavaScript's rules. In JSON each backslash is written twice.",
      at: placeOf("pattern"),
    });
  }
  if (!isValid) return undefined;
  const typedKeys = keysAsTyped(keys, type, members, document);
  const field: Field = {
    name,
    variable: name.toUpperCase(),
    type,
    required: type.widget !== "none" && (keys.required ?? true),
    keys: typedKeys,
    choices: type.widget.endsWith("select") ? choicesOf(typedKeys) : [],
    pattern,
    placeOf,
  };
  for (const { key, message, hint } of type.checkKeys?.(field) ?? []) {
    problems.push({ message: `in field ${quoted(name)}, ${message}`, hint, at: placeOf(key) });
  }
  return field;
}

function nameProblem({ name }: Member, earlier: string | undefined): Problem | undefined {
  if (!FIELD_NAME.test(name)) {
    return {
      message: `${quoted(name)} cannot be a field's name`,
      hint: "Use ASCII letters, digits and _, and do not start with a digit.",
    };
  }
  if (earlier === undefined) return undefined;
  return {
    message: `fields "${earlier}" and "${name}" would both set ${name.toUpperCase()}`,
    hint: "Rename or remove one of them.",
  };
}

export async function readFields(members: readonly Member[], reading: Reading): Promise<Field[]> {
  const { document, problems } = reading;
  const excess = members[limits.fields];
  if (excess) {
    const message = `there are more fields than the limit of ${formatNumber(limits.fields)}`;
    problems.push({ message, hint: "Split the spec.", at: document.placeOf(excess.key) });
    return [];
  }
  const fields: Field[] = [];
  const namesByVariable = new Map<string, string>();
  for (const member of members) {
    const problem = nameProblem(member, namesByVariable.get(member.name.toUpperCase()));
    if (problem) problems.push({ ...problem, at: document.placeOf(member.key) });
    namesByVariable.set(member.name.toUpperCase(), member.name);
    const field = await readField(member, reading);
    if (field) fields.push(field);
  }
  return fields;
}
