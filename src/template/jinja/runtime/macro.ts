// Macros, and the bodies of call blocks.
import { raise } from "../errors.ts";
import { Dict } from "../python/dict.ts";
import { repr } from "../python/print.ts";
import { type Arguments, PyObject, Tuple, Undefined, type Value } from "../python/values.ts";
import type { MacroDefinition } from "../syntax/ast.ts";
import { evaluate } from "./evaluate.ts";
import { type Execute, nestedCall, Output } from "./output.ts";
import type { Scope } from "./scope.ts";

export class Macro extends PyObject {
  readonly typeName = "Macro";

  /** The body of a call block has no name. */
  constructor(
    private readonly name: string | null,
    private readonly definition: MacroDefinition,
    private readonly closure: Scope,
    private readonly execute: Execute,
  ) {
    super();
  }

  private hasParameter(wanted: string): boolean {
    return this.definition.parameters.some(({ name }) => name === wanted);
  }

  /** A macro accepts a caller, extra arguments or extra keywords only if its body reads them. */
  private accepts(special: "caller" | "varargs" | "kwargs"): boolean {
    return this.definition.body.specials?.has(special) === true && !this.hasParameter(special);
  }

  override attribute(name: string): Value | undefined {
    if (name === "name") return this.name;
    if (name === "arguments") return new Tuple(this.definition.parameters.map((each) => each.name));
    if (name === "catch_kwargs") return this.accepts("kwargs");
    if (name === "catch_varargs") return this.accepts("varargs");
    if (name === "caller") return this.definition.body.specials?.has("caller") === true;
    return name === "explicit_caller" ? this.hasParameter("caller") : undefined;
  }

  override call(args: Arguments): Value {
    return nestedCall(() => {
      const output = new Output(true);
      this.execute(this.definition.body.statements, this.bind(args), output);
      return output.text;
    });
  }

  private bind({ positional, keywords }: Arguments): Scope {
    const { parameters, body } = this.definition;
    const label = `the macro ${this.name ?? "caller"}`;
    const scope = this.closure.capturing(body);
    const unused = new Map(keywords);
    const take = (name: string): Value | undefined => {
      const value = unused.get(name);
      unused.delete(name);
      return value;
    };
    for (const [index, { name }] of parameters.entries()) {
      scope.variables.set(name, index < positional.length ? positional[index] : take(name));
    }
    if (this.accepts("caller")) {
      scope.set("caller", take("caller") ?? new Undefined(`${label} was not used in a call block`));
    }
    if (this.accepts("kwargs")) scope.set("kwargs", new Dict(unused));
    else for (const name of unused.keys()) raise(`${label} does not take the argument '${name}'`);
    if (this.accepts("varargs")) {
      scope.set("varargs", new Tuple(positional.slice(parameters.length)));
    } else if (positional.length > parameters.length) {
      raise(`${label} takes at most ${parameters.length} arguments, but got ${positional.length}`);
    }
    for (const { name, fallback } of parameters) {
      if (scope.variables.get(name) !== undefined) continue;
      const reason = `${label} was called without its argument '${name}'`;
      scope.set(name, fallback ? evaluate(fallback, scope) : new Undefined(reason));
    }
    return scope;
  }

  override repr(): string {
    return `<Macro ${this.name === null ? "anonymous" : repr(this.name)}>`;
  }
}
