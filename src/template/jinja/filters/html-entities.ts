// The common HTML entities. The full list has over 2,000 names, so any other is an error.
import { replaceMatches } from "../budget.ts";
import { unsupported } from "../errors.ts";
import { table } from "../python/arguments.ts";

export const ENTITIES = table({
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  nbsp: "\u00a0",
  copy: "©",
  reg: "®",
  trade: "™",
  ndash: "–",
  mdash: "—",
  hellip: "…",
  laquo: "«",
  raquo: "»",
  euro: "€",
});

/** The character of a reference such as `&#233;` or `&#xe9;`, given as "233" or "xe9". */
export function numberedCharacter(digits: string): string {
  const code = Number(`0${digits}`);
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : "\0";
  // HTML replaces or drops these.
  const isIrregular = /(?![\t\n\r])[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u.test(character);
  return isIrregular ? unsupported(`the character reference &#${digits};`) : character;
}

/** Python's `html.unescape`. */
export function decodeEntities(text: string): string {
  const reference = /&(?:#(\d+|[xX][\da-fA-F]+);?|([a-zA-Z][a-zA-Z\d]+)(;?))/g;
  return replaceMatches(text, reference, ([whole, digits, name = "", semicolon]) => {
    if (digits !== undefined) return numberedCharacter(digits);
    const character = name === "apos" ? "'" : ENTITIES.get(name);
    return (semicolon && character) || unsupported(`decoding ${whole}`);
  });
}
