// Decides about files that already exist and differ: by a flag, by asking, or not at all.

import { Failure } from "../base/errors.ts";
import { displayPath } from "../base/files.ts";
import { counted } from "../base/format.ts";
import { maskedPath } from "../base/secrets.ts";
import type { Note } from "./plan.ts";

/** "report" leaves the conflict in the plan's notes, for a dry run. */
export type Decision = "overwrite" | "skip" | "adopt" | "report";

export interface ConflictAnswer {
  readonly decision: Decision;
  readonly forAll: boolean;
}

/** `left` counts this conflict and the later ones. */
type ConflictAsker = (note: Note, left: number, destination: string) => Promise<ConflictAnswer>;

export type ConflictPolicy = Decision | ConflictAsker | "refuse";

function describe({ path, secrecy, reason }: Note): string {
  const remark = " (it cannot be merged: it is not text, or not valid JSON of the same type)";
  return maskedPath(path, secrecy) + (reason === "not-mergeable" ? remark : "");
}

/** Returns one decision for each conflict. */
export async function decideConflicts(
  conflicts: readonly Note[],
  policy: ConflictPolicy,
  destination: string,
): Promise<Decision[]> {
  if (conflicts.length === 0) return [];
  if (policy === "refuse") {
    const count = counted(conflicts.length, "conflict");
    throw new Failure([
      {
        message: `${count} with what already exists in ${displayPath(destination)}; nothing was written`,
        details: conflicts.map(describe),
        hint: "--diff shows the differences, --force overwrites, and --skip-existing keeps yours. --adopt keeps yours too, and merges later updates into them.",
      },
    ]);
  }
  const decisions: Decision[] = [];
  let decider: Decision | ConflictAsker = policy;
  for (const [index, note] of conflicts.entries()) {
    const { decision, forAll }: ConflictAnswer =
      typeof decider === "string"
        ? { decision: decider, forAll: true }
        : await decider(note, conflicts.length - index, destination);
    if (forAll) decider = decision;
    decisions.push(decision);
  }
  return decisions;
}
