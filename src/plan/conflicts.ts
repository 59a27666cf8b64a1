// Settles files that already exist: by a flag, by asking, or not at all.

import { Failure } from "../base/errors.ts";
import { displayPath } from "../base/files.ts";
import { counted } from "../base/format.ts";
import { maskedPath } from "../base/secrets.ts";
import type { Note, Plan } from "./plan.ts";
import type { Conflict } from "./plan-run.ts";

type Decision = "overwrite" | "skip";

export interface ConflictAnswer {
  readonly decision: Decision;
  readonly forAll: boolean;
}

/** `left` counts this conflict and the later ones. */
type ConflictAsker = (note: Note, left: number, destination: string) => Promise<ConflictAnswer>;

/** "report" leaves conflicts in the plan's notes, for a dry run. */
export type ConflictPolicy = Decision | ConflictAsker | "refuse" | "report";

export async function settleConflicts(
  plan: Plan,
  conflicts: readonly Conflict[],
  { policy, destination }: { readonly policy: ConflictPolicy; readonly destination: string },
): Promise<Plan> {
  if (conflicts.length === 0) return plan;
  if (policy === "report")
    return { ...plan, notes: plan.notes.concat(conflicts.map(({ note }) => note)) };
  if (policy === "refuse") {
    const count = counted(conflicts.length, "conflict");
    throw new Failure([
      {
        message: `${count} with what already exists in ${displayPath(destination)}; nothing was written`,
        details: conflicts.map(({ note }) => maskedPath(note.path, note.secrecy)),
        hint: "--diff shows the differences, --force overwrites, and --skip-existing keeps yours.",
      },
    ]);
  }
  const settled: Plan = { changes: [...plan.changes], notes: [...plan.notes] };
  let standing: Decision | ConflictAsker = policy;
  for (const [index, conflict] of conflicts.entries()) {
    const { decision, forAll }: ConflictAnswer =
      typeof standing === "string"
        ? { decision: standing, forAll: true }
        : await standing(conflict.note, conflicts.length - index, destination);
    if (forAll) standing = decision;
    const { from, ...note } = conflict.note;
    if (decision === "overwrite") settled.changes.push(conflict.overwrite);
    settled.notes.push(
      decision === "overwrite" ? { ...conflict.note, verb: "replace" } : { ...note, verb: "skip" },
    );
  }
  return settled;
}
