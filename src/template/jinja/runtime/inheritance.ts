// Runs a whole template: `extends`, blocks, `self` and `super`.
import { quoted } from "../../../base/format.ts";
import { raise } from "../errors.ts";
import { bind } from "../python/arguments.ts";
import { type Arguments, PyObject, Undefined, type Value } from "../python/values.ts";
import type { Body, StatementOf } from "../syntax/ast.ts";
import { type Execute, nestedCall, Output } from "./output.ts";
import { Context, Scope, type Template } from "./scope.ts";

/** One definition of a block. `level` counts from the most derived template. */
class BlockReference extends PyObject {
  readonly typeName = "BlockReference";

  constructor(
    private readonly name: string,
    private readonly level: number,
    private readonly context: Context,
    private readonly execute: Execute,
  ) {
    super();
  }

  write(output: Output): void {
    const template = this.context.blocks.get(this.name)?.[this.level];
    const body = template?.blocks.get(this.name)?.body;
    if (!template || !body) raise(`there is no block ${quoted(this.name)}`);
    const scope = newScope(template, body, this.context, this.execute);
    if (body.specials?.has("super")) scope.set("super", this.parent());
    nestedCall(() => this.execute(body.statements, scope, output));
  }

  private parent(): Value {
    return this.context.blocks.get(this.name)?.[this.level + 1]
      ? new BlockReference(this.name, this.level + 1, this.context, this.execute)
      : new Undefined(`no parent template has a block ${quoted(this.name)}`);
  }

  override attribute(name: string): Value | undefined {
    if (name === "name") return this.name;
    return name === "super" ? this.parent() : undefined;
  }

  override call(args: Arguments): Value {
    bind("", args);
    const output = new Output();
    this.write(output);
    return output.text;
  }
}

/** `self`, whose attributes are the blocks. */
class TemplateReference extends PyObject {
  readonly typeName = "TemplateReference";

  constructor(
    private readonly context: Context,
    private readonly execute: Execute,
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    if (!this.context.blocks.has(name)) return undefined;
    return new BlockReference(name, 0, this.context, this.execute);
  }
}

function newScope(template: Template, body: Body, context: Context, execute: Execute): Scope {
  const scope = new Scope(context, template.source, body);
  if (body.specials?.has("self")) scope.set("self", new TemplateReference(context, execute));
  return scope;
}

function addBlocks(template: Template, { blocks }: Context): void {
  for (const name of template.blocks.keys())
    blocks.set(name, [...(blocks.get(name) ?? []), template]);
}

export function extend(parent: Template, scope: Scope): void {
  if (scope.extended) raise("a template can extend only one other template");
  scope.extended = parent;
  addBlocks(parent, scope.context);
}

export function runTemplate(
  template: Template,
  context: Context,
  output: Output,
  execute: Execute,
): void {
  const run = (current: Template): void => {
    const scope = newScope(current, current.body, context, execute);
    scope.isTopLevel = true;
    execute(current.body.statements, scope, output);
    const parent = scope.extended;
    if (parent) nestedCall(() => run(parent));
  };
  addBlocks(template, context);
  nestedCall(() => run(template));
}

export function runBlock(
  { name, isScoped, isRequired }: StatementOf<"block">,
  scope: Scope,
  output: Output,
  execute: Execute,
): void {
  if (scope.isTopLevel && scope.extended) return;
  const { host, blocks } = scope.context;
  if (isRequired && blocks.get(name)?.length === 1) {
    raise(`no template fills in the required block ${quoted(name)}`);
  }
  const context = isScoped ? new Context(host, scope.snapshot(), blocks) : scope.context;
  new BlockReference(name, 0, context, execute).write(output);
}
