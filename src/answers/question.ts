import type { Field, Parsed, RawAnswer, Value } from "../spec/fields/field.ts";

export interface Question {
  readonly field: Field;
  /** The default: what a blank answer gives, and how to show it. */
  readonly preset: { readonly value: Value; readonly shown: string } | undefined;
  /** The answer is a secret, or will be one if it is left blank. */
  readonly isSecret: boolean;
  parse(raw: RawAnswer): Parsed;
}

/** The user chose to leave an optional field empty in spite of its default. */
export const UNSET = Symbol("unset");

/** Asks until the answer is valid. Returns undefined at the end of input. */
export type Asker = (question: Question) => Promise<Value | typeof UNSET | undefined>;
