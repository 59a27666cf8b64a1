import type { Problem } from "../base/errors.ts";
import type { Note } from "../plan/plan.ts";
import type { RefStatus } from "../source/source.ts";

/** A spec that follows a tag or a commit, and so gets no new versions by itself. */
export interface Pin extends RefStatus {
  /** As `update NAME` takes it. */
  readonly spec: string;
  readonly ref: string;
}

/** Why a merge base was not found. The reason is part of `--json`, so its spelling is fixed. */
export interface MissingBase extends Pick<Problem, "message" | "hint"> {
  readonly reason: "no-history" | "shallow-clone" | "not-in-history" | "not-rebuilt" | "secret";
}

/** What a staged run or an update did, or would do. */
export interface PlanOutcome {
  readonly kind: "plan";
  readonly destination: string;
  readonly specs: readonly string[];
  readonly isDryRun: boolean;
  readonly notes: readonly Note[];
  /** Whether any file but the record changes. */
  readonly changesFiles: boolean;
  readonly changesRecord: boolean;
  readonly canUndo: boolean;
  /** Why the files with the reason "no-base" have none. */
  readonly missingBases?: readonly MissingBase[];
  readonly pins?: readonly Pin[];
  /** The spec's text for after a first run. */
  readonly message?: string | undefined;
  /** Runs the spec's programs in the project. It is called once the plan has been reported. */
  readonly finish?: (() => Promise<void>) | undefined;
}
