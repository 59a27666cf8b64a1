// The functions that every Jinja template has, except for the random `lipsum`.
import { raise } from "../errors.ts";
import { builtin, intArgument, table } from "../python/arguments.ts";
import { getAttribute } from "../python/attributes.ts";
import { updateDict } from "../python/collection-methods.ts";
import { Dict } from "../python/dict.ts";
import { repr } from "../python/print.ts";
import { Builtin, PyObject, Range, Tuple, type Value } from "../python/values.ts";
import { variadic } from "./loop.ts";

export class Namespace extends PyObject {
  readonly typeName = "Namespace";

  constructor(readonly attributes: Dict) {
    super();
  }

  override attribute(name: string): Value | undefined {
    return this.attributes.get(name);
  }

  override repr(): string {
    return `<Namespace ${repr(this.attributes)}>`;
  }
}

class Cycler extends PyObject {
  readonly typeName = "Cycler";
  private position = 0;

  constructor(private readonly items: readonly Value[]) {
    super();
  }

  override attribute(name: string): Value | undefined {
    const moveTo = (position: number): Value => {
      const current = this.items[this.position] ?? null;
      this.position = position % this.items.length;
      return current;
    };
    if (name === "current") return this.items[this.position];
    if (name === "items") return new Tuple(this.items);
    if (name === "pos") return BigInt(this.position);
    if (name === "next") return builtin("", () => moveTo(this.position + 1));
    if (name !== "reset") return undefined;
    return builtin("", () => {
      moveTo(0);
      return null;
    });
  }
}

export const GLOBALS = table<Value>({
  range: builtin("start stop? step? /", (first, second, stride = 1n) => {
    if (intArgument(stride) === 0n) raise("the step of a range cannot be zero");
    const [start, stop] = second === undefined ? [0n, first] : [first, second];
    return new Range(intArgument(start), intArgument(stop), intArgument(stride));
  }),
  dict: new Builtin(
    (args) => updateDict(new Dict(), args),
    table({ fromkeys: getAttribute(new Dict(), "fromkeys") }),
  ),
  namespace: new Builtin((args) => new Namespace(updateDict(new Dict(), args))),
  cycler: variadic((items) => (items.length > 0 ? new Cycler(items) : raise("nothing to cycle"))),
  joiner: builtin("sep?", (separator = ", ") => {
    let calls = 0;
    return builtin("", () => (calls++ === 0 ? "" : separator));
  }),
});
