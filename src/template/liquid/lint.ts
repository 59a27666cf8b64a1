// Finds mistakes in Liquid without rendering it.
import type { Liquid } from "liquidjs";
import { FACT_NAMES } from "../scope.ts";
import { habitsIn } from "./habits.ts";
import type { Sources } from "./includes.ts";
import { explains, type Mistake, placeOf, type ReportedError, readError } from "./mistakes.ts";
import { parse, parseCondition } from "./parse.ts";
import { analyse } from "./variables.ts";

const BUILT_IN = ["bootstrap", ...FACT_NAMES.map((name) => `bootstrap.${name}`)];

const CONDITION_HINT =
  "Write it without braces, like \"db == 'postgres' and tests\". " +
  "The operators are ==, !=, <, >, <=, >=, contains, and, or and not.";

interface LintRequest {
  readonly sources: Sources;
  readonly text: string;
  readonly file: string | undefined;
  readonly known?: readonly string[] | undefined;
}

interface Findings {
  readonly errors: readonly ReportedError[];
  /** The template and its partials, by path. */
  readonly texts: ReadonlyMap<string | undefined, string>;
  readonly isParsed: boolean;
}

function inspect(liquid: Liquid, { text, file, known }: LintRequest): Findings {
  const texts = new Map([[file, text]]);
  try {
    const templates = parse(liquid, text, file);
    if (!known) return { errors: [], texts, isParsed: true };
    const { variables, partials } = analyse(templates);
    const errors = [...variables]
      .filter(([name]) => !known.includes(name) && !BUILT_IN.includes(name))
      .map(([name, position]) => ({ cause: `undefined variable: ${name}`, position }));
    return { errors, texts: new Map([...texts, ...partials]), isParsed: true };
  } catch (thrown) {
    const error = readError(thrown);
    if (error.position?.file) texts.set(error.position.file, error.position.input);
    return { errors: [error], texts, isParsed: false };
  }
}

/** A Jinja habit replaces the errors that it explains. It never makes valid Liquid an error. */
export function lint(liquid: Liquid, request: LintRequest): Mistake[] {
  const { errors, texts, isParsed } = inspect(liquid, request);
  const unexplained = new Set(errors);
  const habits: Mistake[] = [];
  for (const [file, input] of texts) {
    for (const habit of habitsIn(input)) {
      const explained = errors.filter(
        (error) => error.position?.input === input && explains(habit, error),
      );
      // Parsing stops at the first error, so later ones are known only as habits.
      if (habit.isError && isParsed && explained.length === 0) continue;
      for (const error of explained) unexplained.delete(error);
      const at = placeOf({ input, file, offset: habit.begin }, request.sources);
      habits.push({ cause: habit.message, hint: habit.hint, at, warning: !habit.isError });
    }
  }
  const others = [...unexplained].map(({ cause, position }) => ({
    cause,
    at: position && placeOf(position, request.sources),
  }));
  return [...others, ...habits];
}

export function lintCondition(liquid: Liquid, request: LintRequest): Mistake[] {
  const text = `{% if ${request.text} %}{% endif %}`;
  try {
    parseCondition(liquid, request.text);
  } catch (error) {
    if (!readError(error).cause.startsWith("undefined filter")) {
      const habit = habitsIn(text).find(({ isError }) => isError);
      const cause = `this is not a Liquid condition${habit ? `: ${habit.message}` : ""}`;
      return [{ cause, hint: habit?.hint ?? CONDITION_HINT }];
    }
  }
  return lint(liquid, { ...request, text });
}
