// Cookiecutter's slugify filter, which is python-slugify 8.
import { checkWork } from "../../limits/budget.ts";
import { replaceMatches, stepOver } from "../budget.ts";
import { unsupported } from "../errors.ts";
import type { Filter } from "../filters/host.ts";
import { ENTITIES, numberedCharacter } from "../filters/html-entities.ts";
import { bind, sizeArgument, textArgument } from "../python/arguments.ts";
import { contains } from "../python/compare.ts";
import { toList, unpack } from "../python/sequences.ts";
import { replace, SPACE, split, strip, substring, textLength, WORD } from "../python/text.ts";
import { isTruthy, type Value } from "../python/values.ts";
import { transliterate } from "./transliterate.ts";

const SIGNATURE =
  "entities? decimal? hexadecimal? max_length? word_boundary? separator? save_order? stopwords? " +
  "regex_pattern? lowercase? replacements? allow_unicode?";
const CLASS_ESCAPES = new Map([
  ["w", WORD],
  ["d", "\\p{Nd}"],
  ["s", SPACE],
]);

/** Only a single character class is accepted: it means the same in Python, and cannot backtrack. */
function characterClass(pattern: string): RegExp {
  const refuse = (): never => unsupported("a regex_pattern other than one character class");
  const [, inside = refuse()] = /^\[((?:[^\\[\]]|\\.){1,500})\]\+?$/su.exec(pattern) ?? [];
  const translated = inside.replace(/\\(.)/gsu, (_, letter: string) => {
    const literal = `\\u{${letter.codePointAt(0)?.toString(16)}}`;
    return /[a-z\d]/i.test(letter) ? (CLASS_ESCAPES.get(letter) ?? refuse()) : literal;
  });
  if (inside === "^" || /\\[wds]-.|.-\\[wds]/s.test(inside.replace(/^\^/, ""))) refuse();
  try {
    return new RegExp(`[${translated}]+`, "gu");
  } catch {
    return refuse();
  }
}

function applyReplacements(start: string, replacements: Value): string {
  let text = start;
  for (const pair of isTruthy(replacements) ? toList(replacements) : []) {
    const [old = "", replacement = ""] = unpack(pair, 2).map(textArgument);
    stepOver(text);
    text = replace(text, old, replacement);
  }
  return text;
}

function shorten(slug: string, limit: number, keepsWords: boolean, keepsOrder: boolean): string {
  const text = strip(slug, "both", "-");
  if (textLength(text) < limit) return text;
  const kept: string[] = [];
  let used = 0;
  for (const word of keepsWords ? split(text, "-").filter(Boolean) : []) {
    if (used + textLength(word) <= limit) {
      kept.push(word);
      used += textLength(word) + 1;
    } else if (keepsOrder) break;
  }
  return kept.length > 0 ? kept.join("-") : strip(substring(text, 0, limit), "both", "-");
}

export const slugify: Filter = (value, args) => {
  const [
    entities = true,
    decimal = true,
    hexadecimal = true,
    maxLength = 0n,
    wordBoundary = false,
    separator = "-",
    saveOrder = false,
    stopwords = null,
    pattern = null,
    lowercase = true,
    replacements = null,
    allowUnicode = false,
  ] = bind(SIGNATURE, args);
  const isUnicode = isTruthy(allowUnicode);
  let text = applyReplacements(textArgument(value), replacements).replace(/'+/g, "-");
  // Normalizing a long run of accents takes quadratic time.
  checkWork(text.length ** 2);
  text = isUnicode ? text.normalize("NFKC") : transliterate(text);
  const decode = (isWanted: Value, reference: RegExp, convert: (name: string) => string): void => {
    if (isTruthy(isWanted))
      text = replaceMatches(text, reference, ([, name = ""]) => convert(name));
  };
  decode(
    entities,
    /&(\w{2,8});/g,
    (name) => ENTITIES.get(name) ?? unsupported(`decoding &${name};`),
  );
  decode(decimal, /&#(\d+);/g, numberedCharacter);
  decode(hexadecimal, /&#(x[\da-fA-F]+);/g, numberedCharacter);
  text = text.normalize(isUnicode ? "NFKC" : "NFKD");
  if (isTruthy(lowercase)) text = text.toLowerCase();
  text = text.replaceAll("'", "").replace(/(?<=\p{Nd}),(?=\p{Nd})/gu, "");
  const unwanted = isUnicode ? /[^\p{L}\p{N}]+/gu : /[^a-zA-Z0-9]+/g;
  text = text.replace(isTruthy(pattern) ? characterClass(textArgument(pattern)) : unwanted, "-");
  let words = split(text, "-").filter(Boolean);
  if (isTruthy(stopwords)) {
    const lowered = (): Value => toList(stopwords).map((word) => textArgument(word).toLowerCase());
    const dropped = isTruthy(lowercase) ? lowered() : stopwords;
    words = words.filter((word) => !contains(dropped, word));
  }
  text = applyReplacements(words.join("-"), replacements);
  const limit = sizeArgument(maxLength);
  if (limit > 0) text = shorten(text, limit, isTruthy(wordBoundary), isTruthy(saveOrder));
  return replace(text, "-", textArgument(separator));
};
