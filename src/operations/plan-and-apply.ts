// What a staged run and an update share: planning under the lock, consent, and applying.
import { Failure, fail } from "../base/errors.ts";
import { counted } from "../base/format.ts";
import { maskedPath, stricterSecrecy, withPathsMasked } from "../base/secrets.ts";
import type { Note, Plan } from "../plan/plan.ts";
import type { BaseWriter } from "../record/base-store.ts";
import type { NewEntry } from "../record/entry.ts";
import type { AppliedSpec } from "../record/schema.ts";
import { trackedFilesOf } from "../record/tracked-files.ts";
import type { Tree } from "../staging/tree.ts";
import { apply } from "../transaction/apply.ts";
import { withLock } from "../transaction/lock.ts";
import type { GenerateOptions } from "./options.ts";
import type { PlanOutcome } from "./outcome.ts";
import { secretPathsOf } from "./secret-paths.ts";

export interface Planned {
  readonly plan: Plan;
  readonly changesRecord: boolean;
  readonly entries: readonly NewEntry[];
  /** The programs that will run in the project afterwards. */
  readonly programs: readonly string[];
  /** Changes to the user's own files by a spec that is not trusted. */
  readonly needingConsent: readonly Note[];
}

export interface PlanRequest<T extends Planned> {
  readonly action: "generate" | "update";
  readonly destination: string;
  readonly specs: readonly string[];
  readonly bases: BaseWriter | undefined;
  /** The record and the trees say which of the old and new paths are secret. */
  readonly record: readonly AppliedSpec[];
  readonly trees: readonly Tree[];
  plan(): Promise<T>;
}

async function requireConsentToChanges(
  notes: readonly Note[],
  destination: string,
  { confirmChanges }: GenerateOptions,
): Promise<void> {
  if (notes.length === 0) return;
  const files = `${counted(notes.length, "file")} of yours`;
  if (!confirmChanges) {
    throw new Failure([
      {
        message: `a fetched spec would add to ${files}, which needs your consent; nothing was written`,
        details: notes.map(({ path, secrecy }) => maskedPath(path, secrecy)),
        hint: "Look at the changes with --diff, then add --trust.",
      },
    ]);
  }
  if (!(await confirmChanges(`Make these changes to ${files}?`, notes, destination))) {
    fail(
      "the changes were not accepted, so nothing was written",
      "Run the command again if you change your mind.",
    );
  }
}

/** A dry run plans without the lock, since it must not write. */
export async function planAndApply<T extends Planned>(
  request: PlanRequest<T>,
  options: GenerateOptions,
): Promise<{ planned: T; outcome: PlanOutcome }> {
  const { action, destination, specs, bases } = request;
  const { isDryRun, keepFailed } = options;
  const secrets = secretPathsOf([
    ...request.record.filter(({ privateKey }) => privateKey).map(trackedFilesOf),
    ...request.trees.map(({ entries }) => entries),
  ]);
  const finished = (planned: T, canUndo: boolean): { planned: T; outcome: PlanOutcome } => {
    const { plan, changesRecord } = planned;
    const changesFiles = plan.changes.length > (changesRecord ? 1 : 0);
    // One spec may have added a secret to a file of another.
    const notes = plan.notes.map((note) => {
      const secrecy = secrets.get(note.path) ?? secrets.get(note.oldPath ?? "");
      return secrecy ? { ...note, secrecy: stricterSecrecy(note.secrecy, secrecy) } : note;
    });
    return {
      planned,
      outcome: {
        kind: "plan",
        destination,
        specs,
        isDryRun,
        notes,
        changesFiles,
        changesRecord,
        canUndo,
      },
    };
  };
  try {
    if (isDryRun) return finished(await request.plan(), false);
    return await withLock(destination, async (transaction) => {
      const planned = await request.plan();
      await requireConsentToChanges(planned.needingConsent, destination, options);
      bases?.save();
      const run = { action, specs, programs: planned.programs, secrets };
      const canUndo = await apply(transaction, planned.plan.changes, {
        keepsStaging: keepFailed,
        run,
      });
      for (const entry of planned.entries) entry.savePrivatePart();
      return finished(planned, canUndo);
    });
  } catch (error) {
    const names = [...secrets].flatMap(([path, secrecy]) => (secrecy === "name" ? path : []));
    throw withPathsMasked(error, names);
  }
}
