// Turns a mistake in a template into a message and a hint.
import { filters as standardFilters } from "liquidjs";
import type { Place, Problem } from "../../base/errors.ts";
import { listed, quoted } from "../../base/format.ts";
import { limits } from "../../base/limits.ts";
import { didYouMean } from "../../base/suggest.ts";
import type { LintVariables } from "../engine.ts";
import { failOnMemory } from "../limits/budget.ts";
import { FACT_NAMES } from "../scope.ts";
import { filters } from "./filters.ts";
import type { Mistake } from "./mistakes.ts";

const RAW_HINT = "To keep braces as they are, put them between {% raw %} and {% endraw %}.";
const FACTS = FACT_NAMES.map((name) => `bootstrap.${name}`);

async function unknownVariable(name: string, { known, later }: LintVariables): Promise<Problem> {
  if (later?.includes(name)) {
    const hint = "Only earlier fields can be used: move that field up.";
    return { message: `"${name}" is not answered yet`, hint };
  }
  const names = [...(known ?? []), ...FACTS];
  const some = names.length > 12 ? "the fields of spec.json" : listed(names, "and");
  return {
    message: `unknown variable ${quoted(name)}`,
    hint: (await didYouMean(name, names)) ?? `You can use ${some}.`,
  };
}

async function explain(cause: string, variables: LintVariables, at: Place): Promise<Problem> {
  const variable = /^undefined variable: (.*)/.exec(cause)?.[1];
  if (variable !== undefined) return unknownVariable(variable, variables);
  const filter = /^undefined filter: (.*)/.exec(cause)?.[1];
  if (filter !== undefined) {
    const suggestion = await didYouMean(filter, Object.keys({ ...standardFilters, ...filters }));
    return { message: `unknown filter ${quoted(filter)}`, hint: suggestion ?? "Remove it." };
  }
  const file = /^ENOENT: Failed to lookup "(.*)" in /.exec(cause)?.[1];
  if (file !== undefined) {
    const hint = "Give a path from the spec's folder. Nothing outside the spec can be included.";
    return { message: `the spec has no file ${quoted(file)} to include`, hint };
  }
  if (/call stack/.test(cause)) {
    const message = "the template's tags or includes are nested too deeply";
    return { message, hint: "Make sure that no file includes itself." };
  }
  if (/^out of memory/i.test(cause)) failOnMemory(limits.renderedCharacters, at);
  return { message: cause, hint: `Correct the Liquid here. ${RAW_HINT}` };
}

/** A GitHub workflow's own `${{ … }}` is the usual cause of an error right after a dollar sign. */
function followsDollar({ sourceLine = "", column = 1 }: Place): boolean {
  return /\$(\{\{[^}]*)?$/.test(sourceLine.slice(0, column - 1).slice(-200));
}

/** `fallback` is the place for a mistake that is not in a file of its own. */
export async function problemOf(
  { cause, hint, warning, at: place }: Mistake,
  fallback: Place,
  variables: LintVariables,
): Promise<Problem> {
  const at = place ?? fallback;
  const problem = hint ? { message: cause, hint } : await explain(cause, variables, at);
  if (warning) return { ...problem, at, warning };
  return { ...problem, at, hint: followsDollar(at) ? RAW_HINT : problem.hint };
}
