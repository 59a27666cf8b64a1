// `bootstrap undo`: reverts the last staged run or update in a destination, in one transaction.

import { fail } from "../base/errors.ts";
import { displayPath, entryAt } from "../base/files.ts";
import { ancestorsOf, RECORD_NAME } from "../base/project-paths.ts";
import { foldName } from "../base/spelling.ts";
import { attempting } from "../base/system-errors.ts";
import { forgetPrivateFiles } from "../record/private-files.ts";
import { execute } from "../transaction/execute.ts";
import {
  HISTORY_LIMITS,
  type LastRun,
  lastRunIn,
  markUndone,
  pruneHistory,
} from "../transaction/history.ts";
import { readRun, type StoredRun } from "../transaction/history-file.ts";
import { withLock } from "../transaction/lock.ts";
import { planUndo, type UndoNote, type UndoPlan } from "../transaction/plan-undo.ts";
import { secrecyLookup } from "../transaction/secret-paths.ts";
import type { Transaction } from "../transaction/transaction.ts";
import { openDestination } from "./destination.ts";

export interface UndoOutcome {
  readonly destination: string;
  readonly isDryRun: boolean;
  readonly run: Pick<StoredRun, "action" | "specs" | "programs">;
  /** If the undo was refused, only the conflicts. */
  readonly notes: readonly UndoNote[];
  readonly isRefused: boolean;
  readonly changesRecord: boolean;
  /** The run had created the destination, and it is gone again. */
  readonly removedDestination: boolean;
  /** The run had created the destination, which stays because it has a `.git`. */
  readonly keptRepository: boolean;
}

function failWithNothingToUndo(destination: string): never {
  const { days, runsPerProject } = HISTORY_LIMITS;
  fail(
    `there is nothing to undo in ${displayPath(destination)}`,
    `Undo reverts your last ${runsPerProject} staged runs and updates on this machine, for ${days} days. Name the project with -o.`,
  );
}

function findLastRun(destination: string): LastRun {
  const last =
    entryAt(destination) && attempting("read the undo history", () => lastRunIn(destination));
  if (!last) failWithNothingToUndo(destination);
  if (last.entry.size > 0) return last;
  fail(
    `the last run in ${displayPath(destination)} cannot be undone: its history could not be saved`,
    "Restore the files from version control or from a backup.",
  );
}

const hasConflict = ({ notes }: UndoPlan): boolean =>
  notes.some(({ action }) => action === "conflict");

/** Leaves out the record, and folders that come back with their files. */
function notesToShow(plan: UndoPlan): UndoNote[] {
  const restored = plan.notes.filter(({ action }) => action === "restore");
  const parents = new Set(restored.flatMap(({ path }) => ancestorsOf(path.replace(/\/$/, ""))));
  const isShown = ({ action, path }: UndoNote): boolean => {
    if (path === RECORD_NAME) return false;
    return !(action === "restore" && path.endsWith("/") && parents.has(path.slice(0, -1)));
  };
  return plan.notes
    .filter(hasConflict(plan) ? ({ action }) => action === "conflict" : isShown)
    .sort((one, other) => (one.path < other.path ? -1 : 1));
}

export async function undoLastRun(out: string, isDryRun: boolean): Promise<UndoOutcome> {
  const destination = await openDestination(out, isDryRun);
  const { entry, isSameFolder } = findLastRun(destination);
  const run = attempting("read the undo history", () => readRun(entry.file));

  const makePlan = async (): Promise<UndoPlan> => {
    const plan = await planUndo(run, entry.file, destination);
    // Another folder has taken the name, and nothing in it comes from that run.
    if (!isSameFolder && plan.notes.length === 0) failWithNothingToUndo(destination);
    return plan;
  };
  const planAndExecute = async (transaction: Transaction): Promise<UndoPlan> => {
    if (findLastRun(destination).entry.file !== entry.file) {
      fail(
        `another run changed ${displayPath(destination)} in the meantime; nothing was undone`,
        "Run again.",
      );
    }
    const plan = await makePlan();
    if (hasConflict(plan)) return plan;
    await execute(transaction, plan.changes, {
      keepsStaging: false,
      secrecyOf: secrecyLookup(run.secrets),
      beforeCommit: () =>
        attempting("update the undo history", () => {
          for (const key of run.keysWithoutIds ?? []) forgetPrivateFiles(key);
          markUndone(transaction, entry);
        }),
    });
    pruneHistory(transaction);
    return plan;
  };

  // The folders above a project that was moved are not the ones that the run created.
  const isInPlace = foldName(run.destination) === foldName(destination);
  const created = isInPlace ? run.createdFolders : Math.min(run.createdFolders, 1);
  const removeIfEmpty = isSameFolder ? created : 0;
  const plan = isDryRun
    ? await makePlan()
    : await withLock(destination, planAndExecute, { removeIfEmpty });
  const isRefused = hasConflict(plan);
  return {
    destination,
    isDryRun,
    run,
    notes: notesToShow(plan),
    isRefused,
    changesRecord: !isRefused && plan.changes.some(({ path }) => path === RECORD_NAME),
    removedDestination: !entryAt(destination),
    keptRepository: removeIfEmpty > 0 && entryAt(`${destination}/.git`) !== undefined,
  };
}
