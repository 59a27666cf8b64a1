import type { GivenAnswers } from "../answers/given.ts";
import type { Caution } from "../source/trust.ts";

/** The command line's options, as running and updating need them. */
export interface Settings extends Caution {
  /** `-o`, made absolute. */
  readonly out: string | undefined;
  readonly given: GivenAnswers;
  readonly isDryRun: boolean;
  readonly showsDiffs: boolean;
  readonly keepFailed: boolean;
  readonly existingFiles: "overwrite" | "skip" | undefined;
}
