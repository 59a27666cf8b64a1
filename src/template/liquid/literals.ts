// Filters that write a value as a literal of another language, quotes included.
// `json` is not enough: each language forbids, or interpolates, some text that JSON leaves alone.
import { toValue } from "liquidjs";

interface Language {
  /** Text that needs a backslash before it, besides `"` and `\`. */
  readonly special?: RegExp;
  /** How an invisible character is written. */
  readonly escape: (character: string) => string;
  readonly list?: readonly [open: string, separator: string, close: string];
  readonly booleans?: readonly [no: string, yes: string];
}

/** Controls, line separators, direction overrides, the byte-order mark and two non-characters. */
const INVISIBLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

const hex = (character: string): string => character.charCodeAt(0).toString(16).padStart(4, "0");
const unicode = (character: string): string => `\\u${hex(character)}`;
const octalBytes = (character: string): string =>
  [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");

const LANGUAGES: Readonly<Record<string, Language>> = {
  toml: { escape: unicode },
  yaml: { escape: unicode },
  // Nix has no numeric escapes, and takes every character as it is.
  nix: { special: /\$(?=\{)/g, escape: (character) => character, list: ["[ ", " ", " ]"] },
  elixir: { special: /#(?=\{)/g, escape: unicode },
  ruby: { special: /#(?=[{$@])/g, escape: unicode },
  python: { escape: unicode, booleans: ["False", "True"] },
  rust: { escape: (character) => `\\u{${hex(character)}}` },
  go: { escape: unicode, list: ["{", ", ", "}"] },
  // Two question marks can start a trigraph, and `\u` may not name a control character.
  c: { special: /(?<=\?)\?/g, escape: octalBytes, list: ["{", ", ", "}"] },
};

function stringLiteral(text: string, { special, escape: spell }: Language): string {
  const quotable = text.toWellFormed().replace(/["\\]/g, "\\$&");
  const inert = special ? quotable.replace(special, "\\$&") : quotable;
  return `"${inert.replace(INVISIBLE, (character) => SHORT_ESCAPES[character] ?? spell(character))}"`;
}

function literal(value: unknown, language: Language): string {
  if (typeof value === "boolean") return language.booleans?.[Number(value)] ?? String(value);
  if (typeof value === "number") return String(value);
  if (!Array.isArray(value)) return stringLiteral(String(toValue(value) ?? ""), language);
  const [open, separator, close] = language.list ?? ["[", ", ", "]"];
  return open + value.map((item) => literal(item, language)).join(separator) + close;
}

export const literalFilters: Readonly<Record<string, (value: unknown) => string>> =
  Object.fromEntries(
    Object.entries(LANGUAGES).map(([name, language]) => [
      name,
      (value: unknown) => literal(value, language),
    ]),
  );
