// The changes of case that JavaScript has no method for.
import { joinMapped } from "../budget.ts";
import { unsupported } from "../errors.ts";

const CASED = /\p{Cased}/u;

function titleCaseLetter(letter: string): string {
  if (letter < "\x80") return letter.toUpperCase();
  const digraph = "ǄǅǆǇǈǉǊǋǌǱǲǳ".indexOf(letter);
  if (digraph !== -1) return "ǅǈǋǲ".charAt(Math.floor(digraph / 3));
  if (!/\p{Changes_When_Titlecased}/u.test(letter)) return letter;
  if (letter.normalize("NFD").includes("\u0345", 1)) unsupported(`the title case of ${letter}`);
  // A letter such as ß becomes several, and only the first stays a capital.
  return letter.toUpperCase().replace(/(?<=\p{Lu})\p{Lu}+/u, (rest) => rest.toLowerCase());
}

/** Maps each letter. `lower` is its lower case in this text, which for Σ depends on its neighbours. */
function mapLetters(text: string, convert: (letter: string, lower: string) => string): string {
  const lowered = text.toLowerCase();
  let offset = 0;
  return joinMapped(text, "", (letter) => {
    const start = offset;
    offset += letter.toLowerCase().length;
    return convert(letter, lowered.slice(start, offset));
  });
}

export function capitalize(text: string): string {
  const [first = ""] = text;
  return titleCaseLetter(first) + text.toLowerCase().slice(first.toLowerCase().length);
}

export function titleCase(text: string): string {
  let isInWord = false;
  return mapLetters(text, (letter, lower) => {
    const converted = isInWord ? lower : titleCaseLetter(letter);
    isInWord = CASED.test(letter);
    return converted;
  });
}

export function swapCase(text: string): string {
  return mapLetters(text, (letter, lower) => {
    if (/\p{Uppercase}/u.test(letter)) return lower;
    return /\p{Lowercase}/u.test(letter) ? letter.toUpperCase() : letter;
  });
}

export function caseFold(text: string): string {
  return joinMapped(text, "", (letter) => {
    if (/\p{Script=Cherokee}/u.test(letter)) return letter.toUpperCase();
    return letter === "ı" ? letter : letter.toLowerCase().toUpperCase().toLowerCase();
  });
}

export function isTitleCase(text: string): boolean {
  const misplaced = /\p{Cased}[\p{Uppercase}\p{Lt}]|(?:^|\P{Cased})\p{Lowercase}/u;
  return CASED.test(text) && !misplaced.test(text);
}
