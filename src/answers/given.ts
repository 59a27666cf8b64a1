// Answers from `--set` and `--answers`.

import type { Node } from "jsonc-parser";
import { STDIN } from "../base/descriptors.ts";
import { reportProblems } from "../base/diagnostics.ts";
import { failOnErrors, type Place, type Problem } from "../base/errors.ts";
import { formatNumber, listed, quoted } from "../base/format.ts";
import { type JsonDocument, readJsonObject } from "../base/json-document.ts";
import { limits } from "../base/limits.ts";
import { didYouMean } from "../base/suggest.ts";
import type { Field, RawAnswer } from "../spec/fields/field.ts";
import { isBlank, parseAnswer } from "../spec/fields/parse.ts";

export interface Given {
  /** As the user spelled it. */
  readonly name: string;
  readonly raw: RawAnswer;
  /** Nothing for `--set`. */
  readonly placeOf?: (part: "key" | "value") => Place;
}

/** By the field's variable name. */
export type GivenAnswers = ReadonlyMap<string, Given>;

function scalarOf(node: Node, { text }: JsonDocument): string | boolean | undefined {
  // A number keeps its spelling: version 1.10 is not 1.1.
  if (node.type === "number") return text.slice(node.offset, node.offset + node.length);
  if (node.type === "null") return "";
  return node.type === "string" || node.type === "boolean" ? node.value : undefined;
}

function rawOfNode(node: Node, document: JsonDocument): RawAnswer | undefined {
  if (node.type !== "array") return scalarOf(node, document);
  const items = (node.children ?? []).map((item) => scalarOf(item, document));
  return items.includes(undefined) ? undefined : items.map(String);
}

function readAnswerFile(path: string, given: Map<string, Given>): Problem[] {
  const isStdin = path === "-" || path === "/dev/stdin";
  const document = readJsonObject({
    source: isStdin ? STDIN : path,
    label: isStdin ? "standard input" : path,
    mayHoldSecrets: true,
  });
  reportProblems(document.warnings);
  const members = document.members.filter(({ name }) => !name.startsWith("$"));
  if (members.length > limits.fields) {
    const message = `there are more answers than the limit of ${formatNumber(limits.fields)}`;
    return [{ message, hint: "Keep only this spec's answers.", at: { file: path } }];
  }
  return members.flatMap((member): Problem[] => {
    const { name } = member;
    const placeOf = (part: "key" | "value"): Place => document.placeOf(member[part]);
    const raw = rawOfNode(member.value, document);
    if (given.has(name.toUpperCase())) {
      const message = `${quoted(name)} is answered twice`;
      return [{ message, hint: "Remove one.", at: placeOf("key") }];
    }
    if (raw === undefined) {
      const message = `the answer for ${quoted(name)} is nested`;
      const hint = "Give a string, a number, true, false or a list of strings.";
      return [{ message, hint, at: placeOf("value") }];
    }
    given.set(name.toUpperCase(), { name, raw, placeOf });
    return [];
  });
}

export function readGiven(settings: readonly string[], file: string | undefined): GivenAnswers {
  const given = new Map<string, Given>();
  const problems = file === undefined ? [] : readAnswerFile(file, given);
  for (const setting of settings) {
    const equals = setting.indexOf("=");
    const name = setting.slice(0, equals);
    // The text is not quoted back: it may be a secret that lost its name.
    if (equals < 1) problems.push({ message: "--set needs NAME=VALUE", hint: "Add the = sign." });
    else given.set(name.toUpperCase(), { name, raw: setting.slice(equals + 1) });
  }
  failOnErrors(problems);
  return given;
}

/** Given answers that none of `fields` asks for. */
async function unknownAnswers(given: GivenAnswers, fields: readonly Field[]): Promise<Problem[]> {
  const problems: Problem[] = [];
  const names = [...new Set(fields.map(({ name }) => name))];
  for (const [variable, { name, placeOf }] of given) {
    const field = fields.find((one) => one.variable === variable);
    if (field) continue;
    const others = names.length > 12 ? "listed by --help" : listed(names, "and");
    problems.push({
      message: `the spec has no field ${quoted(name)}`,
      hint:
        (await didYouMean(name, names)) ??
        (names.length > 0 ? `Its fields are ${others}.` : "It asks no questions."),
      at: placeOf?.("key"),
    });
  }
  return problems;
}

export function givenProblem(field: Field, { placeOf }: Given, refusal: string): Problem {
  const message = `the answer for "${field.name}"${placeOf ? "" : " from --set"} is not valid`;
  return { message, hint: refusal, at: placeOf?.("value") };
}

function invalidAnswers(given: GivenAnswers, fields: readonly Field[]): Problem[] {
  return fields.flatMap((field) => {
    const answer = given.get(field.variable);
    if (!answer || isBlank(answer.raw)) return [];
    const parsed = parseAnswer(field, answer.raw);
    return "refusal" in parsed ? [givenProblem(field, answer, parsed.refusal)] : [];
  });
}

/** Given answers are judged before the first question, so that nobody types in vain. */
export async function validateGivenAnswers(
  given: GivenAnswers,
  fields: readonly Field[],
): Promise<void> {
  failOnErrors([...(await unknownAnswers(given, fields)), ...invalidAnswers(given, fields)]);
}
