// Evaluates expressions.
import { checkItems, joinMapped, stepOver } from "../budget.ts";
import { located, raise, unsupported } from "../errors.ts";
import { NO_ARGUMENTS, NO_KEYWORDS, textArgument } from "../python/arguments.ts";
import { calculate } from "../python/arithmetic.ts";
import { getAttribute, getItem } from "../python/attributes.ts";
import { COMPARISONS } from "../python/compare.ts";
import { Dict } from "../python/dict.ts";
import { isNegative } from "../python/numbers.ts";
import { str } from "../python/print.ts";
import { slice, toList } from "../python/sequences.ts";
import {
  type Arguments,
  asNumber,
  asText,
  isTruthy,
  PyObject,
  Tuple,
  Undefined,
  type Value,
  wrongType,
} from "../python/values.ts";
import {
  type Application,
  type CallArguments,
  childrenOf,
  type Expression,
} from "../syntax/ast.ts";
import { type Scope, unknownVariable } from "./scope.ts";

export function evaluate(node: Expression, scope: Scope): Value {
  try {
    const value = evaluateNode(node, scope);
    // Whatever uses a long string next may take time in proportion to its length.
    stepOver(asText(value));
    return value;
  } catch (error) {
    throw located(error, scope.source, node.offset);
  }
}

export function isTrue(node: Expression, scope: Scope): boolean {
  try {
    return isTruthy(evaluate(node, scope));
  } catch (error) {
    throw located(error, scope.source, node.offset);
  }
}

function evaluateNode(node: Expression, scope: Scope): Value {
  switch (node.kind) {
    case "constant":
      return node.value;
    case "name":
      return scope.get(node.name);
    case "list":
      return node.items.map((item) => evaluate(item, scope));
    case "tuple":
      return new Tuple(node.items.map((item) => evaluate(item, scope)));
    case "dict":
      return new Dict(
        node.entries.map(([key, item]) => [evaluate(key, scope), evaluate(item, scope)]),
      );
    case "concat":
      return joinMapped(
        node.items.map((item) => evaluate(item, scope)),
        "",
        str,
      );
    case "attribute": {
      const value = getAttribute(evaluate(node.value, scope), node.name);
      const path = value instanceof Undefined && value.isStrict ? dottedName(node) : undefined;
      return path === undefined ? value : unknownVariable(path);
    }
    case "item":
      return getItem(evaluate(node.value, scope), evaluate(node.key, scope));
    case "slice": {
      const value = evaluate(node.value, scope);
      const [start = null, stop = null, by] = node.bounds.map((end) => end && evaluate(end, scope));
      return slice(value, start, stop, by);
    }
    case "call":
      return call(evaluate(node.value, scope), evaluateArguments(node.args, scope));
    case "now":
      return call(scope.context.host.now, evaluateArguments(node.args, scope));
    case "filter":
    case "test":
      return apply(node.kind, node, evaluate(node.value, scope), scope);
    case "not":
      return !isTrue(node.value, scope);
    case "negative":
    case "positive": {
      const value = evaluate(node.value, scope);
      const number = asNumber(value) ?? wrongType("a number", value);
      return node.kind === "negative" ? -number : number;
    }
    case "and":
    case "or": {
      const left = evaluate(node.left, scope);
      return isTruthy(left) === (node.kind === "or") ? left : evaluate(node.right, scope);
    }
    case "arithmetic": {
      const left = evaluate(node.left, scope);
      if (node.operator === "**") refuseMiscompiledPower(left, node.left, node.right);
      return calculate(node.operator, left, evaluate(node.right, scope));
    }
    case "compare": {
      let left = evaluate(node.first, scope);
      for (const [operator, operand] of node.rest) {
        const right = evaluate(operand, scope);
        if (!COMPARISONS[operator](left, right)) return false;
        left = right;
      }
      return true;
    }
    case "conditional":
      if (isTrue(node.test, scope)) return evaluate(node.value, scope);
      if (node.otherwise) return evaluate(node.otherwise, scope);
      return new Undefined("the inline if is false and has no else", false);
  }
}

/** Such as "cookiecutter.name". The loop variable has better explanations of its own. */
function dottedName(node: Expression): string | undefined {
  if (node.kind !== "attribute") {
    return node.kind === "name" && node.name !== "loop" ? node.name : undefined;
  }
  const owner = dottedName(node.value);
  return owner && `${owner}.${node.name}`;
}

/** Jinja compiles `(-2) ** n` to Python's `-2 ** n`, whose sign is different. */
function refuseMiscompiledPower(base: Value, left: Expression, right: Expression): void {
  const isConstant = (node?: Expression): boolean =>
    !node || (node.kind !== "name" && node.kind !== "call" && childrenOf(node).every(isConstant));
  if (isNegative(asNumber(base) ?? 0) && isConstant(left) && !isConstant(right)) {
    unsupported("a negative constant to the power of a variable");
  }
}

export function call(callee: Value, args: Arguments): Value {
  if (callee instanceof PyObject && callee.call) return callee.call(args);
  return wrongType("a macro or a function to call", callee);
}

export function apply(
  kind: "filter" | "test",
  { name, args }: Application,
  value: Value,
  scope: Scope,
): Value {
  const { host } = scope.context;
  return host.lookUp(kind, name)(value, evaluateArguments(args, scope), host);
}

export function evaluateArguments(args: CallArguments, scope: Scope): Arguments {
  const { spread, spreadKeywords } = args;
  if (args.positional.length + args.keywords.length === 0 && !spread && !spreadKeywords) {
    return NO_ARGUMENTS;
  }
  let positional = args.positional.map((item) => evaluate(item, scope));
  if (spread) positional = positional.concat(toList(evaluate(spread, scope)));
  checkItems(positional.length);
  if (args.keywords.length === 0 && !spreadKeywords) return { positional, keywords: NO_KEYWORDS };
  const keywords = new Map(args.keywords.map(([name, item]) => [name, evaluate(item, scope)]));
  if (spreadKeywords) {
    const dict = evaluate(spreadKeywords, scope);
    if (!(dict instanceof Dict)) return wrongType("a dict after **", dict);
    for (const [key, value] of dict.entries()) {
      const name = textArgument(key);
      if (keywords.has(name)) raise(`the argument '${name}' is given twice`);
      keywords.set(name, value);
    }
  }
  return { positional, keywords };
}
