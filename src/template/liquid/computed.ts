// A computed value is text. If it spells a boolean or a number, conditions also treat it as one,
// so that `{% if x %}`, `x == true` and `x == 'true'` all agree.
import { CaseTag, type Context, Drop, toValue } from "liquidjs";
import type { Scope } from "../scope.ts";

type Literal = boolean | number;

class ComputedText extends Drop {
  readonly #text: string;
  readonly #literal: Literal;

  constructor(text: string, literal: Literal) {
    super();
    this.#text = text;
    this.#literal = literal;
  }

  /** Decides truth. It prints as the text does. */
  override valueOf(): Literal {
    return this.#literal;
  }

  /** Properties such as `size` are those of the text. */
  toLiquid(): string {
    return this.#text;
  }

  // LiquidJS calls these five for its comparison operators.
  equals = (other: unknown): boolean => this.#compare(other, (a, b) => a === b);
  gt = (other: unknown): boolean => this.#compare(other, (a, b) => a > b);
  geq = (other: unknown): boolean => this.#compare(other, (a, b) => a >= b);
  lt = (other: unknown): boolean => this.#compare(other, (a, b) => a < b);
  leq = (other: unknown): boolean => this.#compare(other, (a, b) => a <= b);

  #compare(other: unknown, holds: (a: Literal | string, b: Literal | string) => boolean): boolean {
    const value = toValue(other) as Literal | string;
    return holds(typeof value === "string" ? this.#text : this.#literal, value);
  }
}

/** Filters and `contains` get the text. */
export function plainValue(value: unknown): unknown {
  return value instanceof ComputedText ? value.toLiquid() : value;
}

/** A number counts only in its shortest spelling, so `007` and `3.10` stay plain text. */
function literalOf(text: string): Literal | undefined {
  if (text === "true" || text === "false") return text === "true";
  const number = Number(text);
  return Number.isFinite(number) && String(number) === text ? number : undefined;
}

/** The scope's variables as Liquid sees them. Reading one still counts as a read of the scope. */
export function globalsOf(scope: Scope): Record<string, unknown> {
  let globals = scope.variables;
  for (const [name, text] of scope.computed) {
    const literal = literalOf(text);
    if (literal === undefined) continue;
    if (globals === scope.variables) {
      globals = Object.create(null, Object.getOwnPropertyDescriptors(globals));
    }
    const get = (): ComputedText => new ComputedText(scope.variables[name] as string, literal);
    Object.defineProperty(globals, name, { get });
  }
  return globals;
}

/** LiquidJS's `case` compares with its subject's `valueOf()`, which would lose the text. */
export class ComputedCaseTag extends CaseTag {
  constructor(...args: ConstructorParameters<typeof CaseTag>) {
    super(...args);
    const subject = this.value;
    this.value = Object.assign(Object.create(subject), {
      *value(context: Context, isLenient: boolean): Generator<unknown, unknown, unknown> {
        const value = yield subject.value(context, isLenient);
        return value instanceof ComputedText ? new Boxed(value) : value;
      },
    });
  }
}

class Boxed extends Drop {
  constructor(private readonly content: ComputedText) {
    super();
  }

  override valueOf(): ComputedText {
    return this.content;
  }
}
