import { STDOUT } from "../../base/descriptors.ts";
import { formatNumber, listed, printable } from "../../base/format.ts";
import { RECORD_NAME } from "../../base/project-paths.ts";
import type { PlanOutcome } from "../../operations/outcome.ts";
import type { Note, Verb } from "../../plan/plan.ts";
import { type Colour, paint, print, printReport } from "../../terminal/output.ts";
import { shownPath } from "./paths.ts";

/** After a real run, routine changes are listed only up to this many of a kind. */
const MOST_LISTED = 12;

const VERBS: Readonly<Record<Verb, { colour: Colour; done: string; isRoutine: boolean }>> = {
  create: { colour: "green", done: "created", isRoutine: true },
  replace: { colour: "yellow", done: "replaced", isRoutine: true },
  update: { colour: "green", done: "updated", isRoutine: true },
  merge: { colour: "green", done: "merged", isRoutine: false },
  remove: { colour: "yellow", done: "removed", isRoutine: true },
  identical: { colour: "dim", done: "identical", isRoutine: true },
  skip: { colour: "yellow", done: "skipped", isRoutine: true },
  keep: { colour: "yellow", done: "kept", isRoutine: false },
  conflict: { colour: "red", done: "in conflict", isRoutine: false },
};

function byVerb(notes: readonly Note[]): [Verb, Note[]][] {
  return (Object.keys(VERBS) as Verb[])
    .map((verb): [Verb, Note[]] => [verb, notes.filter((note) => note.verb === verb)])
    .filter(([, group]) => group.length > 0);
}

function listing(notes: readonly Note[], isComplete: boolean): string {
  const lines = byVerb(notes).flatMap(([verb, group]) => {
    const { colour, isRoutine } = VERBS[verb];
    if (verb === "identical" && !isComplete) return [];
    const label = `  ${paint(STDOUT, colour, verb.padEnd(9))} `;
    const shown =
      isRoutine && !isComplete && group.length > MOST_LISTED + 1
        ? group.slice(0, MOST_LISTED)
        : group;
    const more = group.length - shown.length;
    return [
      ...shown.map(
        (note) =>
          `${label}${shownPath(note)}${note.remark ? ` (${printable(note.remark)})` : ""}\n`,
      ),
      ...(more > 0 ? [`${label}… and ${formatNumber(more)} more\n`] : []),
    ];
  });
  return lines.join("");
}

/** "3 created, 1 skipped", or nothing. */
function tally(notes: readonly Note[]): string {
  return byVerb(notes)
    .map(([verb, group]) => `${formatNumber(group.length)} ${VERBS[verb].done}`)
    .join(", ");
}

export function printSummary(notes: readonly Note[], heading: string): void {
  printReport(`${listing(notes, false)}${printable(heading)}: ${tally(notes) || "no files"}.\n`);
}

export async function printPreview(
  notes: readonly Note[],
  { destination, showsDiffs }: { readonly destination: string; readonly showsDiffs: boolean },
): Promise<void> {
  printReport(listing(notes, true));
  if (showsDiffs) {
    const { diffOf } = await import("./diff.ts");
    for (const note of notes) print(diffOf(note, destination));
  }
  print(
    `Dry run in ${printable(destination)}: ${tally(notes) || "no files"}. Nothing was written.\n`,
  );
}

export async function printRun(outcome: PlanOutcome, showsDiffs: boolean): Promise<void> {
  const { notes, destination, specs } = outcome;
  if (outcome.isDryRun) await printPreview(notes, { destination, showsDiffs });
  else printSummary(notes, `Generated ${listed(specs, "and")} in ${destination}`);
}

export async function printUpdate(outcome: PlanOutcome, showsDiffs: boolean): Promise<void> {
  const { notes, destination, isDryRun } = outcome;
  const names = listed(outcome.specs, "and");
  if (notes.length === 0) {
    const only = isDryRun ? "would change" : "changed";
    const remark = outcome.changesRecord ? ` No file but ${RECORD_NAME} ${only}.` : "";
    printReport(printable(`Already up to date with ${names}.${remark}\n`));
  } else if (isDryRun) await printPreview(notes, { destination, showsDiffs });
  else printSummary(notes, `Updated ${destination} from ${names}`);
}
