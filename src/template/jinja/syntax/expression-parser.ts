// Parses expressions, by precedence climbing.
import { syntaxError, unsupported } from "../errors.ts";
import type { Operator } from "../python/arithmetic.ts";
import type { Application, CallArguments, Comparison, Expression } from "./ast.ts";
import type { TokenStream } from "./tokens.ts";

export const CONSTANTS: ReadonlyMap<string, boolean | null> = new Map([
  ["true", true],
  ["True", true],
  ["false", false],
  ["False", false],
  ["none", null],
  ["None", null],
]);
/** A higher level binds more tightly. Every operator groups from the left, even `**`. */
const LEVEL = { or: 1, and: 2, not: 3, comparison: 4, sum: 5, concat: 6, product: 7, power: 8 };
const OPERATOR_LEVELS: ReadonlyMap<string, number> = new Map([
  ["or", LEVEL.or],
  ["and", LEVEL.and],
  ...["==", "!=", "<", "<=", ">", ">=", "in"].map((word) => [word, LEVEL.comparison] as const),
  ...["+", "-"].map((word) => [word, LEVEL.sum] as const),
  ["~", LEVEL.concat],
  ...["*", "/", "//", "%"].map((word) => [word, LEVEL.product] as const),
  ["**", LEVEL.power],
]);
const MAX_NUMBER_LENGTH = 4300;

export class ExpressionParser {
  constructor(private readonly tokens: TokenStream) {}

  /** An expression, or several with commas between them and no parentheses around them. */
  tuple(parseItem: () => Expression = () => this.expression()): Expression {
    const { offset } = this.tokens.current;
    const first = parseItem();
    if (!this.tokens.is(",")) return first;
    const items = [first];
    while (this.tokens.skip(",") && !this.isAtTupleEnd()) items.push(parseItem());
    return { kind: "tuple", items, offset };
  }

  isAtTupleEnd(): boolean {
    return this.tokens.isAt("variableEnd") || this.tokens.isAt("blockEnd") || this.tokens.is(")");
  }

  expression(): Expression {
    return this.tokens.nested(() => {
      let value = this.or();
      while (this.tokens.skip("if")) {
        const test = this.or();
        const otherwise = this.tokens.skip("else") ? this.expression() : undefined;
        value = { kind: "conditional", test, value, otherwise, offset: value.offset };
      }
      return value;
    });
  }

  /** An expression without an inline `if`. */
  or(): Expression {
    return this.binary(LEVEL.or);
  }

  /** The level of the operator at the current token, or 0 if there is none. */
  private operatorLevel(): number {
    const { tokens } = this;
    if (!tokens.isAt("name") && !tokens.isAt("operator")) return 0;
    if (tokens.is("not") && tokens.is("in", tokens.peek())) return LEVEL.comparison;
    return OPERATOR_LEVELS.get(tokens.current.text) ?? 0;
  }

  /** An expression whose operators have at least this level. */
  private binary(lowest: number): Expression {
    const { tokens } = this;
    const { offset } = tokens.current;
    let left: Expression =
      lowest <= LEVEL.not && tokens.skip("not")
        ? { kind: "not", value: tokens.nested(() => this.binary(LEVEL.not)), offset }
        : this.filtered(this.unary());
    for (let level = this.operatorLevel(); level >= lowest; level = this.operatorLevel()) {
      if (level === LEVEL.comparison) left = this.comparisons(left);
      else if (level === LEVEL.concat) left = this.concatenation(left);
      else {
        const { text, offset: at } = tokens.next();
        const right = this.binary(level + 1);
        left =
          text === "and" || text === "or"
            ? { kind: text, left, right, offset }
            : { kind: "arithmetic", operator: text as Operator, left, right, offset: at };
      }
    }
    return left;
  }

  private comparisons(first: Expression): Expression {
    const rest: [Comparison, Expression][] = [];
    while (this.operatorLevel() === LEVEL.comparison) {
      const operator = (this.tokens.skip("not") ? "not " : "") + this.tokens.next().text;
      rest.push([operator as Comparison, this.binary(LEVEL.sum)]);
    }
    return { kind: "compare", first, rest, offset: first.offset };
  }

  private concatenation(first: Expression): Expression {
    const items = [first];
    while (this.tokens.skip("~")) items.push(this.binary(LEVEL.product));
    return { kind: "concat", items, offset: first.offset };
  }

  private filtered(start: Expression): Expression {
    for (let value = start; ; ) {
      const { offset } = this.tokens.current;
      if (this.tokens.skip("|")) value = { kind: "filter", value, ...this.application() };
      else if (this.tokens.skip("is")) value = this.test(value);
      else if (this.tokens.is("(")) value = { kind: "call", value, args: this.args(), offset };
      else return value;
    }
  }

  application(): Application {
    const { offset } = this.tokens.current;
    let name = this.tokens.expectName();
    while (this.tokens.skip(".")) name += `.${this.tokens.expectName()}`;
    const args = this.tokens.is("(") ? this.args() : { positional: [], keywords: [] };
    return { name, args, offset };
  }

