// Finds the end of a string literal and decodes its escapes.
import { replaceMatches, step } from "../budget.ts";
import { syntaxError, unsupported } from "../errors.ts";
import { escapeNonAscii } from "../python/print.ts";

const ESCAPE = /\\(?:([0-7]{1,3})|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})|(.))/gsu;
const LETTER_ESCAPES = new Map([
  ["\n", ""],
  ["\\", "\\"],
  ["'", "'"],
  ['"', '"'],
  ["a", "\x07"],
  ["b", "\b"],
  ["f", "\f"],
  ["n", "\n"],
  ["r", "\r"],
  ["t", "\t"],
  ["v", "\v"],
]);

/** The offset after the closing quote. */
export function endOfString(text: string, start: number): number {
  for (let index = start + 1; index < text.length; index++) {
    step();
    if (text[index] === text[start]) return index + 1;
    if (text[index] === "\\") index++;
  }
  return syntaxError("the string is never closed", start);
}

export function decodeString(body: string, offset: number): string {
  if (!body.includes("\\")) return body;
  return replaceMatches(body, ESCAPE, ([whole, octal, hex, letter]) => {
    if (letter === undefined) {
      const code = octal ? Number.parseInt(octal, 8) : Number.parseInt(hex?.slice(1) ?? "", 16);
      if (code > 0x10ffff) syntaxError(`${whole} is not a Unicode character`, offset);
      if (code >= 0xd800 && code <= 0xdfff) unsupported(`the surrogate ${whole}`, offset);
      return String.fromCodePoint(code);
    }
    if (letter === "N") unsupported("a \\N{...} escape", offset);
    if ("xuU".includes(letter)) syntaxError(`the escape ${whole} lacks digits`, offset);
    // Jinja escapes the character before it decodes, so the backslash escapes that escape.
    if (letter > "\x7f") return escapeNonAscii(letter);
    return LETTER_ESCAPES.get(letter) ?? whole;
  });
}
