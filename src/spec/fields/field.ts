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

/** A field's object in spec.json, after validation. */
export interface FieldKeys {
  readonly type: string;
  /** Missing only in a computed field. */
  readonly prompt?: string;
  /** The template of a computed field. */
  readonly value?: string;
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
  /** As written in spec.json. Templates use this name. */
  readonly name: string;
  /** The runner's environment variable. It is unique in a spec, so answers are keyed by it. */
  readonly variable: string;
  readonly type: FieldType;
  readonly required: boolean;
  readonly keys: FieldKeys;
  readonly choices: readonly Choice[];
  readonly pattern: RegExp | undefined;
  /** The position of a key's value in spec.json, or of the field's name if no key is given. */
  placeOf(key?: keyof FieldKeys): Place;
}

/** A field's name must also work as the name of an environment variable. */
export const FIELD_NAME = /^[A-Za-z_]\w*$/;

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
  /** How it is asked. A field with "none" is computed from its `value`. */
  readonly widget: "text" | "password" | "select" | "multiselect" | "none";
  /** The value of a field that is skipped or left blank. */
  readonly empty: Value;
  /** Whether an object from an answers file is passed to `parse`, as JSON text. */
  readonly acceptsJson?: boolean;
  /** Its own keys. TypeBox is a parameter, so that a run with a valid spec never loads it. */
  keys?(type: typeof Type): Record<string, Key>;
  /** Finds mistakes in those keys that a schema cannot express. */
  checkKeys?(field: Field): KeyProblem[];
  /** Parses an answer that is not blank. A refusal must not quote a secret. */
  parse(raw: RawAnswer, field: Field): Parsed;
  /** What to type, in a few words. */
  hint?(field: Field): string;
}
