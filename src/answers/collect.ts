// The loop over a spec's fields. Each is skipped, computed, given, taken from the record, or asked.

import { isatty } from "node:tty";
import { STDIN } from "../base/descriptors.ts";
import { warn } from "../base/diagnostics.ts";
import { Failure, fail, failOnErrors, type Problem } from "../base/errors.ts";
import { MASK } from "../base/secrets.ts";
import { type Field, OUT, type Value } from "../spec/fields/field.ts";
import { isBlank, parseAnswer, REQUIRED, rawOf, typedText } from "../spec/fields/parse.ts";
import { isComputed, isSecret } from "../spec/fields/types.ts";
import type { TemplateEngine } from "../template/engine.ts";
import type { Scope } from "../template/scope.ts";
import { restoreTerminal } from "../terminal/tty.ts";
import { evaluateComputed, evaluateDefault } from "./defaults.ts";
import { type GivenAnswers, matchGiven, requiredUnsetProblem } from "./given.ts";
import { type Given, givenProblem, parseGiven } from "./given-answer.ts";
import { personalDefault } from "./personal-defaults.ts";
import { type Asker, UNSET } from "./question.ts";

export interface Answer {
  readonly field: Field;
  readonly value: Value;
  /** A secret field's answer, or a default or computed value that was made from one. */
  readonly isSecret: boolean;
  /** "default" is the spec's own default. "skipped" means that the field's condition was false. */
  readonly origin: "user" | "default" | "computed" | "skipped";
}

export interface AnswerRequest {
  readonly fields: readonly Field[];
  /** Renders defaults, computed values and conditions. */
  readonly engine: TemplateEngine;
  /** Each answer is defined in it before the next field is evaluated. */
  readonly scope: Scope;
  readonly given: GivenAnswers;
  /** By variable name: the answers of an earlier run. A valid one is used without asking. */
  readonly recorded?: ReadonlyMap<string, Value>;
  /** The variables of the secrets that the user gave in that run. They must be given again. */
  readonly withheld?: ReadonlySet<string>;
  /** By field or variable name: earlier answers in this project, offered as defaults on a terminal. */
  suggested?(): ReadonlyMap<string, Value> | undefined;
  readonly ignoresPersonalDefaults: boolean | undefined;
  /** Undefined under `--no-input`. */
  readonly ask: Asker | undefined;
  /**
   * Returns the definition to use for a field, given the earlier answers in `scope`.
   * Undefined skips the field, like a false condition.
   */
  definitionOf?(field: Field): Promise<Field | undefined>;
  /** Called with each answer before the next field is evaluated. */
  readonly onAnswer?: (answer: Answer) => void;
}

/** Why a field has no answer. `reads` are the fields that its default or value depends on. */
interface Missing {
  readonly reason: string;
  readonly reads: ReadonlySet<string>;
}

/** An empty value reveals nothing, so it is recorded even for a secret, and later updates keep it. */
function unsetAnswer(field: Field): Answer {
  if (field.required) throw new Failure([requiredUnsetProblem(field)]);
  return { field, value: field.type.empty, isSecret: false, origin: "user" };
}

/** Only a person at a terminal gets these: piped input must mean the same in every folder. */
function suggestedValue(field: Field, { suggested }: AnswerRequest): Value | undefined {
  if (isSecret(field) || field.variable === OUT || !isatty(STDIN)) return undefined;
  const answers = suggested?.();
  const value = answers?.get(field.name) ?? answers?.get(field.variable);
  const parsed = value === undefined ? undefined : parseAnswer(field, rawOf(value));
  return parsed && "value" in parsed ? parsed.value : undefined;
}

async function answerField(
  field: Field,
  given: Given | undefined,
  request: AnswerRequest,
): Promise<Answer | Missing> {
  if (given?.isUnset) return unsetAnswer(field);
  const recorded = given ? undefined : request.recorded?.get(field.variable);
  if (recorded === "" && isSecret(field) && !field.required) return unsetAnswer(field);
  const earlier = recorded === undefined ? undefined : parseAnswer(field, rawOf(recorded));
  if (earlier && "value" in earlier) {
    return { field, value: earlier.value, isSecret: isSecret(field), origin: "user" };
  }
  const outdated = earlier && `The recorded answer is no longer valid. ${earlier.refusal}`;

  const ask = given ? undefined : request.ask;
  const specDefault = await evaluateDefault(field, request);
  const needsDefault = !given || isBlank(given.raw);
  const usesPersonal = needsDefault && !request.ignoresPersonalDefaults && !specDefault.isSecret;
  const override =
    (ask && suggestedValue(field, request)) ??
    (usesPersonal ? await personalDefault(field, request.fields) : undefined);
  const fallback = override === undefined ? specDefault.parsed : { value: override };
  const answerWith = (value: Value): Answer =>
    Bun.deepEquals({ value }, specDefault.parsed)
      ? { field, value, isSecret: specDefault.isSecret, origin: "default" }
      : { field, value, isSecret: isSecret(field), origin: "user" };
  if (ask) {
    if (outdated) warn(`"${field.name}" has to be asked again`, outdated);
    const isHidden = override === undefined && specDefault.isSecret;
    const value = await ask({
      field,
      isSecret: isHidden,
      preset:
        fallback && "value" in fallback
          ? { value: fallback.value, shown: isHidden ? MASK : typedText(fallback.value) || "none" }
          : undefined,
      parse: (raw) => parseAnswer(field, raw, fallback),
    });
    if (value === UNSET) return unsetAnswer(field);
    if (value !== undefined) return answerWith(value);
  }
  // A default would silently replace what the user once chose.
  if (outdated) return { reason: outdated, reads: new Set() };
  const parsed = given ? parseGiven(field, given, fallback) : parseAnswer(field, "", fallback);
  if ("value" in parsed) return answerWith(parsed.value);
  if (given) throw new Failure([givenProblem(field, given, parsed.refusal)]);
  return { reason: parsed.refusal === REQUIRED ? "" : parsed.refusal, reads: specDefault.reads };
}

