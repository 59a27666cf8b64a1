// Answers from `--answers`, `--set` and `--unset`, and how they are matched to a spec's fields.

import { failOnErrors, type Problem } from "../base/errors.ts";
import { listed, quoted } from "../base/format.ts";
import { didYouMean } from "../base/suggest.ts";
import type { Field } from "../spec/fields/field.ts";
import { isBlank } from "../spec/fields/parse.ts";
import { isComputed } from "../spec/fields/types.ts";
import { readAnswerFile } from "./answer-file.ts";
import { type Given, givenProblem, parseGiven, repeatProblem } from "./given-answer.ts";

/** Of several answers for one field, the last wins. */
export type GivenAnswers = readonly Given[];

const MAX_LISTED_FIELDS = 12;

export async function readGiven(
  settings: readonly string[],
  file: string | undefined,
  unsetNames: readonly string[] = [],
): Promise<GivenAnswers> {
  const given = file === undefined ? [] : await readAnswerFile(file);
  const problems: Problem[] = [];
  // A malformed argument is not quoted back, since it may hold a secret.
  for (const setting of settings) {
    const equals = setting.indexOf("=");
    if (equals < 1) problems.push({ message: "--set needs NAME=VALUE", hint: "Add the = sign." });
    else {
      const raw = setting.slice(equals + 1);
      const asBoolean = /^(true|false)$/i.test(raw) ? /^t/i.test(raw) : undefined;
      given.push({ name: setting.slice(0, equals), raw, asBoolean });
    }
  }
  for (const name of unsetNames) {
    if (!name.includes("=")) given.push({ name, raw: "", isUnset: true });
    else problems.push({ message: "--unset takes only a NAME", hint: "For a value, use --set." });
  }
  failOnErrors(problems);
  return given;
}

/** A name matches in any letter case, unless some field has exactly that spelling. */
function isFor(field: Field, { name }: Given, fieldNames: ReadonlySet<string>): boolean {
  if (name === field.name) return true;
  return !fieldNames.has(name) && name.toUpperCase() === field.name.toUpperCase();
}

function answersByField(given: GivenAnswers, fields: readonly Field[]): [Field, Given[]][] {
  const names = new Set(fields.map(({ name }) => name));
  return fields.map((field) => [field, given.filter((one) => isFor(field, one, names))]);
}

/** The answer that wins for each field, by the field's variable name. */
export function matchGiven(given: GivenAnswers, fields: readonly Field[]): Map<string, Given> {
  return new Map(
    answersByField(given, fields).flatMap(([field, answers]) =>
      answers.slice(-1).map((answer) => [field.variable, answer] as const),
    ),
  );
}

async function unknownAnswers(given: GivenAnswers, fields: readonly Field[]): Promise<Problem[]> {
  const problems: Problem[] = [];
  const known = new Set(fields.map(({ name }) => name.toUpperCase()));
  const names = [...new Set(fields.filter((field) => !isComputed(field)).map(({ name }) => name))];
  const all = names.length > MAX_LISTED_FIELDS ? "listed by --help" : listed(names, "and");
  for (const { name, placeOf } of given) {
    if (known.has(name.toUpperCase())) continue;
    known.add(name.toUpperCase());
    problems.push({
      message: `the spec has no field ${quoted(name)}`,
      hint:
        (await didYouMean(name, names)) ??
        (names.length > 0 ? `Its fields are ${all}.` : "It asks no questions."),
      at: placeOf?.("key"),
    });
  }
  return problems;
}

/** A cookiecutter template can have fields whose names differ only by case. */
function ambiguousAnswers(given: GivenAnswers, fields: readonly Field[]): Problem[] {
  const groups = Map.groupBy(fields, ({ name }) => name.toUpperCase());
  return given.flatMap(({ name, placeOf }) => {
    const candidates = groups.get(name.toUpperCase()) ?? [];
    const isAmbiguous = new Set(candidates.map(({ variable }) => variable)).size > 1;
    if (!isAmbiguous || candidates.some((field) => field.name === name)) return [];
    const names = [...new Set(candidates.map((field) => quoted(field.name)))];
    const message = `${quoted(name)} matches more than one field`;
    return [{ message, hint: `Write ${listed(names, "or")}.`, at: placeOf?.("key") }];
  });
}

export function requiredUnsetProblem({ name }: Field): Problem {
  return {
    message: `"${name}" is required, so --unset cannot leave it empty`,
    hint: `Give it a value with --set ${name}=VALUE.`,
  };
}

function unsetProblem(field: Field, answers: readonly Given[]): Problem | undefined {
  if (field.required) return requiredUnsetProblem(field);
  if (answers.every(({ isUnset, placeOf }) => isUnset || placeOf)) return undefined;
  return { message: `"${field.name}" has both --set and --unset`, hint: "Give one of them." };
}

function answerProblem(field: Field, answers: readonly Given[]): Problem | undefined {
  const answer = answers.at(-1);
  if (!answer) return undefined;
  if (isComputed(field)) {
    return {
      message: `"${field.name}" is computed by the spec, so it cannot be ${answer.isUnset ? "unset" : "set"}`,
      hint: "Remove this answer, and change the fields that it is computed from.",
      at: answer.placeOf?.("key"),
    };
  }
  const repeat = answers.filter(({ placeOf }) => placeOf)[1];
  if (repeat) return repeatProblem(repeat);
  if (answer.isUnset) return unsetProblem(field, answers);
  if (isBlank(answer.raw)) return undefined;
  const parsed = parseGiven(field, answer);
  return "refusal" in parsed ? givenProblem(field, answer, parsed.refusal) : undefined;
}

/**
 * Reports every wrong answer before the first question is asked.
 * In an update, `fields` can come from several specs.
 */
export async function validateGivenAnswers(
  given: GivenAnswers,
  fields: readonly Field[],
): Promise<void> {
  const asked = fields.filter((field) => !isComputed(field));
  const askedNames = new Set(asked.map(({ variable }) => variable));
  // One spec may compute a field that another one asks for.
  const relevant = fields.filter((field) => !isComputed(field) || !askedNames.has(field.variable));
  const invalid = answersByField(given, relevant).flatMap(
    ([field, answers]) => answerProblem(field, answers) ?? [],
  );
  failOnErrors([
    ...(await unknownAnswers(given, fields)),
    ...ambiguousAnswers(given, fields),
    ...invalid,
  ]);
}
