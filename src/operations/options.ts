import type { GivenAnswers } from "../answers/given.ts";
import type { Asker } from "../answers/question.ts";
import type { ConflictPolicy } from "../plan/conflicts.ts";
import type { Note } from "../plan/plan.ts";
import type { TrustOptions } from "../source/trust.ts";
import type { Facts } from "../template/scope.ts";

/** The command line's options, as running and updating need them. */
export interface GenerateOptions extends TrustOptions {
  /** `-o`, made absolute. */
  readonly out: string | undefined;
  readonly given: GivenAnswers;
  /** Missing under `--no-input`. */
  readonly ask: Asker | undefined;
  /** Shows the diffs of changes that need consent, and asks. Undefined without a terminal. */
  readonly confirmChanges?:
    | ((question: string, notes: readonly Note[], destination: string) => Promise<boolean>)
    | undefined;
  readonly isDryRun: boolean;
  readonly keepFailed: boolean;
  readonly noHooks: boolean;
  readonly programOutput: "stdout" | "stderr";
  /** Fixed `bootstrap.*` values for a first run. */
  readonly facts?: Facts | undefined;
  readonly ignoresPersonalDefaults?: boolean | undefined;
}

export interface RunOptions extends GenerateOptions {
  /** What to do with files that exist and differ. */
  readonly existingFiles: ConflictPolicy;
  /** The caller needs the list of files, which a classic spec cannot give. */
  readonly needsFileList?: boolean;
}
