// Finds mistakes in conditions and defaults before the first question, not at the last.
import type { Template } from "liquidjs";
import type { Problem } from "../errors/failure.ts";
import { engineFor, parseCondition } from "../liquid/engine.ts";
import {
  liquidProblems,
  missingVariables,
  type Setting,
  unknownVariable,
} from "../liquid/problems.ts";
import type { Field, Spec } from "./spec.ts";

const CONDITION_MEND =
  "Write it without braces, like \"db == 'postgres' and tests\". " +
  "The operators are ==, !=, <, >, <=, >=, contains, and, or and not.";

function parse(key: "when" | "default", text: string, { engine }: Setting): Template[] {
  if (key === "default") return engine.parse(text);
  parseCondition(engine, text);
  return engine.parse(`{% if ${text} %}{% endif %}`);
}

async function problemsIn(
  field: Field,
  key: "when" | "default",
  setting: Setting,
  allNames: readonly string[] | undefined,
): Promise<readonly Problem[]> {
  const text = field.keys[key];
  if (typeof text !== "string") return [];
  const inField = (problem: Problem): Problem => ({
    ...problem,
    message: `in "${key}" of field "${field.name}": ${problem.message}`,
    at: problem.at ?? field.placeOf(key),
  });
  try {
    const templates = parse(key, text, setting);
    if (!allNames) return [];
    const problems = [...missingVariables(templates, setting).keys()].map((name) =>
      allNames.includes(name)
        ? {
            message: `"${name}" is not answered yet`,
            mend: "Only earlier fields can be used: move that field up.",
          }
        : unknownVariable(name, setting.names),
    );
    return (await Promise.all(problems)).map(inField);
  } catch (error) {
    if (key === "when" && !/undefined filter/.test(String(error))) {
      return [inField({ message: "this is not a Liquid condition", mend: CONDITION_MEND })];
    }
    return (await liquidProblems(error, setting, field.placeOf(key))).map(inField);
  }
}

/** Unless the spec `isWhole`, a name that looks unknown may belong to a field that was unreadable. */
export async function expressionProblems(spec: Spec, isWhole: boolean): Promise<Problem[]> {
  const allNames = spec.fields.map(({ name }) => name);
  const problems: Problem[] = [];
  for (const [index, field] of spec.fields.entries()) {
    const { source } = spec;
    const setting = { engine: engineFor(source), source, names: allNames.slice(0, index) };
    for (const key of ["when", "default"] as const) {
      problems.push(...(await problemsIn(field, key, setting, isWhole ? allNames : undefined)));
    }
  }
  return problems;
}
