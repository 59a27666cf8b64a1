// One answer from the command line or from a file, and how it is parsed for a field.

import type { Place, Problem } from "../base/errors.ts";
import { quoted } from "../base/format.ts";
import type { Field, Parsed, RawAnswer } from "../spec/fields/field.ts";
import { parseAnswer } from "../spec/fields/parse.ts";
import { isYesNo } from "../spec/fields/types.ts";

export interface Given {
  /** As the user spelled it. */
  readonly name: string;
  readonly raw: RawAnswer;
  /** It comes from `--unset`. */
  readonly isUnset?: boolean;
  /** The file has an object here, or a list that is not flat. `raw` is its JSON text. */
  readonly isNested?: boolean;
  /** What a word such as `true`, in YAML or `--set`, means to a yes/no field. Others get the text. */
  readonly asBoolean?: boolean | undefined;
  /** Missing for an answer from the command line. */
  readonly placeOf?: (part: "key" | "value") => Place;
}

const NESTED = "It is nested. Give a string, a number, true, false or a list of strings.";

/** `fallback` is the result for a blank answer. */
export function parseGiven(field: Field, given: Given, fallback?: Parsed): Parsed {
  if (given.isNested && !field.type.acceptsJson) return { refusal: NESTED };
  return parseAnswer(field, isYesNo(field) ? (given.asBoolean ?? given.raw) : given.raw, fallback);
}

export function givenProblem(field: Field, { placeOf }: Given, refusal: string): Problem {
  const message = `the answer for "${field.name}"${placeOf ? "" : " from --set"} is not valid`;
  return { message, hint: refusal, at: placeOf?.("value") };
}

export function repeatProblem({ name, placeOf }: Given): Problem {
  return {
    message: `${quoted(name)} is answered twice`,
    hint: "Remove one.",
    at: placeOf?.("key"),
  };
}
