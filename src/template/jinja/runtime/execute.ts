// Executes statements.
import { step } from "../budget.ts";
import { located, raise } from "../errors.ts";
import { textArgument } from "../python/arguments.ts";
import { str } from "../python/print.ts";
import { iterate, unpack } from "../python/sequences.ts";
import { Tuple, type Value } from "../python/values.ts";
import type { Statement, StatementOf, Target } from "../syntax/ast.ts";
import { apply, call, evaluate, evaluateArguments, isTrue } from "./evaluate.ts";
import { Namespace } from "./globals.ts";
import { loadTemplate, runImport, runInclude } from "./includes.ts";
import { extend, runBlock } from "./inheritance.ts";
import { Loop } from "./loop.ts";
import { Macro } from "./macro.ts";
import { type Jump, nestedCall, Output } from "./output.ts";
import type { Scope } from "./scope.ts";

export function execute(statements: readonly Statement[], scope: Scope, output: Output): Jump {
  for (const statement of statements) {
    try {
      step();
      const jump = executeStatement(statement, scope, output);
      if (jump) return jump;
    } catch (error) {
      throw located(error, scope.source, statement.offset);
    }
  }
  return undefined;
}

function executeStatement(node: Statement, scope: Scope, output: Output): Jump {
  switch (node.kind) {
    case "text":
      if (!scope.extended) output.write(node.text);
      break;
    case "output":
      if (!scope.extended) output.write(str(evaluate(node.value, scope)));
      break;
    case "do":
      evaluate(node.value, scope);
      break;
    case "if": {
      const branch = node.branches.find(([test]) => isTrue(test, scope));
      return execute(branch ? branch[1] : node.otherwise, scope, output);
    }
    case "for":
      return runLoop(node, evaluate(node.items, scope), 0, scope, output);
    case "break":
    case "continue":
      return node.kind;
    case "set":
      assign(node.target, evaluate(node.value, scope), scope);
      break;
    case "setBlock":
    case "filterBlock":
      return runCapture(node, scope, output);
    case "with": {
      const inner = scope.inner(node.body);
      for (const [target, value] of node.assignments) assign(target, evaluate(value, scope), inner);
      return executeAndEnd(node.body.statements, inner, output);
    }
    case "macro":
      scope.set(node.name, new Macro(node.name, node, scope, execute));
      break;
    case "callBlock": {
      const callee = evaluate(node.callee, scope);
      const { positional, keywords } = evaluateArguments(node.args, scope);
      if (keywords.has("caller")) raise("the argument 'caller' is given twice");
      const withCaller = new Map(keywords).set("caller", new Macro(null, node, scope, execute));
      output.write(textArgument(call(callee, { positional, keywords: withCaller })));
      break;
    }
    case "block":
      runBlock(node, scope, output, execute);
      break;
    case "extends":
      extend(loadTemplate(node.template, scope), scope);
      break;
    case "include":
      runInclude(node, scope, output, execute);
      break;
    case "import":
    case "from":
      runImport(node, scope, execute);
  }
  return undefined;
}

function executeAndEnd(statements: readonly Statement[], scope: Scope, output: Output): Jump {
  const jump = execute(statements, scope, output);
  scope.hasEnded = true;
  return jump;
}

/** Returns what was assigned: for several names, a tuple of their values. */
function assign(target: Target, value: Value, scope: Scope): Value {
  if (target.kind === "tuple") {
    const items = unpack(value, target.items.length);
    return new Tuple(target.items.map((item, index) => assign(item, items[index] ?? null, scope)));
  }
  if (target.kind === "name") {
    scope.set(target.name, value);
    return value;
  }
  const namespace = scope.get(target.name);
  if (!(namespace instanceof Namespace)) {
    raise(`${target.name} is not a namespace`, "To change a dict, call its update method.");
  }
  namespace.attributes.set(target.attribute, value);
  return value;
}

function runCapture(
  node: StatementOf<"setBlock" | "filterBlock">,
  scope: Scope,
  output: Output,
): Jump {
  const inner = node.kind === "setBlock" ? scope.capturing(node.body) : scope.inner(node.body);
  const captured = new Output(true);
  const jump = execute(node.body.statements, inner, captured);
  if (jump) return jump;
  let value: Value = captured.text;
  for (const filter of node.filters) value = apply("filter", filter, value, inner);
  inner.hasEnded = true;
  if (node.kind === "setBlock") assign(node.target, value, scope);
  else output.write(textArgument(value));
  return undefined;
}

function* selected(node: StatementOf<"for">, sequence: Value, scope: Scope): Generator<Value> {
  const inner = scope.inner();
  for (const item of iterate(sequence)) {
    const assigned = assign(node.target, item, inner);
    if (node.test && isTrue(node.test, inner)) yield assigned;
  }
}

function runLoop(
  node: StatementOf<"for">,
  sequence: Value,
  depth: number,
  scope: Scope,
  output: Output,
): Jump {
  const recurse = (items: Value): string => {
    const captured = new Output(true);
    nestedCall(() => runLoop(node, items, depth + 1, scope, captured));
    return captured.text;
  };
  const items = node.test ? selected(node, sequence, scope) : iterate(sequence)[Symbol.iterator]();
  const loop = new Loop(
    items,
    node.test ? null : sequence,
    depth,
    node.isRecursive ? recurse : undefined,
  );
  // An included template sees `loop` only if the body mentions it too.
  const hasVariable = node.isRecursive || node.body.specials?.has("loop");
  const inner = scope.inner(node.body);
  let hasFinishedRound = false;
  for (let item = loop.advance(); item !== undefined; item = loop.advance()) {
    step();
    inner.reset();
    if (hasVariable) inner.set("loop", loop);
    assign(node.target, item, inner);
    const jump = execute(node.body.statements, inner, output);
    if (jump === "break") break;
    // In Jinja, a round that ends with `continue` or `break` does not prevent the else part.
    if (!jump) hasFinishedRound = true;
  }
  inner.hasEnded = true;
  if (hasFinishedRound) return undefined;
  return executeAndEnd(node.otherwise.statements, scope.inner(node.otherwise), output);
}
