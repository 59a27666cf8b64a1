import type { Place } from "../errors/failure.ts";
import type { SpecSource } from "../source/source.ts";
import type { FieldType } from "./field-types.ts";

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

/** What spec.json says. */
export interface Manifest {
  readonly description: string;
  readonly staged: boolean;
  readonly recorded: boolean;
  readonly fields: readonly Field[];
}

export interface Spec {
  readonly source: SpecSource;
  readonly description: string;
  readonly fields: readonly Field[];
  readonly staged: boolean;
  readonly recorded: boolean;
  readonly hasRunner: boolean;
  /** These two are false for a classic spec, whose `template` and `finish` are its own business. */
  readonly hasTemplate: boolean;
  readonly hasFinish: boolean;
}

/** The field that picks the destination. */
export const OUT = "OUT";
