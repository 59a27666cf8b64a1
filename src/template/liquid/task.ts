// Everything that needs LiquidJS, as synchronous work on plain data. It can run in either process.
import { isTruthy, type Liquid, Parser } from "liquidjs";
import type { Rendering } from "../engine.ts";
import { Scope, type ScopeSnapshot } from "../scope.ts";
import { fastParserFor } from "./fast-parser.ts";
import { evaluate, limitedContext } from "./guards.ts";
import type { Sources } from "./includes.ts";
import { lint, lintCondition } from "./lint.ts";
import { type Mistake, mistakeOf, rethrowOwnError } from "./mistakes.ts";
import { parse, parseCondition } from "./parse.ts";
import { liquidFor } from "./setup.ts";

export interface Results {
  render: Rendering | { mistake: Mistake };
  isTrue: { isTrue: boolean } | { mistake: Mistake };
  lint: Mistake[];
  lintCondition: Mistake[];
}

export type Operation = keyof Results;

export interface Task<O extends Operation = Operation> {
  readonly operation: O;
  readonly sources: Sources;
  readonly text: string;
  readonly file: string | undefined;
  /** For linting: the variables that will be defined. */
  readonly known?: readonly string[] | undefined;
}

function render(liquid: Liquid, { text, file, sources }: Task, scope: Scope): Results["render"] {
  const renderWith = (parser: Parser): Rendering => {
    const templates = parse(liquid, text, file, parser);
    scope.takeReads();
    const steps = liquid.renderer.renderTemplates(templates, limitedContext(liquid, scope));
    return { text: evaluate(steps) as string, reads: scope.takeReads() };
  };
  try {
    return renderWith(fastParserFor(liquid));
  } catch (error) {
    rethrowOwnError(error);
  }
  // Only LiquidJS's own parser gives the right position for the error.
  try {
    return renderWith(new Parser(liquid));
  } catch (error) {
    return { mistake: mistakeOf(error, sources) };
  }
}

function isTrue(liquid: Liquid, { text, sources }: Task, scope: Scope): Results["isTrue"] {
  try {
    const context = limitedContext(liquid, scope);
    return { isTrue: isTruthy(evaluate(parseCondition(liquid, text).value(context)), context) };
  } catch (error) {
    return { mistake: mistakeOf(error, sources) };
  }
}

const OPERATIONS: { [O in Operation]: (liquid: Liquid, task: Task, scope: Scope) => Results[O] } = {
  render,
  isTrue,
  lint,
  lintCondition,
};

/** Linting needs no scope. */
export function performTask<O extends Operation>(task: Task<O>, scope?: Scope): Results[O] {
  return OPERATIONS[task.operation](liquidFor(task.sources), task, scope as Scope);
}

/** The entry point in a rendering child. */
export function runTask({ task, scope }: { task: Task; scope?: ScopeSnapshot }): unknown {
  return performTask(task, scope && Scope.from(scope));
}
