import type { Note } from "../../plan/plan.ts";
import { print } from "../../terminal/output.ts";
import { pickOne } from "../../terminal/prompts.ts";
import { restoreTerminal } from "../../terminal/tty.ts";
import { diffOf } from "../report/diff.ts";

/** Shows the diffs of changes that need consent, and asks for it. */
export async function confirmChanges(
  question: string,
  notes: readonly Note[],
  destination: string,
): Promise<boolean> {
  for (const note of notes) print(diffOf(note, destination));
  const choice = await pickOne({
    message: question,
    notes: ["They come from a fetched spec."],
    options: [
      { value: "no", label: "No, stop here" },
      { value: "yes", label: "Yes, make them" },
    ],
  }).finally(restoreTerminal);
  return choice === "yes";
}
