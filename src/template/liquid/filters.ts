import { camelCase, kebabCase, pascalCase, snakeCase } from "change-case";
import { shellQuote } from "../../base/format.ts";

const text = (value: unknown): string =>
  Array.isArray(value) ? value.join(" ") : `${value ?? ""}`;

/** Without these, "app 2" would become `app_2` in camel case, and `I` would follow the locale. */
const CASING = { locale: false, mergeAmbiguousCharacters: true } as const;

export const filters: Readonly<Record<string, (value: unknown, argument?: unknown) => string>> = {
  snake_case: (value) => snakeCase(text(value), CASING),
  kebab_case: (value) => kebabCase(text(value), CASING),
  camel_case: (value) => camelCase(text(value), CASING),
  pascal_case: (value) => pascalCase(text(value), CASING),
  shell_quote: (value) =>
    (Array.isArray(value) ? value : [value]).map((word) => shellQuote(text(word))).join(" "),
  // The browser build's own versions are asynchronous, and we render synchronously.
  sha256: (value) => new Bun.CryptoHasher("sha256").update(text(value)).digest("hex"),
  hmac_sha256: (value, key) =>
    new Bun.CryptoHasher("sha256", text(key)).update(text(value)).digest("hex"),
};
