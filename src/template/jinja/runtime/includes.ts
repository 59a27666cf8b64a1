// `include`, `import` and `from`.
import { listed, quoted } from "../../../base/format.ts";
import { raise, unsupported } from "../errors.ts";
import { textArgument } from "../python/arguments.ts";
import { attributeOf } from "../python/attributes.ts";
import { str } from "../python/print.ts";
import { toList } from "../python/sequences.ts";
import { asText, isTruthy, PyObject, Undefined, type Value } from "../python/values.ts";
import type { Expression, StatementOf } from "../syntax/ast.ts";
import { evaluate } from "./evaluate.ts";
import { runTemplate } from "./inheritance.ts";
import { type Execute, Output } from "./output.ts";
import { Context, type Scope, type Template } from "./scope.ts";

/** An imported template: its top-level variables and macros, and its text. */
class TemplateModule extends PyObject {
  readonly typeName = "TemplateModule";

  constructor(
    private readonly context: Context,
    private readonly text: string,
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    return this.context.exported.has(name) ? this.context.assigned.get(name) : undefined;
  }

  override str(): string {
    return this.text;
  }
}

function notFound(names: readonly string[]): never {
  const shown = listed(names.slice(0, 5).map(quoted), "or");
  const hint = "Give a path from the project's folder in the template, or from templates/.";
  return raise(names.length > 0 ? `there is no template ${shown}` : "no template is named", hint);
}

export function loadTemplate(node: Expression, scope: Scope): Template {
  const name = textArgument(evaluate(node, scope));
  return scope.context.host.load(name) ?? notFound([name]);
}

function moduleOf(template: Template, withContext: boolean, scope: Scope, execute: Execute): Value {
  const { host } = scope.context;
  const known = withContext ? undefined : host.modules.get(template);
  if (known) return known;
  const context = new Context(host, withContext ? scope.snapshot() : new Map());
  const output = new Output();
  runTemplate(template, context, output, execute);
  const module = new TemplateModule(context, output.text);
  if (!withContext) host.modules.set(template, module);
  return module;
}

export function runInclude(
  node: StatementOf<"include">,
  scope: Scope,
  output: Output,
  execute: Execute,
): void {
  // Jinja writes such a file past the enclosing macro or block, straight into the final text.
  if (!node.withContext && output.isCaptured) unsupported("an include without context here");
  const { host } = scope.context;
  const value = evaluate(node.template, scope);
  const choices = asText(value) !== undefined ? [value] : isTruthy(value) ? toList(value) : [];
  const names = choices.filter((choice) => !(choice instanceof Undefined)).map(textArgument);
  for (const name of names) {
    const template = host.load(name);
    if (!template) continue;
    if (node.withContext)
      runTemplate(template, new Context(host, scope.snapshot()), output, execute);
    else output.write(str(moduleOf(template, false, scope, execute)));
    return;
  }
  if (!node.ignoresMissing) notFound(names);
}

export function runImport(
  node: StatementOf<"import" | "from">,
  scope: Scope,
  execute: Execute,
): void {
  const template = loadTemplate(node.template, scope);
  const module = moduleOf(template, node.withContext, scope, execute);
  if (node.kind === "import") scope.set(node.alias, module, false);
  for (const [name, alias] of node.kind === "from" ? node.names : []) {
    const value = attributeOf(module, name);
    const reason = `${template.source.file} does not define ${quoted(name)}`;
    scope.set(alias, value === undefined ? new Undefined(reason) : value, false);
  }
}
