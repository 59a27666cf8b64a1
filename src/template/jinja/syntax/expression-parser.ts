// Parses expressions. The methods go from the loosest operator to the tightest.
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
const COMPARISONS: readonly Comparison[] = ["==", "!=", "<", "<=", ">", ">=", "in"];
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
    return this.logical("or", () => this.logical("and", () => this.not()));
  }

  private logical(kind: "and" | "or", parseOperand: () => Expression): Expression {
    let left = parseOperand();
    while (this.tokens.skip(kind))
      left = { kind, left, right: parseOperand(), offset: left.offset };
    return left;
  }

  private not(): Expression {
    const { offset } = this.tokens.current;
    if (!this.tokens.skip("not")) return this.comparison();
    return { kind: "not", value: this.tokens.nested(() => this.not()), offset };
  }

  private comparison(): Expression {
    const { tokens } = this;
    const first = this.sum();
    const rest: [Comparison, Expression][] = [];
    for (;;) {
      const isNotIn = tokens.is("not") && tokens.is("in", tokens.peek()) && tokens.skip("not");
      const operator = COMPARISONS.find((word) => tokens.skip(word));
      if (!operator) break;
      rest.push([isNotIn ? "not in" : operator, this.sum()]);
    }
    return rest.length === 0 ? first : { kind: "compare", first, rest, offset: first.offset };
  }

  private sum(): Expression {
    return this.arithmetic(["+", "-"], () => {
      const first = this.product();
      const items = [first];
      while (this.tokens.skip("~")) items.push(this.product());
      return items.length === 1 ? first : { kind: "concat", items, offset: first.offset };
    });
  }

  private product(): Expression {
    // Unlike Python's, Jinja's ** groups from the left and binds less tightly than a minus sign.
    const power = (): Expression => this.arithmetic(["**"], () => this.filtered(this.unary()));
    return this.arithmetic(["*", "/", "//", "%"], power);
  }

  private arithmetic(operators: readonly Operator[], parseOperand: () => Expression): Expression {
    let left = parseOperand();
    for (;;) {
      const { offset } = this.tokens.current;
      const operator = operators.find((word) => this.tokens.skip(word));
      if (!operator) return left;
      left = { kind: "arithmetic", operator, left, right: parseOperand(), offset };
    }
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
      if (text.length > MAX_NUMBER_LENGTH) unsupported("so long a number", offset);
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
