// The model of one field: its type, its keys in spec.json, and its answers.

import type { TSchema, Type } from "typebox";
import type { Place } from "../../base/errors.ts";

/** An answer as templates see it. */
export type Value = string | number | boolean | readonly string[];

/** An answer before it is parsed: text, or a boolean or list from JSON. */
export type RawAnswer = string | boolean | readonly string[];

export interface Choice {
  readonly value: string;
  readonly label: string;
  readonly hint?: string | undefined;
}

/** A field's object in spec.json, once the validator has passed it. */
export interface FieldKeys {
  readonly type: string;
  readonly prompt: string;
  readonly required?: boolean;
  readonly default?: Value;
  readonly when?: string;
  readonly pattern?: string;
  readonly error?: string;
  readonly help?: string;
  readonly choices?: readonly (string | { value: string; label?: string; hint?: string })[];
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
}

export interface Field {
  /** As written in spec.json, which is how templates know it. */
  readonly name: string;
  /** The runner's name for it. */
  readonly variable: string;
  readonly type: FieldType;
  readonly required: boolean;
  readonly keys: FieldKeys;
  readonly choices: readonly Choice[];
  readonly pattern: RegExp | undefined;
  /** Where the value of a key stands in spec.json; with no key, where the field's name does. */
  placeOf(key?: keyof FieldKeys): Place;
}

/** The field that picks the destination. */
export const OUT = "OUT";

export type Parsed = { readonly value: Value } | { readonly refusal: string };

export interface Key {
  readonly schema: TSchema;
  /** Completes "must be …". */
  readonly expected: string;
  /** For editor hovers. */
  readonly description: string;
  readonly required?: boolean;
}

export interface KeyProblem {
  readonly key: keyof FieldKeys;
  readonly message: string;
  readonly hint: string;
}

export interface FieldType {
  readonly name: string;
  readonly olderName?: string;
  readonly description: string;
  readonly widget: "text" | "password" | "select" | "multiselect";
  /** The value of a field that is skipped or left blank. */
  readonly empty: Value;
  /** Its own keys. TypeBox is handed in, so that a run with a sound spec never loads it. */
  keys?(type: typeof Type): Record<string, Key>;
  /** Mistakes in those keys that a schema cannot see. */
  audit?(field: Field): KeyProblem[];
  /** Reads an answer that is not blank. A refusal never quotes a secret. */
  parse(raw: RawAnswer, field: Field): Parsed;
  /** What to type, in a few words. */
  hint?(field: Field): string;
}
