// LiquidJS, set up our way. Only specs that need it load this module.
import { join } from "node:path";
import {
  Context,
  isTruthy,
  Liquid,
  type Template,
  Token,
  Tokenizer,
  TypeGuards,
  toValueSync,
  Value,
} from "liquidjs";
import { limits } from "../../base/limits.ts";
import { positionIn } from "../../base/positions.ts";
import type { SpecSource } from "../../source/source.ts";
import type { Scope } from "../scope.ts";
import { filters } from "./filters.ts";
import { filesOfSpec } from "./includes.ts";

// LiquidJS counts lines from the top for each token, which would take `check` hours on a large file.
Token.prototype.getPosition = function (this: Token): number[] {
  return positionIn(this.input, this.begin);
};

const engines = new Map<string, Liquid>();

export function engineFor(source: SpecSource): Liquid {
  const existing = engines.get(source.directory);
  if (existing) return existing;
  const engine = new Liquid({
    root: [source.directory, join(source.directory, "template")],
    fs: filesOfSpec(source),
    cache: true,
    strictVariables: true,
    strictFilters: true,
    jsTruthy: true,
    locale: "en-US",
    renderLimit: limits.renderSeconds * 1000,
    memoryLimit: limits.renderedCharacters,
  });
  for (const [name, filter] of Object.entries(filters)) engine.registerFilter(name, filter);
  engines.set(source.directory, engine);
  return engine;
}

/** Answers are globals, so that `render` sees them too. */
function contextOf(engine: Liquid, scope: Scope): Context {
  const options = { sync: true, globals: scope.variables };
  return new Context(Object.create(null), engine.options, options, { liquid: engine });
}

export function render(engine: Liquid, templates: Template[], scope: Scope): string {
  const text: string = engine.renderSync(templates, contextOf(engine, scope));
  if (text.length > limits.renderedCharacters) throw new Error("memory alloc limit exceeded");
  return text;
}

/** Stricter than Liquid's `if`, which ignores what it cannot read, such as the end of `a && b`. */
export function parseCondition(engine: Liquid, condition: string): Value {
  const tokenizer = new Tokenizer(condition, engine.options.operators);
  const value = new Value(tokenizer.readFilteredValue(), engine);
  tokenizer.skipBlank();
  const results = value.initial.postfix.reduce((count, token) => {
    if (!TypeGuards.isOperatorToken(token)) return count + 1;
    return token.operator === "not" ? count : count - 1;
  }, 0);
  if (!tokenizer.end() || results !== 1) throw new Error("invalid condition");
  return value;
}

export function holds(engine: Liquid, condition: string, scope: Scope): boolean {
  const context = contextOf(engine, scope);
  return isTruthy(toValueSync(parseCondition(engine, condition).value(context)), context);
}
