// Decides which used specs and which of their fields apply to a set of answers.

import type { Field } from "../../spec/fields/field.ts";
import type { Conditions, Layer, Spec } from "../../spec/spec.ts";
import type { TemplateEngine } from "../../template/engine.ts";
import type { Scope } from "../../template/scope.ts";

async function areTrue(
  conditions: Conditions,
  engine: TemplateEngine,
  scope: Scope,
): Promise<boolean> {
  for (const condition of conditions) if (!(await engine.isTrue(condition, scope))) return false;
  return true;
}

/** Undefined if every spec that defines the field is switched off by `when`. */
export async function applicableField(
  spec: Spec,
  field: Field,
  engine: TemplateEngine,
  scope: Scope,
): Promise<Field | undefined> {
  for (const definition of spec.definitions?.get(field.variable) ?? [{ field, conditions: [] }]) {
    if (await areTrue(definition.conditions, engine, scope)) return definition.field;
  }
  return undefined;
}

export async function applicableLayers(
  spec: Spec,
  engine: TemplateEngine,
  scope: Scope,
): Promise<Layer[]> {
  const layers = new Set<Layer>();
  for (const layer of spec.layers) {
    for (const route of layer.routes) if (await areTrue(route, engine, scope)) layers.add(layer);
  }
  return [...layers];
}
