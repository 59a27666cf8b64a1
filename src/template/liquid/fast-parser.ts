// A parser for rendering many files. Most of a template is text and outputs, and the same few
// outputs occur again and again, so each distinct output is parsed only once.
import {
  type Context,
  type Emitter,
  type Liquid,
  Output,
  Parser,
  type Template,
  type TopLevelToken,
  TypeGuards,
  type Value,
} from "liquidjs";
import { checkTime } from "../limits/budget.ts";
import { evaluate } from "./guards.ts";

/** A parsed output keeps the whole text of its file in memory. */
const MAX_CACHED_OUTPUTS = 1000;

type Part = string | Value;
type Parsed = ReturnType<Parser["parseToken"]>;

/** The text and outputs between two tags. LiquidJS would start a generator for each of them. */
class TextRun implements Template {
  constructor(
    readonly token: TopLevelToken,
    private readonly parts: readonly Part[],
  ) {}

  render(context: Context, emitter: Emitter): void {
    for (const part of this.parts) {
      const value = typeof part === "string" ? part : evaluate(part.value(context, false));
      if (typeof value === "object") checkTime();
      emitter.write(value);
    }
  }
}

/** Its templates render as LiquidJS's do, but their errors can point at another use of an output. */
class FastParser extends Parser {
  private readonly outputs = new Map<string, Value>();

  constructor(private readonly engine: Liquid) {
    super(engine);
  }

  /** Tags call this for the name of a partial, and look at the type of the result. */
  override parse(text: string, file?: string): Template[] {
    return this.engine.parse(text, file);
  }

  override parseToken(token: TopLevelToken, rest: TopLevelToken[]): Parsed {
    if (TypeGuards.isTagToken(token)) return super.parseToken(token, rest);
    const parts = [this.partOf(token)];
    while (rest.length > 0 && !TypeGuards.isTagToken(rest[0]))
      parts.push(this.partOf(rest.shift() as TopLevelToken));
    return new TextRun(token, parts) as Template as Parsed;
  }

  private partOf(token: TopLevelToken): Part {
    if (TypeGuards.isHTMLToken(token)) return token.getContent();
    const output = token as ConstructorParameters<typeof Output>[0];
    const { content } = output;
    let value = this.outputs.get(content);
    if (!value) {
      if (this.outputs.size >= MAX_CACHED_OUTPUTS) this.outputs.clear();
      value = new Output(output, this.engine).value;
      this.outputs.set(content, value);
    }
    return value;
  }
}

const parsers = new WeakMap<Liquid, FastParser>();

export function fastParserFor(liquid: Liquid): FastParser {
  const parser = parsers.get(liquid) ?? new FastParser(liquid);
  parsers.set(liquid, parser);
  return parser;
}
