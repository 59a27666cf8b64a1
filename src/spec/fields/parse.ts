// The one place where an answer is judged, whether it was typed, piped, given or recorded.
import { formatBytes, limits } from "../../base/limits.ts";
import type { Field, Parsed, RawAnswer, Value } from "./field.ts";
import { trimSpace } from "./types.ts";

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

/** A value from JSON, ready to be judged like a typed one. */
export function rawOf(value: Value): RawAnswer {
  return typeof value === "number" ? String(value) : value;
}

function textRefusal(text: string): string | undefined {
  if (Buffer.byteLength(text) > limits.answerBytes) return TOO_LONG;
  if (text.includes("\0")) return "An answer cannot hold a NUL character.";
  return text.isWellFormed() ? undefined : NOT_UTF8;
}

function patternRefusal({ pattern, keys }: Field, value: Value): string | undefined {
  if (!pattern || typeof value === "boolean") return undefined;
  const items = typeof value === "object" ? value : [String(value)];
  if (items.every((item) => pattern.test(item))) return undefined;
  return keys.error || `The answer must match the pattern ${keys.pattern}`;
}

/** `fallback` is what a blank answer stands for: the field's default, worked out. */
export function parseAnswer(field: Field, raw: RawAnswer, fallback?: Parsed): Parsed {
  const unfit = textRefusal(variableText(raw));
  if (unfit) return { refusal: unfit };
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

/** Judges a default once it is rendered. One that comes out blank is no default at all. */
export function parseDefault(field: Field, value: Value): Parsed | undefined {
  const raw = rawOf(value);
  if (isBlank(raw)) return undefined;
  // Liquid writes a boolean as a word that no user would type.
  const word = typeof raw === "string" ? trimSpace(raw) : "";
  const isBoolean = typeof field.type.empty === "boolean" && ["true", "false"].includes(word);
  return parseAnswer(field, isBoolean ? word === "true" : raw);
}
