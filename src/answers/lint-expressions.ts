// Finds mistakes in conditions, defaults and computed values before the first question is asked.
import type { Place, Problem } from "../base/errors.ts";
import type { Field } from "../spec/fields/field.ts";
import { isComputed } from "../spec/fields/types.ts";
import type { TemplateEngine } from "../template/engine.ts";
import { defaultTemplates } from "./defaults.ts";

type Expression = readonly [key: "when" | "default" | "value", text: string];

function expressionsOf(field: Field): Expression[] {
  const { when, value = "" } = field.keys;
  const templates = isComputed(field)
    ? [["value", value] as const]
    : defaultTemplates(field).map((text) => ["default", text] as const);
  return when === undefined ? templates : [["when", when], ...templates];
}

/** Unknown names are reported only if `isComplete`: they may belong to a field that has errors. */
export async function expressionProblems(
  fields: readonly Field[],
  engine: TemplateEngine,
  isComplete: boolean,
): Promise<Problem[]> {
  const names = fields.map(({ name }) => name);
  const problems: Problem[] = [];
  for (const [index, field] of fields.entries()) {
    for (const [key, text] of expressionsOf(field)) {
      const snippet = { text, place: (): Place => field.placeOf(key) };
      const known = isComplete ? names.slice(0, index) : undefined;
      const lint = key === "when" ? engine.lintCondition : engine.lint;
      for (const problem of await lint(snippet, { known, later: names.slice(index) })) {
        const message = `in "${key}" of field "${field.name}": ${problem.message}`;
        problems.push({ ...problem, message });
      }
    }
  }
  return problems;
}
