import { variableText } from "../spec/fields/parse.ts";
import type { Answer } from "./collect.ts";

/** Every field is set, even if it is empty, so that none is inherited from the caller. */
export function variablesOf(answers: readonly Answer[]): Map<string, string> {
  return new Map(answers.map(({ field, value }) => [field.variable, variableText(value)]));
}
