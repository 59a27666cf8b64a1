// Explains why an object in spec.json is invalid. Loaded only for an invalid one, and by `check`.
import { getNodeValue } from "jsonc-parser";
import { Check } from "typebox/schema";
import type { Problem } from "../../base/errors.ts";
import { listed, quoted } from "../../base/format.ts";
import { type JsonDocument, type Member, membersOf } from "../../base/json-document.ts";
import { didYouMean } from "../../base/suggest.ts";
import type { FieldType } from "./field.ts";
import { COMPUTED_HINT } from "./lint.ts";
import { type Keys, keysOf } from "./schema.ts";
import { fieldTypes, typeNames } from "./types.ts";

const CHOICE_KEYS = ["value", "label", "hint"];
const TYPE_LIST = listed(
  fieldTypes.map(({ name }) => name),
  "or",
);

async function unknownKey(
  document: JsonDocument,
  subject: string,
  { name, key }: Member,
  known: readonly string[],
): Promise<Problem> {
  return {
    warning: true,
    message: `${subject} has the unknown key ${quoted(name)}, which is ignored`,
    hint: (await didYouMean(name, known)) ?? `Its keys are ${listed(known, "and")}.`,
    at: document.placeOf(key),
  };
}

export async function explainKeys(
  document: JsonDocument,
  subject: string,
  members: readonly Member[],
  keys: Keys,
): Promise<Problem[]> {
  const problems: Problem[] = [];
  const seen = new Set<string>();
  for (const member of members) {
    const { name, value } = member;
    const key = Object.hasOwn(keys, name) ? keys[name] : undefined;
    if (!key) {
      if (!seen.has(name)) {
        problems.push(await unknownKey(document, subject, member, Object.keys(keys)));
      }
    } else if (seen.has(name)) {
      const at = document.placeOf(member.key);
      problems.push({ message: `${subject} has "${name}" twice`, hint: "Remove one.", at });
    } else if (!Check(key.schema, getNodeValue(value))) {
      const message = `"${name}" of ${subject} must be ${key.expected}`;
      let hint = key.required ? "Change its value." : "Change its value, or remove the key.";
      if (name === "when" && value.value === false) hint = COMPUTED_HINT;
      problems.push({ message, hint, at: document.placeOf(value) });
    }
    seen.add(name);
  }
  return problems;
}

async function missingKey(
  document: JsonDocument,
  field: Member,
  name: string,
  expected: string,
): Promise<Problem> {
  const written = membersOf(field.value).map((member) => member.name);
  let hint = `Add "${name}": ${name === "type" ? `one of ${TYPE_LIST}` : expected}.`;
  for (const candidate of written.slice(0, 20)) {
    if (await didYouMean(candidate, [name]))
      hint = `Did you mean "${name}" for ${quoted(candidate)}?`;
  }
  const message = `field ${quoted(field.name)} has no "${name}"`;
  return { message, hint, at: document.placeOf(field.key) };
}

export async function explainField(
  document: JsonDocument,
  field: Member,
  type: FieldType | undefined,
): Promise<Problem[]> {
  const subject = `field ${quoted(field.name)}`;
  if (field.value.type !== "object") {
    const hint = 'Write it like {"type": "line", "prompt": "Name? "}.';
    return [{ message: `${subject} must be an object`, hint, at: document.placeOf(field.value) }];
  }
  const members = membersOf(field.value);
  const nodeOf = (name: string) => members.findLast((member) => member.name === name)?.value;
  const keys = keysOf(type);
  const problems = await explainKeys(document, subject, members, keys);
  for (const [name, { required, expected }] of Object.entries(keys)) {
    // With a misspelled type, a field that has a "value" is probably computed.
    if (!type && name === "prompt" && nodeOf("value")) continue;
    if (required && !nodeOf(name)) problems.push(await missingKey(document, field, name, expected));
  }
  const typeNode = nodeOf("type");
  if (!type && typeNode?.type === "string") {
    const suggestion = await didYouMean(typeNode.value, fieldTypes.flatMap(typeNames));
    problems.push({
      message: `${subject} has the unknown type ${quoted(typeNode.value)}`,
      hint: suggestion ?? `Use ${TYPE_LIST}.`,
      at: document.placeOf(typeNode),
    });
  }
  const choices = "choices" in keys ? (nodeOf("choices")?.children ?? []) : [];
  for (const member of choices.filter((choice) => choice.type === "object").flatMap(membersOf)) {
    if (CHOICE_KEYS.includes(member.name)) continue;
    problems.push(await unknownKey(document, `a choice of ${subject}`, member, CHOICE_KEYS));
  }
  // Which keys are unknown depends on the type.
  return type ? problems : problems.filter((problem) => !problem.warning);
}
