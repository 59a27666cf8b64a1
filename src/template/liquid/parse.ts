import { type Liquid, Parser, type Template, Tokenizer, TypeGuards, Value } from "liquidjs";
import { checkSize } from "../limits/budget.ts";

/** Finds the end of each token with a search. LiquidJS tests each character in turn. */
export class FastTokenizer extends Tokenizer {
  override readHTMLToken(): ReturnType<Tokenizer["readHTMLToken"]> {
    // The empty delimiter matches at once, which gives an empty token to extend.
    const token = super.readHTMLToken([""]);
    const { input } = this;
    let brace = input.indexOf("{", this.p);
    while (brace !== -1 && input[brace + 1] !== "{" && input[brace + 1] !== "%")
      brace = input.indexOf("{", brace + 1);
    this.p = brace === -1 ? input.length : brace;
    token.end = this.p;
    return token;
  }

  override readToDelimiter(delimiter: string, respectQuoted = false): number {
    const found = this.input.indexOf(delimiter, this.p);
    if (found === -1 || (respectQuoted && /["']/.test(this.input.slice(this.p, found))))
      return super.readToDelimiter(delimiter, respectQuoted);
    this.p = found + delimiter.length;
    return this.p;
  }
}

export function parse(
  liquid: Liquid,
  text: string,
  file: string | undefined,
  parser: Parser = new Parser(liquid),
): Template[] {
  checkSize(text.length);
  const tokenizer = new FastTokenizer(text, liquid.options.operators, file);
  return parser.parseTokens(tokenizer.readTopLevelTokens(liquid.options));
}

/** Stricter than Liquid's `if`, which ignores extra operands such as the second in `a b`. */
export function parseCondition(liquid: Liquid, condition: string): Value {
  checkSize(condition.length);
  const tokenizer = new Tokenizer(condition, liquid.options.operators);
  const value = new Value(tokenizer.readFilteredValue(), liquid);
  tokenizer.skipBlank();
  const results = value.initial.postfix.reduce((count, token) => {
    if (!TypeGuards.isOperatorToken(token)) return count + 1;
    return token.operator === "not" ? count : count - 1;
  }, 0);
  if (!tokenizer.end() || results !== 1) throw new Error("invalid condition");
  return value;
}
