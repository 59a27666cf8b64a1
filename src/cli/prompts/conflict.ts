import { cancel } from "../../base/errors.ts";
import type { ConflictAnswer } from "../../plan/conflicts.ts";
import type { Note } from "../../plan/plan.ts";
import { print } from "../../terminal/output.ts";
import { pickOne } from "../../terminal/prompts.ts";
import { restoreTerminal } from "../../terminal/tty.ts";
import { diffOf } from "../report/diff.ts";
import { remarkOf, shownPath } from "../report/notes.ts";

export async function askAboutConflict(
  note: Note,
  left: number,
  destination: string,
): Promise<ConflictAnswer> {
  const remark = remarkOf(note);
  const forAll = [
    { value: "overwrite all", label: `Overwrite all ${left}` },
    { value: "skip all", label: `Skip all ${left}` },
  ];
  for (;;) {
    const choice = await pickOne({
      message: `${shownPath(note)} exists and differs`,
      notes: remark ? [remark] : [],
      options: [
        { value: "skip", label: "Skip", hint: "keep yours" },
        { value: "overwrite", label: "Overwrite" },
        { value: "diff", label: "Show the diff" },
        ...(left > 1 ? forAll : []),
      ],
    }).finally(restoreTerminal);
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
