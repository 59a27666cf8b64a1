// Puts the fields of a spec and of the specs that it uses into one list of questions.

import type { Problem } from "../base/errors.ts";
import { formatNumber } from "../base/format.ts";
import { limits } from "../base/limits.ts";
import type { Field } from "./fields/field.ts";
import type { FieldDefinition, LocatedText } from "./spec.ts";

/** A field at one place in the specs, read in file order with each `$use` expanded. */
export interface FieldOccurrence extends FieldDefinition {
  /** A spec that uses this one defines a field of the same name. */
  readonly isReplaced: boolean;
}

/** The names that a Liquid expression may read: its words, without strings, filters and properties. */
function namesIn(expression: string): string[] {
  return expression.replace(/"[^"]*"|'[^']*'|[|.]\s*\w+/g, " ").match(/[A-Za-z_]\w*/g) ?? [];
}

function namesReadBy({ keys }: Field): string[] {
  const templates = [keys.default, "value" in keys ? keys.value : undefined];
  const tags = templates.flatMap((template) =>
    typeof template === "string" ? (template.match(/\{[{%].*?[%}]\}/gs) ?? []) : [],
  );
  return [keys.when ?? "", ...tags].flatMap(namesIn);
}

type Numbered = FieldOccurrence & { readonly index: number };

/** The definitions of one name, in the order in which they are tried. */
function definitionsOf(occurrences: readonly Numbered[]): Numbered[] {
  // A definition that one spec replaces must not win just because another spec uses it first.
  const replaced = new Set(occurrences.filter((one) => one.isReplaced).map(({ field }) => field));
  const rank = ({ field }: Numbered): number => Number(replaced.has(field));
  return occurrences.filter((one) => !one.isReplaced).sort((one, other) => rank(one) - rank(other));
}

function spellingProblems(occurrences: readonly FieldOccurrence[]): Problem[] {
  const [first, ...others] = new Set(occurrences.map(({ field }) => field));
  return others
    .filter(({ name }) => name !== first?.name)
    .map((field) => ({
      message: `fields "${first?.name}" and "${field.name}" would both set ${field.variable}`,
      hint: "Spell them alike to make them one field, or rename one.",
      at: field.placeOf(),
    }));
}

/**
 * Each field is asked once, at the first place where it is defined and not replaced. It moves up if
 * a field above it reads it there: the field that it replaces stood earlier, or a `when` needs it.
 */
export function orderFields(
  all: readonly FieldOccurrence[],
  problems: Problem[],
): { fields: Field[]; definitions: Map<string, FieldDefinition[]> } {
  const definitions = new Map<string, Numbered[]>();
  const numbered = all.map((occurrence, index) => ({ ...occurrence, index }));
  for (const [variable, occurrences] of Map.groupBy(numbered, ({ field }) => field.variable)) {
    problems.push(...spellingProblems(occurrences));
    definitions.set(variable, definitionsOf(occurrences));
  }
  if (definitions.size > limits.fields) {
    const message = `with "$use", there are more fields than the limit of ${formatNumber(limits.fields)}`;
    problems.push({ message, hint: "Use fewer specs." });
    return { fields: [], definitions: new Map() };
  }
  const firstIndex = new Map<string, number>();
  for (const { index, field } of numbered) {
    if (!firstIndex.has(field.name)) firstIndex.set(field.name, index);
  }
  const ordered = new Map<string, Field>();
  const started = new Set<string>();
  const circular = new Map<LocatedText, string>();

  const place = (name: string): void => {
    if (started.has(name) || !firstIndex.has(name)) return;
    started.add(name);
    const candidates = definitions.get(name.toUpperCase()) ?? [];
    for (const candidate of candidates) {
      for (const condition of candidate.conditions) {
        for (const needed of namesIn(condition.text).filter((word) => firstIndex.has(word))) {
          place(needed);
          if (!ordered.has(needed)) circular.set(condition, needed);
        }
      }
      const { index } = candidate;
      for (const needed of namesReadBy(candidate.field)) {
        if ((firstIndex.get(needed) ?? index) < index) place(needed);
      }
    }
    if (candidates[0]) ordered.set(name, candidates[0].field);
  };
  for (const { field, isReplaced } of all) if (!isReplaced) place(field.name);

  for (const [condition, name] of circular) {
    problems.push({
      message: `this condition reads "${name}", which is not answered before the used spec's fields`,
      hint: 'Define that field in this spec, above "$use".',
      at: condition.place(),
    });
  }
  return { fields: [...ordered.values()], definitions };
}
