// Settles files that already exist: by a flag, by asking, or not at all.
import { cancel, Failure } from "../errors/failure.ts";
import { displayPath } from "../system/files.ts";
import { print } from "../system/output.ts";
import { restoreTerminal } from "../system/tty.ts";
import { counted } from "../words.ts";
import type { Plan } from "./plan.ts";
import type { Conflict } from "./plan-new.ts";
import { shownPath } from "./summary.ts";

type Decision = "overwrite" | "skip";

/** "report" leaves conflicts in the plan's notes, for a dry run. */
export type Policy = Decision | "ask" | "refuse" | "report";

async function ask(
  { note }: Conflict,
  left: number,
  destination: string,
): Promise<{ decision: Decision; forAll: boolean }> {
  const { pickOne } = await import("../terminal/prompts.ts");
  const { diffOf } = await import("./diff.ts");
  const forAll = [
    { value: "overwrite all", label: `Overwrite all ${left}` },
    { value: "skip all", label: `Skip all ${left}` },
  ];
  for (;;) {
    const choice = await pickOne({
      message: `${shownPath(note)} exists and differs`,
      notes: note.remark ? [note.remark] : [],
      options: [
        { value: "skip", label: "Skip", hint: "keep yours" },
        { value: "overwrite", label: "Overwrite" },
        { value: "diff", label: "Show the diff" },
        ...(left > 1 ? forAll : []),
      ],
    });
    if (choice === undefined) cancel();
    if (choice !== "diff") {
      return {
        decision: choice.startsWith("skip") ? "skip" : "overwrite",
        forAll: choice.endsWith("all"),
      };
    }
    print(diffOf(note, destination) || "The contents are the same.\n");
  }
}

export async function settleConflicts(
  plan: Plan,
  conflicts: readonly Conflict[],
  { policy, destination }: { readonly policy: Policy; readonly destination: string },
): Promise<Plan> {
  if (conflicts.length === 0) return plan;
  if (policy === "report")
    return { ...plan, notes: plan.notes.concat(conflicts.map(({ note }) => note)) };
  if (policy === "refuse") {
    const count = counted(conflicts.length, "conflict");
    throw new Failure([
      {
        message: `${count} with what already exists in ${displayPath(destination)}; nothing was written`,
        details: conflicts.map(({ note }) => shownPath(note)),
        mend: "--diff shows the differences, --force overwrites, and --skip-existing keeps yours.",
      },
    ]);
  }
  const settled: Plan = { changes: [...plan.changes], notes: [...plan.notes] };
  let standing = policy === "ask" ? undefined : policy;
  for (const [index, conflict] of conflicts.entries()) {
    const { decision, forAll } = standing
      ? { decision: standing, forAll: true }
      : await ask(conflict, conflicts.length - index, destination);
    if (forAll) standing = decision;
    const { from, ...note } = conflict.note;
    if (decision === "overwrite") settled.changes.push(conflict.overwrite);
    settled.notes.push(
      decision === "overwrite" ? { ...conflict.note, verb: "replace" } : { ...note, verb: "skip" },
    );
  }
  restoreTerminal();
  return settled;
}