  private test(value: Expression): Expression {
    const { tokens } = this;
    const isNegated = tokens.skip("not");
    const test: Expression = { kind: "test", value, ...this.application() };
    // One argument may follow without parentheses: `n is divisibleby 3`.
    const startsValue =
      ["name", "string", "integer", "float"].includes(tokens.current.type) ||
      tokens.is("[") ||
      tokens.is("{");
    const isOperator = ["else", "or", "and"].some((word) => tokens.is(word));
    if (startsValue && !isOperator && !tokens.is(")", tokens.peek(-1))) {
      if (tokens.is("is")) syntaxError("tests cannot be chained", tokens.current.offset);
      test.args.positional.push(this.postfix(this.primary()));
    }
    return isNegated ? { kind: "not", value: test, offset: test.offset } : test;
  }

  private unary(): Expression {
    const { offset } = this.tokens.current;
    const kind = this.tokens.skip("-") ? "negative" : this.tokens.skip("+") && "positive";
    if (!kind) return this.postfix(this.primary());
    return { kind, value: this.tokens.nested(() => this.unary()), offset };
  }

  private postfix(start: Expression): Expression {
    const { tokens } = this;
    const { offset } = start;
    for (let value = start; ; ) {
      if (tokens.is("(")) value = { kind: "call", value, args: this.args(), offset };
      else if (tokens.skip("[")) value = this.subscript(value);
      else if (!tokens.skip(".")) return value;
      else if (tokens.isAt("integer")) value = { kind: "item", value, key: this.primary(), offset };
      else value = { kind: "attribute", value, name: tokens.expectName(), offset };
    }
  }

  private subscript(value: Expression): Expression {
    const { tokens } = this;
    const { offset } = value;
    const bound = (): Expression | undefined =>
      tokens.is(":") || tokens.is("]") ? undefined : this.expression();
    const bounds = [bound()];
    while (bounds.length < 3 && tokens.skip(":")) bounds.push(bound());
    const items = bounds.length === 1 ? bounds.filter((item) => item !== undefined) : undefined;
    while (items && tokens.skip(",")) items.push(this.expression());
    tokens.expect("]");
    if (!items) return { kind: "slice", value, bounds, offset };
    const key = (items.length === 1 && items[0]) || { kind: "tuple", items, offset };
    return { kind: "item", value, key, offset };
  }

  private args(): CallArguments {
    const { tokens } = this;
    const args: CallArguments = { positional: [], keywords: [] };
    tokens.expect("(");
    this.separated(")", () => {
      const { offset, text } = tokens.current;
      const refuseIf = (isWrong: unknown): void => {
        if (isWrong) syntaxError("this argument is repeated or out of order", offset);
      };
      refuseIf(args.spreadKeywords);
      if (tokens.skip("**")) {
        args.spreadKeywords = this.expression();
      } else if (tokens.skip("*")) {
        refuseIf(args.spread);
        args.spread = this.expression();
      } else if (tokens.isAt("name") && tokens.is("=", tokens.peek())) {
        refuseIf(args.keywords.some(([name]) => name === text));
        const name = tokens.expectName();
        tokens.expect("=");
        args.keywords.push([name, this.expression()]);
      } else {
        refuseIf(args.spread || args.keywords.length > 0);
        args.positional.push(this.expression());
      }
    });
    return args;
  }

  /** Items with commas between them, and perhaps after the last, up to and including `closer`. */
  private separated<T>(closer: string, parseItem: () => T): T[] {
    const items: T[] = [];
    while (!this.tokens.skip(closer)) {
      items.push(parseItem());
      if (!this.tokens.is(closer) && !this.tokens.skip(",")) this.tokens.expect(closer);
    }
    return items;
  }

  private primary(): Expression {
    const { tokens } = this;
    const { type, text, offset } = tokens.current;
    if (type === "name") {
      const value = CONSTANTS.get(tokens.next().text);
      if (value === undefined) return { kind: "name", name: text, offset };
      return { kind: "constant", value, offset };
    }
    if (type === "string") {
      let value = "";
      while (tokens.isAt("string")) value += tokens.next().text;
      return { kind: "constant", value, offset };
    }
    if (type === "integer" || type === "float") {
      if (text.length > MAX_NUMBER_LENGTH) unsupported("a number with this many digits", offset);
      const digits = tokens.next().text.replaceAll("_", "");
      return {
        kind: "constant",
        value: type === "float" ? Number(digits) : BigInt(digits),
        offset,
      };
    }
    if (tokens.skip("[")) {
      return { kind: "list", items: this.separated("]", () => this.expression()), offset };
    }
    if (tokens.skip("{")) {
      return { kind: "dict", entries: this.separated("}", () => this.entry()), offset };
    }
    if (!tokens.skip("(")) tokens.unexpected("an expression");
    const inner: Expression = tokens.is(")") ? { kind: "tuple", items: [], offset } : this.tuple();
    tokens.expect(")");
    return inner;
  }

  private entry(): [Expression, Expression] {
    const key = this.expression();
    this.tokens.expect(":");
    return [key, this.expression()];
  }
}
