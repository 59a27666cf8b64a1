// The loop over a spec's fields: skip, take what was given or recorded, or ask.

import { warn } from "../base/diagnostics.ts";
import { Failure, failOnErrors, type Problem } from "../base/errors.ts";
import { MASK } from "../base/secrets.ts";
import type { Field, Parsed, Value } from "../spec/fields/field.ts";
import { parseAnswer, parseDefault, REQUIRED, rawOf, typedText } from "../spec/fields/parse.ts";
import { isSecret } from "../spec/fields/types.ts";
import type { TemplateEngine } from "../template/engine.ts";
import type { Scope } from "../template/scope.ts";
import { restoreTerminal } from "../terminal/tty.ts";
import { type GivenAnswers, givenProblem } from "./given.ts";
import type { Asker } from "./question.ts";

export interface Answer {
  readonly field: Field;
  readonly value: Value;
  /** A secret field's answer, or a default that was made from one. */
  readonly isSecret: boolean;
  /** "skipped" means that its condition was false. */
  readonly origin: "user" | "default" | "skipped";
}

export interface AnswerRequest {
  readonly fields: readonly Field[];
  /** Renders defaults and conditions. */
  readonly engine: TemplateEngine;
  /** Gains each answer as it comes. */
  readonly scope: Scope;
  readonly given: GivenAnswers;
  /** By variable name: the answers of an earlier run, taken without asking while they are valid. */
  readonly recorded?: ReadonlyMap<string, Value>;
  /** Variables of the secrets that the user gave in that run. No default may stand in for them. */
  readonly withheld?: ReadonlySet<string>;
  /** By variable name: answers of an earlier run here, which replace the defaults where valid. */
  suggested?(): ReadonlyMap<string, Value> | undefined;
  /** Nothing under `--no-input`. */
  readonly ask: Asker | undefined;
  /** Sees each answer before the next field is looked at. */
  readonly onAnswer?: (answer: Answer) => void;
}

interface Default {
  readonly parsed: Parsed | undefined;
  readonly reads: ReadonlySet<string>;
}

/** A field that has no answer, and why. `reads` are the fields that its default needed. */
interface Gap {
  readonly reason: string;
  readonly reads: ReadonlySet<string>;
}

async function evaluateDefault(field: Field, { engine, scope }: AnswerRequest): Promise<Default> {
  const written = field.keys.default;
  if (written === undefined) return { parsed: undefined, reads: new Set() };
  const place = () => field.placeOf("default");
  const { text, reads } =
    typeof written === "string"
      ? await engine.render({ text: written, place }, scope)
      : { text: written, reads: new Set<string>() };
  const parsed = parseDefault(field, text);
  if (!parsed || "value" in parsed) return { parsed, reads };
  const isHidden = isSecret(field) || scope.anySecret(reads);
  const refusal = isHidden
    ? "Its default is not valid."
    : `Its default, ${JSON.stringify(typedText(text))}, is not valid. ${parsed.refusal}`;
  return { parsed: { refusal }, reads };
}

async function answerField(field: Field, request: AnswerRequest): Promise<Answer | Gap> {
  const { scope, ask } = request;
  const given = request.given.get(field.variable);
  const recorded = given ? undefined : request.recorded?.get(field.variable);
  const earlier = recorded === undefined ? undefined : parseAnswer(field, rawOf(recorded));
  if (earlier && "value" in earlier) {
    return { field, value: earlier.value, isSecret: isSecret(field), origin: "user" };
  }
  const outdated = earlier && `The recorded answer is no longer valid. ${earlier.refusal}`;

  const { parsed: fallback, reads } = await evaluateDefault(field, request);
  const isDefaultSecret = isSecret(field) || scope.anySecret(reads);
  const preset = fallback && "value" in fallback ? fallback.value : undefined;
  const settle = (value: Value): Answer =>
    Bun.deepEquals(value, preset)
      ? { field, value, isSecret: isDefaultSecret, origin: "default" }
      : { field, value, isSecret: isSecret(field), origin: "user" };
  if (ask && !given) {
    if (outdated) warn(`"${field.name}" has to be asked again`, outdated);
    const value = await ask({
      field,
      isSecret: isDefaultSecret,
      preset:
        preset === undefined
          ? undefined
          : { value: preset, shown: isDefaultSecret ? MASK : typedText(preset) || "none" },
      judge: (raw) => parseAnswer(field, raw, fallback),
    });
    if (value !== undefined) return settle(value);
  }
  // A default would silently replace what the user once chose.
  if (outdated) return { reason: outdated, reads: new Set() };
  const parsed = parseAnswer(field, given?.raw ?? "", fallback);
  if ("value" in parsed) return settle(parsed.value);
  if (given) throw new Failure([givenProblem(field, given, parsed.refusal)]);
  return { reason: parsed.refusal === REQUIRED ? "" : parsed.refusal, reads };
}

function gapsProblem(gaps: ReadonlyMap<string, string>, wasAsking: boolean): Problem {
  const names = [...gaps.keys()];
  const what = `${names.length > 1 ? "answers" : "an answer"} for ${names.map((name) => `"${name}"`).join(", ")}`;
  return {
    message: wasAsking ? `input ended without ${what}` : `--no-input needs ${what}`,
    details: [...gaps].flatMap(([name, reason]) => (reason ? [`${name}: ${reason}`] : [])),
    hint: `Add ${names.map((name) => `--set ${name}=VALUE`).join(" ")}, or use --answers FILE.`,
  };
}

/** A blank would quietly strip a secret from the files that hold it; `--set NAME=` still can. */
function asAsked(field: Field, { withheld, given }: AnswerRequest): Field {
  if (!isSecret(field) || !withheld?.has(field.variable) || given.has(field.variable)) return field;
  const { default: _, ...keys } = field.keys;
  return { ...field, required: true, keys };
}

async function isWanted(field: Field, { engine, scope }: AnswerRequest): Promise<boolean> {
  const { when } = field.keys;
  if (when === undefined) return true;
  return engine.isTrue({ text: when, place: () => field.placeOf("when") }, scope);
}

export async function collectAnswers(request: AnswerRequest): Promise<Answer[]> {
  const { fields, scope } = request;
  const answers: Answer[] = [];
  const gaps = new Map<string, string>();
  const unanswered = new Set<string>();
  for (const field of fields) {
    const empty: Answer = { field, value: field.type.empty, isSecret: false, origin: "skipped" };
    // Whether this field is needed, or has a default, may hang on an answer that is missing.
    scope.takeReads();
    const wanted = await isWanted(field, request);
    const isMoot = !unanswered.isDisjointFrom(scope.takeReads());
    const outcome = wanted && !isMoot ? await answerField(asAsked(field, request), request) : empty;
    if ("reason" in outcome || isMoot) {
      if ("reason" in outcome && unanswered.isDisjointFrom(outcome.reads)) {
        gaps.set(field.name, outcome.reason);
      }
      if (request.ask) break;
      unanswered.add(field.name);
    }
    const answer = "reason" in outcome ? empty : outcome;
    scope.define(field.name, answer.value, answer.isSecret);
    request.onAnswer?.(answer);
    answers.push(answer);
  }
  restoreTerminal();
  failOnErrors(gaps.size > 0 ? [gapsProblem(gaps, request.ask !== undefined)] : []);
  return answers;
}
