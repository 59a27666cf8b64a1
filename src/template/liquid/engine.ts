// The Liquid engine. It loads LiquidJS only when a template needs it.
import { Failure, type Problem } from "../../base/errors.ts";
import { hasMarkup } from "../../spec/markup.ts";
import type { LintVariables, Rendering, Snippet, TemplateEngine } from "../engine.ts";
import { withinLimits } from "../limits/within-limits.ts";
import type { Scope } from "../scope.ts";
import type { Sources } from "./includes.ts";
import type { Mistake } from "./mistakes.ts";
import { substitute } from "./substitute.ts";
import type { Operation, Results, Task } from "./task.ts";

type Evaluation = "render" | "isTrue";

const NOTHING_READ: ReadonlySet<string> = new Set();

let tasks: typeof import("./task.ts") | undefined;

async function perform<O extends Operation>(
  task: Omit<Task<O>, "text" | "file">,
  { text, file, place }: Snippet,
  scope?: Scope,
): Promise<Results[O]> {
  tasks ??= await import("./task.ts");
  const { performTask } = tasks;
  const whole = { ...task, text, file };
  return withinLimits({
    attempt: () => performTask(whole, scope),
    task: "liquid",
    input: () => ({ task: whole, scope: scope?.snapshot() }),
    place,
  });
}

async function describe(
  mistakes: readonly Mistake[],
  snippet: Snippet,
  variables: LintVariables,
): Promise<Problem[]> {
  if (mistakes.length === 0) return [];
  const { problemOf } = await import("./problems.ts");
  return Promise.all(mistakes.map((mistake) => problemOf(mistake, snippet.place(), variables)));
}

/** `sources` are the specs whose files can be included. A later spec's file hides an earlier one's. */
export function liquidEngine(sources: Sources): TemplateEngine {
  /** An error can quote a value. If there are secrets, it is worded by a second try without them. */
  async function withoutSecrets(
    operation: Evaluation,
    mistake: Mistake,
    snippet: Snippet,
    scope: Scope,
  ): Promise<Mistake> {
    const masked = scope.withSecretsMasked();
    if (!masked) return mistake;
    const again = await perform({ operation, sources }, snippet, masked);
    if ("mistake" in again && Bun.deepEquals(again.mistake.at, mistake.at)) return again.mistake;
    return {
      cause: "the Liquid here fails for the value of a secret answer",
      hint: "The cause is not shown, since it may quote the secret. Check that answer.",
      at: mistake.at,
    };
  }

  async function failOn(
    operation: Evaluation,
    found: Mistake,
    snippet: Snippet,
    scope: Scope,
  ): Promise<never> {
    const mistake = await withoutSecrets(operation, found, snippet, scope);
    const known = Object.keys(scope.variables).filter((name) => name !== "bootstrap");
    throw new Failure(await describe([mistake], snippet, { known }));
  }

  async function render(snippet: Snippet, scope: Scope): Promise<Rendering> {
    if (!hasMarkup(snippet.text)) return { text: snippet.text, reads: NOTHING_READ };
    const result =
      substitute(snippet.text, scope) ??
      (await perform({ operation: "render", sources }, snippet, scope));
    return "mistake" in result ? failOn("render", result.mistake, snippet, scope) : result;
  }

  async function isTrue(condition: Snippet, scope: Scope): Promise<boolean> {
    const result = await perform({ operation: "isTrue", sources }, condition, scope);
    return "mistake" in result ? failOn("isTrue", result.mistake, condition, scope) : result.isTrue;
  }

  async function lint(
    operation: "lint" | "lintCondition",
    snippet: Snippet,
    variables: LintVariables,
  ): Promise<Problem[]> {
    const mistakes = await perform({ operation, sources, known: variables.known }, snippet);
    return describe(mistakes, snippet, variables);
  }

  return {
    render,
    isTrue,
    lint: async (snippet, variables) =>
      /\{[{%#]/.test(snippet.text) ? lint("lint", snippet, variables) : [],
    lintCondition: (condition, variables) => lint("lintCondition", condition, variables),
  };
}
