// Renders what a spec says about a field's value: its default, or its computed value.

import type { Field, Parsed, Value } from "../spec/fields/field.ts";
import { parseComputed, parseDefault, typedText } from "../spec/fields/parse.ts";
import { isSecret } from "../spec/fields/types.ts";
import type { TemplateEngine } from "../template/engine.ts";
import type { Scope } from "../template/scope.ts";

export interface RenderContext {
  readonly engine: TemplateEngine;
  readonly scope: Scope;
}

export interface Evaluated<T> {
  readonly parsed: T;
  /** The fields that went into it. */
  readonly reads: ReadonlySet<string>;
  readonly isSecret: boolean;
}

/** The templates in a field's default: the string itself, or each item of a `list`. */
export function defaultTemplates({ keys, type }: Field): readonly string[] {
  if (typeof keys.default === "string") return [keys.default];
  return typeof keys.default === "object" && type.name === "list" ? keys.default : [];
}

/** `parsed` is undefined if the field has no default. */
export async function evaluateDefault(
  field: Field,
  { engine, scope }: RenderContext,
): Promise<Evaluated<Parsed | undefined>> {
  const reads = new Set<string>();
  const texts: string[] = [];
  for (const text of defaultTemplates(field)) {
    const rendering = await engine.render({ text, place: () => field.placeOf("default") }, scope);
    texts.push(rendering.text);
    for (const name of rendering.reads) reads.add(name);
  }
  let value: Value = field.keys.default ?? "";
  if (texts[0] !== undefined) value = typeof value === "string" ? texts[0] : texts;
  const evaluated = { reads, isSecret: isSecret(field) || scope.anySecret(reads) };
  const parsed = parseDefault(field, value);
  if (!parsed || "value" in parsed) return { ...evaluated, parsed };
  const refusal = evaluated.isSecret
    ? "Its default is not valid."
    : `Its default, ${JSON.stringify(typedText(value))}, is not valid. ${parsed.refusal}`;
  return { ...evaluated, parsed: { refusal } };
}

export async function evaluateComputed(
  field: Field,
  { engine, scope }: RenderContext,
): Promise<Evaluated<Parsed>> {
  const snippet = { text: field.keys.value ?? "", place: () => field.placeOf("value") };
  const { text, reads } = await engine.render(snippet, scope);
  return { parsed: parseComputed(field, text), reads, isSecret: scope.anySecret(reads) };
}
