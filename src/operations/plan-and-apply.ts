// What a staged run and an update share: planning under the lock, consent, and applying.
import { Failure, fail } from "../base/errors.ts";
import { counted } from "../base/format.ts";
import { ancestorsOf, NEW_SUFFIX } from "../base/project-paths.ts";
import { maskedPath, type Secrecy, stricterSecrecy, withPathsMasked } from "../base/secrets.ts";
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

type WithSecrecy = ReadonlyMap<string, { readonly secrecy: Secrecy }>;

export interface Planned {
  readonly plan: Plan;
  readonly changesRecord: boolean;
  readonly entries: readonly NewEntry[];
  /** The programs that will run in the project afterwards. */
  readonly programs: readonly string[];
  /** Changes to the user's own files by a spec that is not trusted. */
  readonly needingConsent: readonly Note[];
}

export interface Work<T extends Planned> {
  readonly action: "generate" | "update";
  readonly destination: string;
  readonly specs: readonly string[];
  readonly bases: BaseWriter | undefined;
  /** These two tell which of the old and the new paths must not be shown. */
  readonly record: readonly AppliedSpec[];
  readonly trees: readonly Tree[];
  plan(): Promise<T>;
}

function secretPathsOf(groups: readonly WithSecrecy[]): Map<string, Secrecy> {
  const secrets = new Map<string, Secrecy>();
  for (const files of groups) {
    for (const [path, { secrecy }] of files) {
      if (secrecy === "none") continue;
      for (const one of [path, path + NEW_SUFFIX])
        secrets.set(one, stricterSecrecy(secrecy, secrets.get(one)));
    }
  }
  const named = [...secrets].filter(([, secrecy]) => secrecy === "name");
  if (named.length === 0) return secrets;
  // The secret may be in a folder's name. Only folders that also hold other files are known not to be.
  const open = new Set<string>();
  for (const files of groups) {
    for (const [path, { secrecy }] of files) {
      if (secrecy !== "name") for (const one of [path, ...ancestorsOf(path)]) open.add(one);
    }
  }
  for (const folder of named.flatMap(([path]) => ancestorsOf(path))) {
    if (!open.has(folder)) secrets.set(folder, "name");
  }
  return secrets;
}

async function requireAgreement(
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
    fail("the changes were not accepted, so nothing was written", "Run again to be asked again.");
  }
}

/** A dry run plans without the lock, since it must not write. */
export async function planAndApply<T extends Planned>(
  work: Work<T>,
  options: GenerateOptions,
): Promise<{ planned: T; outcome: PlanOutcome }> {
  const { action, destination, specs, bases } = work;
  const { isDryRun, keepFailed } = options;
  const secrets = secretPathsOf([
    ...work.record.filter(({ privateKey }) => privateKey).map(trackedFilesOf),
    ...work.trees.map(({ entries }) => entries),
  ]);
  const finished = (planned: T, canUndo: boolean): { planned: T; outcome: PlanOutcome } => {
    const { plan, changesRecord } = planned;
    const changesFiles = plan.changes.length > Number(changesRecord);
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
    if (isDryRun) return finished(await work.plan(), false);
    return await withLock(destination, async (transaction) => {
      const planned = await work.plan();
      await requireAgreement(planned.needingConsent, destination, options);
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
