// Parses and validates an answer, whether it was typed, piped, given or recorded.
import { quoted } from "../../base/format.ts";
import { formatBytes, limits } from "../../base/limits.ts";
import type { Field, Parsed, RawAnswer, Value } from "./field.ts";
import { isYesNo, trimSpace } from "./types.ts";

export const TOO_LONG = `An answer may have at most ${formatBytes(limits.answerBytes)}.`;
export const NOT_UTF8 = "An answer must be UTF-8 text.";
export const REQUIRED = "An answer is required.";

export function isBlank(raw: RawAnswer): boolean {
  return typeof raw === "string" && trimSpace(raw) === "";
}

/** The text that the runner gets. */
export function variableText(value: Value): string {
  if (typeof value === "boolean") return value ? "1" : "";
  return typeof value === "object" ? value.join("\n") : String(value);
}

/** The text that a user would type. */
export function typedText(value: Value): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "object" ? value.join(", ") : String(value);
}

/** Converts a stored value, so that it can be parsed like a typed one. */
export function rawOf(value: Value): RawAnswer {
  return typeof value === "number" ? String(value) : value;
}

function textRefusal(text: string): string | undefined {
  if (Buffer.byteLength(text) > limits.answerBytes) return TOO_LONG;
  if (text.includes("\0")) return "An answer cannot contain a NUL character.";
  return text.isWellFormed() ? undefined : NOT_UTF8;
}

/** Unlike `normalize` on the whole text, this never turns a sign such as Kelvin into a plain letter. */
function composeAccents(text: string): string {
  return text.replace(/\P{M}\p{M}+/gu, (letter) => letter.normalize());
}

function patternRefusal({ pattern, keys, type }: Field, value: Value): string | undefined {
  if (!pattern || typeof value === "boolean") return undefined;
  const items = typeof value === "object" ? value : [String(value)];
  // An accent may arrive as a separate character, as it does in macOS file names.
  const matches = (item: string): boolean =>
    pattern.test(item) || pattern.test(composeAccents(item));
  const mismatch = items.find((item) => !matches(item));
  if (mismatch === undefined) return undefined;
  if (type.name !== "list")
    return keys.error || `The answer must match the pattern ${keys.pattern}`;
  const rule = keys.error || `Each item must match the pattern ${keys.pattern}`;
  return `The item ${quoted(mismatch)} is not valid. ${rule}`;
}

/** `fallback` is the result for a blank answer: the field's parsed default. */
export function parseAnswer(field: Field, raw: RawAnswer, fallback?: Parsed): Parsed {
  const invalid = textRefusal(variableText(raw));
  if (invalid) return { refusal: invalid };
  if (isBlank(raw)) {
    if (fallback) return fallback;
    if (!field.required) return { value: field.type.empty };
    const isChoice = field.type.widget === "select" && field.choices.some(({ value }) => !value);
    return isChoice ? { value: "" } : { refusal: REQUIRED };
  }
  const parsed = field.type.parse(raw, field);
  const refusal = "value" in parsed ? patternRefusal(field, parsed.value) : undefined;
  return refusal ? { refusal } : parsed;
}

/** Parses a rendered default. A blank one counts as no default. */
export function parseDefault(field: Field, value: Value): Parsed | undefined {
  const raw = rawOf(value);
  if (isBlank(raw)) return undefined;
  // Liquid renders booleans as "true" and "false", which a typed answer may not use.
  const word = typeof raw === "string" ? trimSpace(raw) : "";
  const isBoolean = isYesNo(field) && ["true", "false"].includes(word);
  return parseAnswer(field, isBoolean ? word === "true" : raw);
}

/** Validates the rendered text of a computed field. Blank text is a value like any other. */
export function parseComputed(field: Field, text: string): Parsed {
  const refusal = textRefusal(text) ?? patternRefusal(field, text);
  return refusal ? { refusal } : { value: text };
}
