// Applies the plan of a run or an update, and keeps what `undo` needs to revert it.

import { warn } from "../base/diagnostics.ts";
import { counted } from "../base/format.ts";
import { RECORD_NAME } from "../base/project-paths.ts";
import type { Secrecy } from "../base/secrets.ts";
import { problemsOf } from "../base/system-errors.ts";
import type { Change } from "../plan/change.ts";
import { rememberProject } from "../record/known-projects.ts";
import { keysWithoutIds } from "../record/private-files.ts";
import { execute } from "./execute.ts";
import { addToHistory, pruneHistory } from "./history.ts";
import { type RunDescription, writeRun } from "./history-file.ts";
import { backupOf } from "./journal.ts";
import { secrecyLookup, withRealPaths } from "./secret-paths.ts";
import type { Transaction } from "./transaction.ts";

export interface ApplyOptions {
  /** Copy files that could be moved, so that `--keep-failed` has something to keep. */
  readonly keepsStaging: boolean;
  /** What the changes belong to, for `undo`. */
  readonly run: {
    readonly action: "generate" | "update";
    readonly specs: readonly string[];
    /** The programs that run in the project afterwards, such as "finish". Undo cannot revert them. */
    readonly programs: readonly string[];
    /** Paths whose name or content derives from a secret, and must not be shown. */
    readonly secrets: ReadonlyMap<string, Secrecy>;
  };
}

/** A store that cannot be written does not stop a run. It is worth a warning if content is lost. */
async function keepForUndo(
  transaction: Transaction,
  changes: readonly Change[],
  run: RunDescription,
): Promise<boolean> {
  try {
    await addToHistory(transaction, (file) =>
      writeRun(file, run, changes, (step) => backupOf(transaction, step)),
    );
    return true;
  } catch (error) {
    const lost = changes.filter(
      ({ kind, path }) => (kind === "replace" || kind === "remove") && path !== RECORD_NAME,
    );
    const [problem] = problemsOf(error, "keep a copy in the store");
    const files = counted(lost.length, "file");
    if (lost.length > 0) {
      warn(`this run overwrites or removes ${files}, and cannot be undone: ${problem?.message}`);
    }
    return false;
  }
}

/** Returns whether `bootstrap undo` can revert these changes. */
export async function apply(
  transaction: Transaction,
  changes: readonly Change[],
  { keepsStaging, run }: ApplyOptions,
): Promise<boolean> {
  const { destination, createdFolders } = transaction;
  let canUndo = false;
  if (changes.length > 0) {
    const secrets = withRealPaths([...run.secrets], destination);
    const description = {
      ...run,
      secrets,
      keysWithoutIds: keysWithoutIds(destination),
      destination,
      createdFolders,
    };
    await execute(transaction, changes, {
      keepsStaging,
      secrecyOf: secrecyLookup(secrets),
      async beforeCommit(made) {
        canUndo = await keepForUndo(transaction, made, description);
      },
    });
    pruneHistory(transaction, createdFolders > 0);
  }
  rememberProject(destination);
  return canUndo;
}