async function computeField(
  field: Field,
  request: AnswerRequest,
  unanswered: ReadonlySet<string>,
): Promise<Answer | Missing> {
  const { parsed, reads, isSecret } = await evaluateComputed(field, request);
  if (!unanswered.isDisjointFrom(reads)) return { reason: "", reads };
  if ("value" in parsed) return { field, value: parsed.value, isSecret, origin: "computed" };
  fail(
    `the value computed for "${field.name}" is not valid`,
    parsed.refusal,
    field.placeOf("value"),
  );
}

function missingProblem(reasons: ReadonlyMap<string, string>, wasAsking: boolean): Problem {
  const names = [...reasons.keys()];
  const what = `${names.length > 1 ? "answers" : "an answer"} for ${names.map((name) => `"${name}"`).join(", ")}`;
  return {
    message: wasAsking ? `input ended without ${what}` : `--no-input needs ${what}`,
    details: [...reasons].flatMap(([name, reason]) => (reason ? [`${name}: ${reason}`] : [])),
    hint: `Add ${names.map((name) => `--set ${name}=VALUE`).join(" ")}, or use --answers FILE.`,
  };
}

/** A blank answer would silently remove a secret from the files that hold it. `--unset` still can. */
function requireWithheldSecret(field: Field, { withheld }: AnswerRequest): Field {
  if (!isSecret(field) || !withheld?.has(field.variable)) return field;
  const { default: _, ...keys } = field.keys;
  return { ...field, required: true, keys };
}

async function conditionHolds(field: Field, { engine, scope }: AnswerRequest): Promise<boolean> {
  const { when } = field.keys;
  if (when === undefined) return true;
  return engine.isTrue({ text: when, place: () => field.placeOf("when") }, scope);
}

/** An update would otherwise say "already up to date", as if it had taken the answer. */
function warnOfUnusedSetting(
  field: Field,
  givenAnswers: ReadonlyMap<string, Given>,
  { recorded }: AnswerRequest,
): void {
  const given = givenAnswers.get(field.variable);
  if (!recorded || !given || given.placeOf || given.isUnset) return;
  const condition = field.keys.when ? `"${field.keys.when}"` : "of the used spec that has it";
  warn(
    `--set ${field.name} has no effect, because the field is skipped`,
    `Change the other answers so that the condition ${condition} is true.`,
  );
}

export async function collectAnswers(request: AnswerRequest): Promise<Answer[]> {
  const { fields, scope } = request;
  const givenAnswers = matchGiven(request.given, fields);
  const answers: Answer[] = [];
  const reasons = new Map<string, string>();
  const unanswered = new Set<string>();
  const resolve = (field: Field): Promise<Answer | Missing> => {
    if (isComputed(field)) return computeField(field, request, unanswered);
    const given = givenAnswers.get(field.variable);
    return answerField(given ? field : requireWithheldSecret(field, request), given, request);
  };
  for (const declared of fields) {
    // A field is not reported as missing if its condition or default depends on a missing answer.
    scope.takeReads();
    const definition = request.definitionOf ? await request.definitionOf(declared) : declared;
    const field = definition ?? declared;
    const reads = scope.takeReads();
    const isNeeded = definition !== undefined && (await conditionHolds(field, request));
    const isUndecided = !unanswered.isDisjointFrom(reads.union(scope.takeReads()));
    const empty: Answer = { field, value: field.type.empty, isSecret: false, origin: "skipped" };
    const outcome = isNeeded && !isUndecided ? await resolve(field) : empty;
    if ("reason" in outcome || isUndecided) {
      if ("reason" in outcome && unanswered.isDisjointFrom(outcome.reads)) {
        reasons.set(field.name, outcome.reason);
      }
      if (request.ask) break;
      unanswered.add(field.name);
    }
    const answer = "reason" in outcome ? empty : outcome;
    if (!isNeeded && !isUndecided) warnOfUnusedSetting(field, givenAnswers, request);
    scope.define(field.name, answer.value, answer.isSecret);
    if (answer.origin === "computed") scope.computed.set(field.name, String(answer.value));
    request.onAnswer?.(answer);
    answers.push(answer);
  }
  restoreTerminal();
  failOnErrors(reasons.size > 0 ? [missingProblem(reasons, request.ask !== undefined)] : []);
  return answers;
}
