// The filters that we add to LiquidJS's, or that replace one of them.
import { camelCase, kebabCase, pascalCase, snakeCase } from "change-case";

import { shellQuote } from "../../base/format.ts";
import { dateFilters } from "./dates.ts";
import type { FilterHandler } from "./guards.ts";
import { literalFilters } from "./literals.ts";

const text = (value: unknown): string =>
  Array.isArray(value) ? value.join(" ") : `${value ?? ""}`;

/** Splits as change-case does, but keeps combining marks and the digits of every script. */
function words(value: string): string[] {
  const spaced = value
    .replace(/([\p{Ll}\p{Nd}]\p{M}*)(?=\p{Lu})/gu, "$1 ")
    .replace(/(\p{Lu}\p{M}*)(?=\p{Lu}\p{M}*\p{Ll})/gu, "$1 ");
  // Persian and Indic spelling uses the zero-width non-joiner and joiner inside words.
  return spaced.match(/[\p{L}\p{Nd}](?:[\p{L}\p{Nd}\p{M}]|\p{Join_Control})*/gu) ?? [];
}

/** Without the first two, `I` would follow the locale, and "app 2" would be `app_2` in camel case. */
const CASING = { locale: false, mergeAmbiguousCharacters: true, split: words } as const;

export const caseFilters = {
  snake_case: (value: unknown): string => snakeCase(text(value), CASING),
  kebab_case: (value: unknown): string => kebabCase(text(value), CASING),
  camel_case: (value: unknown): string => camelCase(text(value), CASING),
  pascal_case: (value: unknown): string => pascalCase(text(value), CASING),
};

export const filters: Readonly<Record<string, FilterHandler>> = {
  ...dateFilters,
  ...literalFilters,
  ...caseFilters,
  shell_quote: (value) =>
    (Array.isArray(value) ? value : [value]).map((word) => shellQuote(text(word))).join(" "),
  // The browser build's own versions are asynchronous, and we render synchronously.
  sha256: (value) => new Bun.CryptoHasher("sha256").update(text(value)).digest("hex"),
  hmac_sha256: (value, key) =>
    new Bun.CryptoHasher("sha256", text(key)).update(text(value)).digest("hex"),
};
