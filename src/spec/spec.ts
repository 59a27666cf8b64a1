import type { Place, Problem } from "../base/errors.ts";
import type { SpecSource } from "../source/source.ts";
import type { Field } from "./fields/field.ts";

/** A string in spec.json, and where it stands. */
export interface LocatedText {
  readonly text: string;
  place(): Place;
}

export type PolicyName = "once" | "ignore" | "normal" | "private" | "random" | "merge" | "edit";

/** One member of `$files`. */
export interface FileRule {
  readonly pattern: string;
  readonly policies: readonly PolicyName[];
  place?(): Place;
}

/** One item of `$use`. */
export interface Use {
  readonly spec: LocatedText;
  readonly when: LocatedText | undefined;
}

/** What one spec.json says. */
export interface Manifest {
  readonly description: string;
  readonly staged: boolean;
  readonly recorded: boolean;
  readonly fields: readonly Field[];
  readonly files: readonly FileRule[];
  readonly uses: readonly Use[];
  /** How many fields stand before `$use`. */
  readonly usePosition: number;
  readonly message?: LocatedText | undefined;
  readonly instance?: LocatedText | undefined;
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

export type ProgramName = "runner" | "finish" | "after-update";

/** One spec's folder, without the specs that it uses. */
export interface SpecFolder {
  readonly source: SpecSource;
  readonly manifest: Manifest;
  readonly staged: boolean;
  /** False for a classic spec: its `template` folder is an ordinary folder. */
  readonly hasTemplate: boolean;
  /** A classic spec has only a runner. */
  readonly programs: readonly ProgramName[];
}

/** The `when` conditions along one chain of `$use`. All of them must be true. */
export type Conditions = readonly LocatedText[];

export interface Layer extends SpecFolder {
  /** One item for each chain of `$use` that leads here. The layer applies if any of them is true. */
  readonly routes: readonly Conditions[];
}

/** A field as one spec defines it, and when that definition applies. */
export interface FieldDefinition {
  readonly field: Field;
  readonly conditions: Conditions;
}

/** A spec in our own format, with everything that it uses. */
export interface Spec extends SpecInfo {
  readonly manifest: Manifest;
  /** The used specs in the order in which they apply, and then the spec itself. */
  readonly layers: readonly Layer[];
  /** By variable name, for a spec with `$use`. The first definition that applies is asked. */
  readonly definitions?: ReadonlyMap<string, readonly FieldDefinition[]>;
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

export function layersWith(layers: readonly Layer[], program: ProgramName): Layer[] {
  return layers.filter(({ programs }) => programs.includes(program));
}

/** The specs whose files templates can include, with `own` last. */
export function sourcesOf(
  layers: readonly Layer[],
  own: SpecSource,
): [...SpecSource[], SpecSource] {
  return [...layers.slice(0, -1).map(({ source }) => source), own];
}
