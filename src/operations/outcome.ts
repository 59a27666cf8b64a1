import type { Note } from "../plan/plan.ts";

/** What a staged run or an update did, or would do. */
export interface PlanOutcome {
  readonly kind: "plan";
  readonly destination: string;
  readonly specs: readonly string[];
  readonly isDryRun: boolean;
  readonly notes: readonly Note[];
  readonly changesRecord: boolean;
  /** Runs the spec's programs in the project. It is called once the plan has been reported. */
  readonly finish?: (() => Promise<void>) | undefined;
}
