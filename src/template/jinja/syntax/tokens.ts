// The tokens of a template, and the cursor that the parser reads them through.
import { quoted } from "../../../base/format.ts";
import { step } from "../budget.ts";
import { JinjaError, syntaxError } from "../errors.ts";

export type TokenType =
  | "data"
  | "variableStart"
  | "variableEnd"
  | "blockStart"
  | "blockEnd"
  | "name"
  | "operator"
  | "string"
  | "integer"
  | "float"
  | "end";

export interface Token {
  readonly type: TokenType;
  /** For a string, its decoded value. */
  readonly text: string;
  readonly offset: number;
}

/** Python's own stack ends Jinja's parser before this depth. */
const MAX_NESTING = 200;

export class TokenStream {
  current: Token;
  private index = 0;
  private nesting = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly endOffset: number,
  ) {
    this.current = this.peek(0);
  }

  peek(distance = 1): Token {
    return this.tokens[this.index + distance] ?? { type: "end", text: "", offset: this.endOffset };
  }

  next(): Token {
    step();
    const token = this.current;
    this.index++;
    this.current = this.peek(0);
    return token;
  }

  isAt(type: TokenType): boolean {
    return this.current.type === type;
  }

  /** Whether a token is this name or operator. */
  is(word: string, { type, text }: Token = this.current): boolean {
    return text === word && (type === "name" || type === "operator");
  }

  skip(word: string): boolean {
    const found = this.is(word);
    if (found) this.next();
    return found;
  }

  expect(word: string): void {
    if (!this.skip(word)) this.unexpected(quoted(word));
  }

  expectName(): string {
    return this.isAt("name") ? this.next().text : this.unexpected("a name");
  }

  expectTagEnd(type: "blockEnd" | "variableEnd" = "blockEnd"): void {
    if (!this.isAt(type)) this.unexpected("the end of the tag");
    this.next();
  }

  unexpected(expected: string): never {
    const { type, text, offset } = this.current;
    const found = type === "end" ? "the end of the file" : quoted(text);
    return syntaxError(`expected ${expected}, but found ${found}`, offset);
  }

  nested<T>(parse: () => T): T {
    if (++this.nesting > MAX_NESTING) {
      const message = `the template is nested deeper than the limit of ${MAX_NESTING} levels`;
      throw new JinjaError(message, "Simplify it.", this.current.offset);
    }
    const result = parse();
    this.nesting--;
    return result;
  }
}
