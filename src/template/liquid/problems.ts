// LiquidJS's errors, and its analysis of the variables in a template, as problems in our words.
import { type Liquid, LiquidError, type Template, TypeGuards, type Variable } from "liquidjs";
import { Failure, type Place, type Problem } from "../../base/errors.ts";
import { listed, quoted } from "../../base/format.ts";
import { formatBytes, limits } from "../../base/limits.ts";
import { placeAt } from "../../base/positions.ts";
import { didYouMean } from "../../base/suggest.ts";
import { labelOfFile, type SpecSource } from "../../source/source.ts";
import { FACT_NAMES } from "../scope.ts";

const RAW_HINT = "To keep braces as they are, put them between {% raw %} and {% endraw %}.";
const FACTS = FACT_NAMES.map((name) => `bootstrap.${name}`);

export interface LiquidContext {
  readonly engine: Liquid;
  readonly source: SpecSource;
  /** The fields that may be used. */
  readonly names: readonly string[];
}

export async function unknownVariable(name: string, names: readonly string[]): Promise<Problem> {
  const known = [...names, ...FACTS];
  const some = known.length > 12 ? "the fields of spec.json" : listed(known, "and");
  return {
    message: `unknown variable ${quoted(name)}`,
    hint: (await didYouMean(name, known)) ?? `There are ${some}.`,
  };
}

async function explain(cause: string, { engine, names }: LiquidContext): Promise<Problem> {
  const variable = /^undefined variable: (.*)/.exec(cause)?.[1];
  if (variable !== undefined) return unknownVariable(variable, names);
  const filter = /^undefined filter: (.*)/.exec(cause)?.[1];
  if (filter !== undefined) {
    const suggestion = await didYouMean(filter, Object.keys(engine.filters));
    return { message: `unknown filter ${quoted(filter)}`, hint: suggestion ?? "Remove it." };
  }
  const file = /^ENOENT: Failed to lookup "(.*)" in /.exec(cause)?.[1];
  if (file !== undefined) {
    const hint = "Give a path from the spec's folder. Nothing outside the spec can be included.";
    return { message: `the spec has no file ${quoted(file)} to include`, hint };
  }
  if (/^template render limit|call stack/.test(cause)) {
    const message = `rendering did not end within the limit of ${limits.renderSeconds} seconds`;
    return { message, hint: "Shorten its loops, and make sure that no file includes itself." };
  }
  if (/^memory alloc limit|out of memory/i.test(cause)) {
    const limit = formatBytes(limits.renderedCharacters);
    return {
      message: `rendering needs more memory than the limit of ${limit}`,
      hint: "Shorten its loops and ranges, or split the file.",
    };
  }
  return { message: cause, hint: `Mend the Liquid here. ${RAW_HINT}` };
}

/** A GitHub workflow's own `${{ … }}` is the usual cause of an error right after a dollar sign. */
export function withRawHint(problem: Problem): Problem {
  const { sourceLine = "", column = 1 } = problem.at ?? {};
  const isForeign = /\$(\{\{[^}]*)?$/.test(sourceLine.slice(0, column - 1).slice(-200));
  return isForeign ? { ...problem, hint: RAW_HINT } : problem;
}

/** `fallback` is the place for an error that has none in a file of its own. */
export async function liquidProblems(
  error: unknown,
  setting: LiquidContext,
  fallback: Place,
): Promise<readonly Problem[]> {
  const original = LiquidError.is(error) ? (error.originalError ?? error) : error;
  if (original instanceof Failure) return original.problems;
  const cause = (original as Error).message.replace(/(, file:.*)?, line:\d+, col:\d+$/s, "");
  const token = LiquidError.is(error) ? error.token : undefined;
  // A variable's own token has no file, but its first word's has.
  const file =
    token?.file ?? (TypeGuards.isPropertyAccessToken(token) ? token.props[0]?.file : undefined);
  const at =
    token && file ? placeAt(labelOfFile(setting.source, file), token.input, token.begin) : fallback;
  return [withRawHint({ ...(await explain(cause, setting)), at })];
}

/** The variables that `templates` use, in any branch, and that will not be there; each at its first use. */
export function missingVariables(
  templates: Template[],
  { engine, names }: LiquidContext,
): Map<string, Variable["location"]> {
  const missing = new Map<string, Variable["location"]>();
  for (const { segments, location } of Object.values(
    engine.analyzeSync(templates).globals,
  ).flat()) {
    const [first, second] = segments;
    if (typeof first !== "string" || names.includes(first)) continue;
    const name =
      first === "bootstrap" && typeof second === "string" ? `bootstrap.${second}` : first;
    if (name !== "bootstrap" && !FACTS.includes(name) && !missing.has(name))
      missing.set(name, location);
  }
  return missing;
}
