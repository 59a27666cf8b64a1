// What the operations need from a spec, whatever its format. A format loads a spec, the loaded
// spec collects its answers, and the result is a generator.

import type { Answer } from "../answers/collect.ts";
import type { GivenAnswers } from "../answers/given.ts";
import type { Asker } from "../answers/question.ts";
import type { SpecSource } from "../source/source.ts";
import type { TrustOptions } from "../source/trust.ts";
import type { Value } from "../spec/fields/field.ts";
import type { Depth, Inspection, SpecInfo } from "../spec/spec.ts";
import type { StageOptions } from "../staging/stage.ts";
import type { StagedTree } from "../staging/tree.ts";
import type { Facts } from "../template/scope.ts";

/** What the record keeps for a format, beside the answers. It must hold no secret. */
export type GeneratorState = Readonly<Record<string, string | boolean>>;

/** The run that an update repeats. */
export interface EarlierRun {
  /** By field name. */
  readonly answers: Readonly<Record<string, Value>>;
  /** The names of the secret fields that were answered. */
  readonly secrets: readonly string[];
  readonly facts: Facts;
  readonly state: GeneratorState;
}

export interface LoadRequest extends TrustOptions {
  /** The spec was fetched, or only a project's record pointed to it. */
  readonly needsConsent: boolean;
  readonly isDryRun: boolean;
  readonly noHooks: boolean;
  readonly given: GivenAnswers;
  /** Missing under `--no-input`. */
  readonly ask: Asker | undefined;
  /** Where the stdout of the spec's programs goes. */
  readonly programOutput: StageOptions["programOutput"];
  /** Set for an update. */
  readonly earlier?: EarlierRun | undefined;
}

export interface ConfigureRequest {
  /** `-o` or the project that is updated, made absolute. Without it, the caller's directory is used. */
  readonly out: string | undefined;
  /** Fixed `bootstrap.*` values. By default they are the earlier run's, or else today's. */
  readonly facts?: Facts | undefined;
  /** Whether the user's personal defaults are left out, as they are in `bootstrap test`. */
  readonly ignoresPersonalDefaults?: boolean;
  /** The answers that are recorded for this spec in a destination, to offer as defaults. */
  suggestedIn?(destination: string): ReadonlyMap<string, Value> | undefined;
}

export interface ClassicGenerator {
  readonly kind: "classic";
  /** The runner as messages show it. */
  readonly runner: string;
  /** Its variables. A secret's value is undefined. */
  readonly variables: ReadonlyMap<string, string | undefined>;
  /** Returns the runner's exit code. */
  run(): Promise<number>;
}

export interface StagedGenerator {
  readonly kind: "staged";
  readonly spec: SpecInfo;
  readonly answers: readonly Answer[];
  readonly facts: Facts;
  readonly state: GeneratorState;
  /** Absolute. */
  readonly destination: string;
  /** The spec chose the destination (by a default, a choice or a folder name), and not the user. */
  readonly isDestinationFromSpec: boolean;
  /** False for a fetched spec that the user has not trusted, which therefore has no code. */
  readonly isTrusted: boolean;
  /** Whether staging may be repeated without the user's knowledge: it has no side effects. */
  readonly isRepeatable: boolean;
  /** Can be called several times; each call makes a new staging directory. */
  stage(options: StageOptions): Promise<StagedTree>;
  /** Runs in the destination after a first run. */
  readonly finish?: (() => Promise<void>) | undefined;
  /** Runs in the project after an update that changed files without conflicts. */
  readonly afterUpdate?: (() => Promise<void>) | undefined;
  /** The text to show after a first run. */
  readonly message?: string | undefined;
}

export interface LoadedSpec {
  readonly spec: SpecInfo;
  /** Collects the answers. Given answers for fields that the spec lacks are ignored. */
  configure(request: ConfigureRequest): Promise<ClassicGenerator | StagedGenerator>;
}

export interface SpecFormat {
  /** Reads a spec and runs nothing. */
  inspect(source: SpecSource, depth: Depth): Promise<Inspection>;
  /** Fails if the spec has errors, or has code that lacks consent. */
  load(source: SpecSource, request: LoadRequest): Promise<LoadedSpec>;
}
