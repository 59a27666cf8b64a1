// Finds mistakes in the Liquid of `$use` and `$message` before the first question is asked.

import { expressionProblems } from "../../answers/lint-expressions.ts";
import type { Problem } from "../../base/errors.ts";
import type { Field } from "../../spec/fields/field.ts";
import type { Spec } from "../../spec/spec.ts";
import type { TemplateEngine } from "../../template/engine.ts";

/** The definitions that are asked instead of one in `spec.fields` under some conditions. */
function alternativeFields(spec: Spec): Field[] {
  const all = [...(spec.definitions?.values() ?? [])].flat().map(({ field }) => field);
  return [...new Set(all).difference(new Set(spec.fields))];
}

export async function memberExpressionProblems(
  spec: Spec,
  engine: TemplateEngine,
  isComplete: boolean,
): Promise<Problem[]> {
  const variables = { known: isComplete ? spec.fields.map(({ name }) => name) : undefined };
  const problems: Problem[] = [];
  const add = (subject: string, found: readonly Problem[]): void => {
    for (const one of found) problems.push({ ...one, message: `in ${subject}: ${one.message}` });
  };
  for (const { when } of spec.layers.flatMap(({ manifest }) => manifest.uses)) {
    if (when) add('"when" of "$use"', await engine.lintCondition(when, variables));
  }
  const { message } = spec.manifest;
  if (message && spec.staged) {
    const known = variables.known && [...variables.known, "bootstrap.path"];
    add('"$message"', await engine.lint(message, { known }));
  }
  for (const other of alternativeFields(spec)) {
    const fields = spec.fields.map((field) => (field.name === other.name ? other : field));
    problems.push(...(await expressionProblems(fields, engine, isComplete)));
  }
  return problems;
}

/** A partial is analysed with each template that includes it, and would be reported as often. */
export function withoutRepeats(problems: readonly Problem[]): Problem[] {
  return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
}
