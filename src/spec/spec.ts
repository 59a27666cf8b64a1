import type { Problem } from "../base/errors.ts";
import type { SpecSource } from "../source/source.ts";
import type { Field } from "./fields/field.ts";

/** What spec.json says. */
export interface Manifest {
  readonly description: string;
  readonly staged: boolean;
  readonly recorded: boolean;
  readonly fields: readonly Field[];
}

/** What every kind of spec has, whatever its format. */
export interface SpecInfo {
  readonly source: SpecSource;
  readonly description: string;
  readonly fields: readonly Field[];
  readonly staged: boolean;
  readonly recorded: boolean;
  /** The name of the field in `$instance`. */
  readonly instanceField?: string | undefined;
}

/** A spec in our own format. */
export interface Spec extends SpecInfo {
  readonly hasRunner: boolean;
  /** These two are false for a classic spec, whose `template` and `finish` are its own business. */
  readonly hasTemplate: boolean;
  readonly hasFinish: boolean;
}

/** How closely to look: enough to describe the spec, to run it, or to warn its author too. */
export type Depth = "describe" | "run" | "lint";

export interface Inspection<T extends SpecInfo = SpecInfo> {
  /** As much of the spec as could be read. */
  readonly spec: T;
  /** Whether its manifest had no errors, so that `spec.fields` is all of them. */
  readonly isComplete: boolean;
  readonly problems: readonly Problem[];
}
