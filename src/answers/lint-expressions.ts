// Finds mistakes in conditions and defaults before the first question is asked.
import type { Place, Problem } from "../base/errors.ts";
import type { Field } from "../spec/fields/field.ts";
import type { TemplateEngine } from "../template/engine.ts";

/** Unless `isComplete`, a name that looks unknown may belong to a field that was unreadable. */
export async function expressionProblems(
  fields: readonly Field[],
  engine: TemplateEngine,
  isComplete: boolean,
): Promise<Problem[]> {
  const names = fields.map(({ name }) => name);
  const problems: Problem[] = [];
  for (const [index, field] of fields.entries()) {
    for (const key of ["when", "default"] as const) {
      const text = field.keys[key];
      if (typeof text !== "string") continue;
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
