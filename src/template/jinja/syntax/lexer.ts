// Splits a template into tokens. Comments, raw blocks and whitespace control end here.
import { quoted } from "../../../base/format.ts";
import { step } from "../budget.ts";
import { syntaxError, unsupported } from "../errors.ts";
import { isSpace, SPACE, strip } from "../python/text.ts";
import type { SyntaxSettings } from "./settings.ts";
import { decodeString, endOfString } from "./string-literals.ts";
import { type Token, TokenStream, type TokenType } from "./tokens.ts";

const SPACES = `[${SPACE}]*`;
const DIGITS = "\\d+(?:_\\d+)*";
const WORDS: readonly { type: TokenType; pattern: RegExp }[] = [
  { type: "name", pattern: /[A-Za-z_]\w*(?![\w\x80-\uffff])/y },
  { type: "operator", pattern: /\/\/|\*\*|[=!<>]=|[-+/*%~[\](){}<>=.:|,;]/y },
  {
    type: "float",
    pattern: new RegExp(`(?<!\\.)${DIGITS}(?:(?:\\.${DIGITS})?e[+-]?${DIGITS}|\\.${DIGITS})`, "iy"),
  },
  {
    type: "integer",
    pattern: /0b(?:_?[01])+|0o(?:_?[0-7])+|0x(?:_?[\da-f])+|[1-9](?:_?\d)*|0(?:_?0)*/iy,
  },
  { type: "name", pattern: /[\p{XID_Start}_]\p{XID_Continue}*/uy },
];

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Where a match at `offset` ends, or -1. This allocates nothing, unlike `matchAt`. */
function endOfMatch(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

export class Lexer {
  /** Captures the delimiter and its `-` or `+`. */
  private readonly tagStart: RegExp;
  private readonly rawStart: RegExp;
  private readonly rawEnd: RegExp;
  private readonly commentEnd: RegExp;
  private readonly blockEnd: RegExp;
  private readonly variableEnd: RegExp;

  constructor(private readonly settings: SyntaxSettings) {
    const { block_start_string, variable_start_string, comment_start_string } = settings;
    const starts = [block_start_string, variable_start_string, comment_start_string]
      .sort((left, right) => right.length - left.length)
      .map((start) => RegExp.escape(start));
    const closing = (delimiter: string, suffix: string): string =>
      `-${RegExp.escape(delimiter)}${SPACES}|${RegExp.escape(delimiter)}${suffix}`;
    const trimming = (delimiter: string): string =>
      `\\+${RegExp.escape(delimiter)}|${closing(delimiter, settings.trim_blocks ? "\\n?" : "")}`;
    const tag = (name: string, end: string): string =>
      `${RegExp.escape(block_start_string)}([-+]?)${SPACES}${name}${SPACES}(?:${end})`;
    this.tagStart = new RegExp(`(${starts.join("|")})([-+]?)`, "g");
    this.rawStart = new RegExp(tag("raw", closing(settings.block_end_string, "")), "y");
    this.rawEnd = new RegExp(tag("endraw", trimming(settings.block_end_string)), "g");
    this.commentEnd = new RegExp(trimming(settings.comment_end_string), "g");
    this.blockEnd = new RegExp(trimming(settings.block_end_string), "y");
    this.variableEnd = new RegExp(closing(settings.variable_end_string, ""), "y");
  }

  /** The text that offsets refer to. It has the same lines and columns as the original. */
  normalize(source: string): string {
    const text = source.includes("\r") ? source.replace(/\r\n?/g, "\n") : source;
    return !this.settings.keep_trailing_newline && text.endsWith("\n") ? text.slice(0, -1) : text;
  }

  tokenize(text: string): TokenStream {
    const tokens: Token[] = [];
    let offset = 0;
    const addData = (end: number, sign = "+", isVariable = false): void => {
      const data = this.withNewlines(this.dataBeforeTag(text, offset, end, sign, isVariable));
      if (data !== "") tokens.push({ type: "data", text: data, offset });
    };
    for (
      let tag = matchAt(this.tagStart, text, 0);
      tag;
      tag = matchAt(this.tagStart, text, offset)
    ) {
      step();
      const [opening, delimiter, sign] = tag;
      const raw = matchAt(this.rawStart, text, tag.index);
      const isVariable = !raw && delimiter === this.settings.variable_start_string;
      addData(tag.index, raw ? raw[1] : sign, isVariable);
      offset = tag.index + (raw?.[0] ?? opening).length;
      if (raw) {
        const end = matchAt(this.rawEnd, text, offset);
        // Jinja accepts the start of a raw block or a comment as the very last thing in a file.
        if (offset === text.length) break;
        if (!end) return syntaxError("the raw block is never closed with endraw", tag.index);
        addData(end.index, end[1]);
        offset = end.index + end[0].length;
      } else if (delimiter === this.settings.comment_start_string && !isVariable) {
        const end = matchAt(this.commentEnd, text, offset);
        if (offset === text.length) break;
        if (!end) return syntaxError("the comment is never closed", tag.index);
        offset = end.index + end[0].length;
      } else {
        const type = isVariable ? "variableStart" : "blockStart";
        tokens.push({ type, text: opening, offset: tag.index });
        offset = this.readTag(text, offset, isVariable, tokens);
      }
    }
    addData(text.length);
    return new TokenStream(tokens, text.length);
  }

  private withNewlines(text: string): string {
    const { newline_sequence } = this.settings;
    return newline_sequence === "\n" ? text : text.replaceAll("\n", newline_sequence);
  }

  private dataBeforeTag(
    text: string,
    start: number,
    end: number,
    sign: string,
    isVariable: boolean,
  ): string {
    const data = text.slice(start, end);
    if (sign === "-") return strip(data, "right");
    if (sign === "+" || isVariable || !this.settings.lstrip_blocks) return data;
    const lineStart = data.lastIndexOf("\n") + 1;
    const startsLine = lineStart > 0 || start === 0 || text[start - 1] === "\n";
    return startsLine && strip(data.slice(lineStart)) === "" ? data.slice(0, lineStart) : data;
  }

  /** Adds the tokens inside one tag, and returns the offset after it. */
  private readTag(text: string, start: number, isVariable: boolean, tokens: Token[]): number {
    const closers: string[] = [];
    const { variable_end_string, block_end_string } = this.settings;
    const endStarts = `-+${(isVariable ? variable_end_string : block_end_string).charAt(0)}`;
    let offset = start;
    while (offset < text.length) {
      step();
      const character = text.charAt(offset);
      const mayEnd = closers.length === 0 && endStarts.includes(character);
      const end = mayEnd
        ? endOfMatch(isVariable ? this.variableEnd : this.blockEnd, text, offset)
        : -1;
      if (end !== -1) {
        const type = isVariable ? "variableEnd" : "blockEnd";
        tokens.push({ type, text: isVariable ? variable_end_string : block_end_string, offset });
        return end;
      }
      if (isSpace(character)) {
        offset++;
      } else if (character === '"' || character === "'") {
        const after = endOfString(text, offset);
        const body = this.withNewlines(text.slice(offset + 1, after - 1));
        tokens.push({ type: "string", text: decodeString(body, offset), offset });
        offset = after;
      } else {
        const token = readWord(text, offset);
        if (token.type === "operator") trackBrackets(token, closers);
        tokens.push(token);
        offset += token.text.length;
      }
    }
    return offset;
  }
}

function readWord(text: string, offset: number): Token {
  for (const { type, pattern } of WORDS) {
    const end = endOfMatch(pattern, text, offset);
    if (end === -1) continue;
    const word = text.slice(offset, end);
    // Python would treat it as the same variable as its normalized form, but not as the same key.
    if (pattern.unicode && word !== word.normalize("NFKC")) unsupported(`the name ${word}`, offset);
    return { type, text: word, offset };
  }
  const character = String.fromCodePoint(text.codePointAt(offset) ?? 0);
  return syntaxError(`unexpected character ${quoted(character)}`, offset);
}

/** A tag cannot end while a bracket is open, so `{{ {"a": {"b": 1}} }}` works. */
function trackBrackets({ text, offset }: Token, closers: string[]): void {
  const opened = "([{".indexOf(text);
  if (opened !== -1) closers.push(")]}".charAt(opened));
  if (!")]}".includes(text)) return;
  const expected = closers.pop();
  if (expected === text) return;
  syntaxError(`unexpected ${quoted(text)}${expected ? ` before ${quoted(expected)}` : ""}`, offset);
}
