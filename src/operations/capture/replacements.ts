// Turns a project's text into Liquid that renders back to the same text.

import { caseFilters } from "../../template/liquid/filters.ts";

/** One spelling of a field's value, and the Liquid that produces it. */
export interface Replacement {
  readonly field: string;
  readonly text: string;
  readonly liquid: string;
}

/** Only values like this have case styles. The camel case of version 1.2.3 would be 123. */
const WORDS = /^\p{L}[\p{L}\p{N}]*([-_ ][\p{L}\p{N}]+)*$/u;
const WORD_CHARACTER = "[\\p{L}\\p{N}\\p{M}]";
/** Checksums and embedded files, where a short value can occur by chance. */
const BASE64 = "(?:\\bsha\\d+-|\\bh1:|;base64,)[A-Za-z0-9+/]{20,}";
/** A `{` at the end would join with the `{{` of a replacement after it. */
const OPENING_BRACE = /\{(?=[{%]|$)/g;
const TAG_OR_OPENING_BRACE = /\{\{[^\n]{0,200}?\}\}|\{%[^\n]{0,200}?%\}|\{(?=[{%]|$)/g;

function caseStylesOf(field: string, value: string): Replacement[] {
  if (!WORDS.test(value)) return [];
  const styled = (filter: keyof typeof caseFilters): Replacement => ({
    field,
    text: caseFilters[filter](value),
    liquid: `{{ ${field} | ${filter} }}`,
  });
  const upper = styled("snake_case").text.toUpperCase();
  return [
    ...(["kebab_case", "snake_case", "camel_case", "pascal_case"] as const).map(styled),
    { field, text: upper, liquid: `{{ ${field} | snake_case | upcase }}` },
  ];
}

/** Where two spellings are the same text, the value as typed wins, and then the earlier style. */
export function replacementsFor(values: ReadonlyMap<string, string>): Replacement[] {
  const typed = [...values].map(([field, text]) => ({ field, text, liquid: `{{ ${field} }}` }));
  const styles = [...values].flatMap(([field, value]) => caseStylesOf(field, value));
  return [...typed, ...styles].filter(
    ({ text }, index, all) => all.findIndex((other) => other.text === text) === index,
  );
}

/** Words also end at `_`, `-`, `\n` and a capital letter, as in `my_app_test` and `useMyApp`. */
function asWholeWords(text: string): string {
  const isWordCharacter = (character = ""): boolean =>
    new RegExp(WORD_CHARACTER, "u").test(character);
  const characters = [...text];
  const starts = [`(?<!${WORD_CHARACTER})`, "(?<=\\\\[nrt])", "(?<=\\p{Ll})(?=\\p{Lu})"];
  const ends = [`(?!${WORD_CHARACTER})`, "(?<=\\p{Ll})(?=\\p{Lu})"];
  const before = isWordCharacter(characters[0]) ? `(?:${starts.join("|")})` : "";
  const after = isWordCharacter(characters.at(-1)) ? `(?:${ends.join("|")})` : "";
  return before + RegExp.escape(text) + after;
}

export function escapeBraces(text: string): string {
  return text.replace(OPENING_BRACE, "{{ '{' }}");
}

/** In a file, a whole tag such as a workflow's `{{ matrix.os }}` is easier to read inside `raw`. */
export function escapeTags(text: string): string {
  return text.replace(TAG_OR_OPENING_BRACE, (tag) =>
    tag === "{" || tag.includes("endraw") ? escapeBraces(tag) : `{% raw %}${tag}{% endraw %}`,
  );
}

export interface Converted {
  readonly liquid: string;
  /** One item for each place where a value was replaced. */
  readonly used: readonly Replacement[];
}

export type Converter = (text: string, escapeText: (literal: string) => string) => Converted;

export function converterFor(replacements: readonly Replacement[]): Converter {
  const byText = new Map(replacements.map((replacement) => [replacement.text, replacement]));
  const longestFirst = [...byText.keys()].sort((one, other) => other.length - one.length);
  const pattern = new RegExp([...longestFirst.map(asWholeWords), BASE64].join("|"), "gu");
  return (text, escapeText) => {
    const used: Replacement[] = [];
    let liquid = "";
    let done = 0;
    for (const { 0: found, index } of text.matchAll(pattern)) {
      const replacement = byText.get(found);
      if (!replacement) continue;
      used.push(replacement);
      liquid += escapeText(text.slice(done, index)) + replacement.liquid;
      done = index + found.length;
    }
    return { liquid: liquid + escapeText(text.slice(done)), used };
  };
}
