// Presents the variables of cookiecutter.json as fields.

import type { Choice, Field, FieldType } from "../../spec/fields/field.ts";
import { type Data, type DataMap, formatData } from "./data.ts";
import { BOOLEAN, DICTIONARY, SELECT, TEXT } from "./field-types.ts";
import type { Manifest } from "./manifest.ts";

/** The style tags of the `rich` library, which cookiecutter's prompts may use. */
const STYLE_TAG =
  /\[(\/[a-z_ ]*|((bold|dim|italic|underline|on|(bright_)?(black|red|green|yellow|blue|magenta|cyan|white)) ?)+)\]/g;

/** Choices that are rendered cannot be checked before the answers that they depend on are known. */
const UNRENDERED_SELECT: FieldType = { ...SELECT, parse: TEXT.parse };

/** Neither `_x` nor `__x` is asked. */
export function isPrivate(name: string): boolean {
  return name.startsWith("_");
}

/** `__x` is rendered, but `_x` is not. */
export function isUnrendered(name: string): boolean {
  return isPrivate(name) && !name.startsWith("__");
}

/** A value as it is typed, given with `--set` and recorded. */
export function answerText(data: Data): string {
  return typeof data === "string" ? data : formatData(data);
}

/** What `__prompts__` has for a variable: its prompt, and labels for its choices. */
function labelsOf({ variables }: Manifest, name: string): (key: string) => string | undefined {
  const prompts = variables.get("__prompts__");
  const entry = prompts instanceof Map ? prompts.get(name) : undefined;
  const labels: DataMap = entry instanceof Map ? entry : new Map([["__prompt__", entry ?? null]]);
  return (key) => {
    const label = labels.get(key);
    return (typeof label === "string" && label.replace(STYLE_TAG, "").trim()) || undefined;
  };
}

function typeOf(value: Data): FieldType {
  if (Array.isArray(value)) return SELECT;
  if (value instanceof Map) return DICTIONARY;
  return typeof value === "boolean" ? BOOLEAN : TEXT;
}

function defaultOf(value: Data): string | boolean {
  if (Array.isArray(value)) return answerText(value[0] === undefined ? "" : value[0]);
  return typeof value === "boolean" ? value : answerText(value ?? "");
}

/** The field for a variable whose default, or list of choices, is `value`. */
export function fieldOf(manifest: Manifest, name: string, value: Data): Field {
  const labelOf = labelsOf(manifest, name);
  const type = typeOf(value);
  const texts = Array.isArray(value) ? [...new Set(value.map(answerText))] : [];
  const choices = texts.map((text): Choice => ({ value: text, label: labelOf(text) ?? text }));
  const prompt = labelOf("__prompt__") ?? name;
  return {
    name,
    variable: name,
    type,
    required: type !== TEXT,
    keys: {
      type: type.name,
      prompt: /[:?]$/.test(prompt) ? `${prompt} ` : `${prompt}: `,
      default: defaultOf(value),
    },
    choices,
    pattern: undefined,
    placeOf: () => manifest.placeOf(name),
  };
}

/**
 * The fields before anything is rendered, in the order in which cookiecutter asks: dictionaries
 * come last. A private variable is a field only if `answered` names it.
 */
export function declaredFields(manifest: Manifest, answered: readonly string[] = []): Field[] {
  const isSettable = (name: string, value: Data): boolean =>
    answered.includes(name) && !Array.isArray(value) && !(value instanceof Map);
  const hasOwnDelimiters = manifest.variables.has("_jinja2_env_vars");
  const isLiteral = (choice: Data): boolean =>
    typeof choice === "string" && !hasOwnDelimiters && !/\{[{%#]/.test(choice);
  const fields = [...manifest.variables]
    .filter(([name, value]) => !isPrivate(name) || isSettable(name, value))
    .map(([name, value]): Field => {
      const field = fieldOf(manifest, name, value);
      const isRendered = Array.isArray(value) && !value.every(isLiteral);
      return isRendered ? { ...field, type: UNRENDERED_SELECT } : field;
    });
  const isLast = ({ type }: Field): number => Number(type === DICTIONARY);
  return fields.sort((one, other) => isLast(one) - isLast(other));
}
