// The `loop` variable. It reads ahead only when asked to, as Jinja's does.
import { checkItems, step } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import { bind } from "../python/arguments.ts";
import { equals } from "../python/compare.ts";
import { tryLength } from "../python/sequences.ts";
import {
  type Arguments,
  Builtin,
  PyObject,
  Tuple,
  Undefined,
  type Value,
} from "../python/values.ts";

export class Loop extends PyObject {
  readonly typeName = "LoopContext";
  private index = -1;
  private previous: Value | undefined;
  private current: Value | undefined;
  /** The item after the current one, once it has been read. */
  private following: Value | undefined;
  private total: number | undefined;
  private lastChanged: Value = null;

  /** `sequence` is what the items come from, unless they are filtered. */
  constructor(
    private items: Iterator<Value>,
    private readonly sequence: Value,
    private readonly depth: number,
    private readonly recurse: ((items: Value) => string) | undefined,
  ) {
    super();
  }

  /** Moves to the next item and returns it. */
  advance(): Value | undefined {
    const item = this.peek();
    if (item === undefined) return undefined;
    this.previous = this.current;
    this.current = item;
    this.following = undefined;
    this.index++;
    return item;
  }

  private peek(): Value | undefined {
    if (this.following === undefined) this.following = this.items.next().value;
    return this.following;
  }

  override length(): number {
    this.total ??= tryLength(this.sequence);
    if (this.total !== undefined) return this.total;
    const rest: Value[] = [];
    for (let next = this.items.next(); !next.done; next = this.items.next()) {
      step();
      checkItems(rest.push(next.value));
    }
    this.items = rest.values();
    this.total = this.index + 1 + rest.length + (this.following === undefined ? 0 : 1);
    return this.total;
  }

  override attribute(name: string): Value | undefined {
    switch (name) {
      case "index":
        return BigInt(this.index + 1);
      case "index0":
        return BigInt(this.index);
      case "revindex":
        return BigInt(this.length() - this.index);
      case "revindex0":
        return BigInt(this.length() - this.index - 1);
      case "length":
        return BigInt(this.length());
      case "depth":
        return BigInt(this.depth + 1);
      case "depth0":
        return BigInt(this.depth);
      case "first":
        return this.index === 0;
      case "last":
        return this.peek() === undefined;
      case "previtem":
        return orUndefined(this.previous, "there is no previous item");
      case "nextitem":
        return orUndefined(this.peek(), "there is no next item");
      case "cycle":
        return variadic((items) =>
          items.length > 0 ? (items[this.index % items.length] ?? null) : raise("nothing to cycle"),
        );
      case "changed":
        return variadic((items) => {
          const isChanged = !equals(this.lastChanged, new Tuple(items));
          if (isChanged) this.lastChanged = new Tuple(items);
          return isChanged;
        });
    }
    return undefined;
  }

  override call(args: Arguments): Value {
    if (!this.recurse)
      raise("only a recursive loop can be called", "Add recursive to the for tag.");
    return this.recurse(bind("iterable", args)[0] ?? null);
  }

  override iterate(): never {
    return unsupported("looping over the loop variable");
  }

  override repr(): string {
    return `<LoopContext ${this.index + 1}/${this.length()}>`;
  }
}

function orUndefined(value: Value | undefined, reason: string): Value {
  return value === undefined ? new Undefined(reason) : value;
}

export function variadic(run: (items: readonly Value[]) => Value): Builtin {
  return new Builtin(({ positional, keywords }) => {
    bind("", { positional: [], keywords });
    return run(positional);
  });
}
