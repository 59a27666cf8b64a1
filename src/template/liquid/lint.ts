// Finds mistakes in Liquid without rendering it.

import { readFileSync } from "node:fs";
import type { Template } from "liquidjs";
import type { Problem } from "../../base/errors.ts";
import { placeIn } from "../../base/positions.ts";
import { labelOfFile, type SpecSource } from "../../source/source.ts";
import type { LintVariables, Snippet } from "../engine.ts";
import {
  type LiquidContext,
  liquidProblems,
  missingVariables,
  unknownVariable,
  withRawHint,
} from "./problems.ts";
import { engineFor, parseCondition } from "./setup.ts";

const CONDITION_HINT =
  "Write it without braces, like \"db == 'postgres' and tests\". " +
  "The operators are ==, !=, <, >, <=, >=, contains, and, or and not.";

async function variableProblems(
  templates: Template[],
  snippet: Snippet,
  context: LiquidContext,
  later: readonly string[] = [],
): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const [name, { file, row, col }] of missingVariables(templates, context)) {
    const text = !file || file === snippet.file ? snippet.text : readFileSync(file, "utf8");
    const at = file
      ? placeIn(labelOfFile(context.source, file), text, [row, col])
      : snippet.place();
    const problem = later.includes(name)
      ? {
          message: `"${name}" is not answered yet`,
          hint: "Only earlier fields can be used: move that field up.",
        }
      : await unknownVariable(name, context.names);
    problems.push(withRawHint({ ...problem, at }));
  }
  return problems;
}

export async function lint(
  source: SpecSource,
  snippet: Snippet,
  { known, later }: LintVariables,
): Promise<Problem[]> {
  const context = { engine: engineFor(source), source, names: known ?? [] };
  try {
    const templates = context.engine.parse(snippet.text, snippet.file);
    return known ? await variableProblems(templates, snippet, context, later) : [];
  } catch (error) {
    return [...(await liquidProblems(error, context, snippet.place()))];
  }
}

export async function lintCondition(
  source: SpecSource,
  { text, place }: Snippet,
  variables: LintVariables,
): Promise<Problem[]> {
  try {
    parseCondition(engineFor(source), text);
  } catch (error) {
    if (!/undefined filter/.test(String(error))) {
      return [{ message: "this is not a Liquid condition", hint: CONDITION_HINT, at: place() }];
    }
  }
  return lint(source, { text: `{% if ${text} %}{% endif %}`, place }, variables);
}
