// Finds the variables that a template uses, in any branch, without defining them.
// LiquidJS's own analysis counts lines from the top for each variable, which is too slow for large files.
import { type Template, type Token, TypeGuards, Value } from "liquidjs";
import { checkTime } from "../limits/budget.ts";
import { evaluate } from "./guards.ts";
import { type Position, positionOf } from "./mistakes.ts";

export interface Analysis {
  /** Each variable at its first use. The facts have their full names, such as `bootstrap.date`. */
  readonly variables: Map<string, Position>;
  /** The text of each included file, by its path. */
  readonly partials: Map<string, string>;
}

interface Names {
  /** From `assign` and `capture`, which last to the end of the template. */
  readonly assigned: Set<string>;
  /** Loop variables and the arguments of partials. */
  readonly local: readonly string[];
}

function operandsOf(argument: Token | Value): readonly (Token | undefined)[] {
  if (argument instanceof Value || TypeGuards.isFilteredValueToken(argument)) {
    const filters: readonly { args: Value["filters"][number]["args"] }[] = argument.filters;
    const args = filters.flatMap((filter) => filter.args);
    return [...argument.initial.postfix, ...args.map((arg) => (Array.isArray(arg) ? arg[1] : arg))];
  }
  if (TypeGuards.isRangeToken(argument)) return [argument.lhs, argument.rhs];
  return TypeGuards.isPropertyAccessToken(argument) ? [argument.variable, ...argument.props] : [];
}

function variableName(argument: Token | Value): string | undefined {
  if (!TypeGuards.isPropertyAccessToken(argument) || argument.variable) return undefined;
  const [first, second] = argument.props.map((prop) => ("content" in prop ? prop.content : null));
  if (typeof first !== "string") return undefined;
  return first === "bootstrap" && typeof second === "string" ? `bootstrap.${second}` : first;
}

export function analyse(templates: readonly Template[]): Analysis {
  const analysis: Analysis = { variables: new Map(), partials: new Map() };
  const visitedPartials = new Set<string>();

  function visitArgument(argument: Token | Value, names: Names): void {
    const name = variableName(argument);
    const isDefined = (root: string) => names.assigned.has(root) || names.local.includes(root);
    if (name !== undefined && !analysis.variables.has(name) && !isDefined(name.split(".")[0] ?? ""))
      analysis.variables.set(name, positionOf(argument as Token));
    for (const operand of operandsOf(argument)) if (operand) visitArgument(operand, names);
  }

  /** Returns undefined for a partial that was visited before, since it may include itself. */
  function namesInside(template: Template, names: Names): Names | undefined {
    const partial = template.partialScope?.();
    if (!partial) return { ...names, local: [...names.local, ...(template.blockScope?.() ?? [])] };
    // The same file defines different names under `include` and under `render`.
    const key = `${(template as { name?: string }).name} ${partial.name}`;
    if (visitedPartials.has(key)) return undefined;
    visitedPartials.add(key);
    const given = [...partial.scope].map((name) => (typeof name === "string" ? name : name[0]));
    if (!partial.isolated) return { ...names, local: [...names.local, ...given] };
    const isLoop = "forBinding" in template && template.forBinding !== undefined;
    return { assigned: new Set(), local: isLoop ? [...given, "forloop"] : given };
  }

  function visit(template: Template, names: Names): void {
    checkTime();
    const { file, input } = template.token;
    if (file && file !== templates[0]?.token.file) analysis.partials.set(file, input);
    // `offset: continue` resumes a loop.
    const isLoop = (template as { name?: string }).name === "for";
    const visible = isLoop ? { ...names, local: [...names.local, "continue"] } : names;
    for (const argument of template.arguments?.() ?? []) visitArgument(argument, visible);
    for (const { content } of template.localScope?.() ?? []) names.assigned.add(content);
    const inside = template.children && namesInside(template, names);
    if (!inside) return;
    for (const child of evaluate(template.children?.(true, true)) as Template[])
      visit(child, inside);
  }

  const names: Names = { assigned: new Set(), local: [] };
  for (const template of templates) visit(template, names);
  return analysis;
}
