// The state of a render: variables, blocks, and what the environment provides.
import { quoted } from "../../../base/format.ts";
import { type TemplateSource, unsupported } from "../errors.ts";
import type { Filter, FilterHost } from "../filters/host.ts";
import { type Builtin, Undefined, type Value } from "../python/values.ts";
import type { Analysis } from "../syntax/analysis.ts";
import type { Body } from "../syntax/ast.ts";

export interface Template extends Analysis {
  readonly source: TemplateSource;
  readonly body: Body;
}

export interface Host extends FilterHost {
  readonly globals: ReadonlyMap<string, Value>;
  readonly now: Builtin;
  /** Templates that were imported without context. Jinja runs each of them once. */
  readonly modules: Map<Template, Value>;
  load(name: string): Template | undefined;
  lookUp(kind: "filter" | "test", name: string): Filter;
}

/** What a template shares with its blocks and with the templates that it extends. */
export class Context {
  /** What was assigned at the top level. */
  readonly assigned = new Map<string, Value>();
  /** Those of them that an importer sees. */
  readonly exported = new Set<string>();

  /** `blocks` has, for each name, the templates that define it, the most derived first. */
  constructor(
    readonly host: Host,
    readonly given: ReadonlyMap<string, Value>,
    readonly blocks = new Map<string, Template[]>(),
  ) {}

  get(name: string): Value | undefined {
    if (this.assigned.has(name)) return this.assigned.get(name);
    return this.given.has(name) ? this.given.get(name) : this.host.globals.get(name);
  }
}

export function unknownVariable(name: string): Undefined {
  return new Undefined(`unknown variable ${quoted(name)}`);
}

export class Scope {
  /** `undefined` hides an outer value until the name is assigned. */
  readonly variables = new Map<string, Value | undefined>();
  isTopLevel = false;
  /** Jinja discards the variables of a finished tag, even if a macro that uses them lives on. */
  hasEnded = false;
  /** Set by `extends`, after which the template's own text is not output. */
  extended: Template | undefined;

  constructor(
    readonly context: Context,
    readonly source: TemplateSource,
    private readonly body?: Body,
    private readonly parent?: Scope,
  ) {
    this.reset();
  }

  /** Each round of a loop starts without the variables of the last one. */
  reset(): void {
    if (this.variables.size > 0) this.variables.clear();
    for (const name of this.body?.unset ?? []) this.variables.set(name, undefined);
  }

  /** The scope of a loop, `with` or `filter`. */
  inner(body?: Body): Scope {
    const scope = this.capturing(body);
    scope.extended = this.extended;
    return scope;
  }

  /** The scope of a macro or a `set` block, which has output even after `extends`. */
  capturing(body?: Body): Scope {
    return new Scope(this.context, this.source, body, this);
  }

  get(name: string): Value {
    let scope: Scope | undefined = this;
    while (scope && !scope.variables.has(name)) scope = scope.parent;
    if (scope?.hasEnded) unsupported(`using ${quoted(name)} after the end of the tag that set it`);
    const value = scope ? scope.variables.get(name) : this.context.get(name);
    return value === undefined ? unknownVariable(name) : value;
  }

  set(name: string, value: Value, isExported = true): void {
    this.variables.set(name, value);
    if (!this.isTopLevel) return;
    this.context.assigned.set(name, value);
    if (isExported && !name.startsWith("_")) this.context.exported.add(name);
    else this.context.exported.delete(name);
  }

  /** Every variable that is visible here, to pass to another template. */
  snapshot(): Map<string, Value> {
    const all =
      this.parent?.snapshot() ?? new Map([...this.context.given, ...this.context.assigned]);
    for (const [name, value] of this.variables) if (value !== undefined) all.set(name, value);
    return all;
  }
}
