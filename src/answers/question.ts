import type { Field, Parsed, RawAnswer, Value } from "../spec/fields/field.ts";

export interface Question {
  readonly field: Field;
  /** What a blank answer gives, and how to show it. */
  readonly preset: { readonly value: Value; readonly shown: string } | undefined;
  /** The answer is, or will be if left blank, a secret. */
  readonly isSecret: boolean;
  judge(raw: RawAnswer): Parsed;
}

/** Asks until the answer passes. Gives nothing at the end of input. */
export type Asker = (question: Question) => Promise<Value | undefined>;
