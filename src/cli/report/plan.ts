// Reports a staged run or an update.
import { formatNumber, listed, printable, shellQuote } from "../../base/format.ts";
import { RECORD_NAME } from "../../base/project-paths.ts";
import { maskedPath } from "../../base/secrets.ts";
import type { Pin, PlanOutcome } from "../../operations/outcome.ts";
import type { Action, Note } from "../../plan/plan.ts";
import { type Colour, print, printReport } from "../../terminal/output.ts";
import { diffForJson, labelledLines, printJson, type ReportFormat } from "./format.ts";
import { describeNote } from "./notes.ts";

const ACTIONS: Readonly<Record<Action, { colour: Colour; done: string; isRoutine: boolean }>> = {
  create: { colour: "green", done: "created", isRoutine: true },
  replace: { colour: "yellow", done: "replaced", isRoutine: true },
  update: { colour: "green", done: "updated", isRoutine: true },
  merge: { colour: "green", done: "merged", isRoutine: false },
  rename: { colour: "green", done: "renamed", isRoutine: true },
  restore: { colour: "yellow", done: "restored", isRoutine: true },
  remove: { colour: "yellow", done: "removed", isRoutine: true },
  identical: { colour: "dim", done: "identical", isRoutine: true },
  adopt: { colour: "green", done: "adopted", isRoutine: true },
  skip: { colour: "yellow", done: "skipped", isRoutine: true },
  keep: { colour: "yellow", done: "kept", isRoutine: false },
  conflict: { colour: "red", done: "in conflict", isRoutine: false },
};

function byAction(notes: readonly Note[]): [Action, Note[]][] {
  const groups = Map.groupBy(notes, ({ action }) => action);
  return (Object.keys(ACTIONS) as Action[]).flatMap((action) => {
    const group = groups.get(action);
    return group ? [[action, group]] : [];
  });
}

function listing({ notes, isDryRun }: PlanOutcome): string {
  const groups = byAction(notes).filter(([action]) => isDryRun || action !== "identical");
  const lines = groups.map(([label, group]) => {
    const { colour, isRoutine } = ACTIONS[label];
    return labelledLines(group, describeNote, {
      label,
      colour,
      isComplete: isDryRun || !isRoutine,
    });
  });
  return lines.join("");
}

/** "3 created, 1 skipped". */
function tally(notes: readonly Note[]): string {
  const counts = byAction(notes).map(
    ([action, { length }]) => `${formatNumber(length)} ${ACTIONS[action].done}`,
  );
  return counts.join(", ") || "no files";
}

async function diffsOf({ notes, destination }: PlanOutcome): Promise<string[]> {
  const { diffOf } = await import("./diff.ts");
  return notes.map((note) => diffOf(note, destination));
}

function undoCommand({ destination }: PlanOutcome): string {
  return `\`bootstrap undo${destination === process.cwd() ? "" : ` -o ${shellQuote(destination)}`}\``;
}

function describePin({ spec, kind, ref, newerTag }: Pin, isOnlySpec: boolean): string {
  const pinned = `${spec} is pinned to ${kind === "tag" ? "the tag" : "the commit"} ${ref}.`;
  const command = `bootstrap update${isOnlySpec ? "" : ` ${shellQuote(spec)}`} --ref`;
  return newerTag
    ? `${pinned} ${newerTag} is newer: \`${command} ${shellQuote(newerTag)}\` moves to it.`
    : `${pinned} \`${command} REF\` moves it.`;
}

/** The lines after the summary. */
function advice(outcome: PlanOutcome): string[] {
  const { notes, canUndo, missingBases = [], pins = [], specs } = outcome;
  const lines: string[] = [];
  if (canUndo && notes.some(({ action }) => action === "replace")) {
    lines.push(`${undoCommand(outcome)} brings back the files that were overwritten.`);
  } else if (canUndo && notes.some(({ action }) => action === "restore")) {
    lines.push(`${undoCommand(outcome)} brings back your changes.`);
  }
  if (missingBases.length > 0) {
    lines.push("A merge needs the file as it was last generated, and that was not found:");
    for (const { message, hint } of missingBases)
      lines.push(`  - ${message}. ${hint ?? ""}`.trimEnd());
    if (canUndo) lines.push(`To try again, first revert this update with ${undoCommand(outcome)}.`);
  }
  return [...lines, ...pins.map((pin) => describePin(pin, specs.length === 1))];
}

function jsonOf(outcome: PlanOutcome, diffs: readonly string[]): object {
  const { destination, specs, isDryRun, changesFiles, notes, pins, missingBases, message } =
    outcome;
  const files = notes.map(({ path, action, reason, oldPath, newPaths, secrecy }, index) => ({
    path: maskedPath(path, secrecy),
    action,
    reason,
    oldPath: oldPath && maskedPath(oldPath, secrecy),
    newPaths: newPaths?.map((newPath) => maskedPath(newPath, secrecy)),
    diff: diffForJson(diffs[index]),
  }));
  return {
    destination,
    specs,
    dryRun: isDryRun,
    changed: changesFiles,
    files,
    pins,
    missingBases,
    message,
  };
}

async function printOutcome(
  outcome: PlanOutcome,
  { showsDiffs, isJson }: ReportFormat,
  summary: string,
): Promise<void> {
  const diffs = showsDiffs ? await diffsOf(outcome) : [];
  if (isJson) return printJson(jsonOf(outcome, diffs));
  const ending = printable([summary, ...advice(outcome)].join("\n"));
  printReport(`${listing(outcome)}${diffs.join("")}${ending}\n`);
}

function previewSummary({ destination, notes }: PlanOutcome): string {
  return `Dry run in ${destination}: ${tally(notes)}. Nothing was written.`;
}

export function printRun(outcome: PlanOutcome, format: ReportFormat): Promise<void> {
  const { notes, destination, specs, isDryRun } = outcome;
  const summary = `Generated ${listed(specs, "and")} in ${destination}: ${tally(notes)}.`;
  return printOutcome(outcome, format, isDryRun ? previewSummary(outcome) : summary);
}

export function printSpecMessage({ message }: PlanOutcome, { isJson }: ReportFormat): void {
  if (message?.trim() && !isJson) print(`\n${printable(message.trimEnd())}\n`);
}

export function printUpdate(outcome: PlanOutcome, format: ReportFormat): Promise<void> {
  const { notes, destination, isDryRun, changesRecord } = outcome;
  const names = listed(outcome.specs, "and");
  if (notes.length > 0) {
    const summary = `Updated ${destination} from ${names}: ${tally(notes)}.`;
    return printOutcome(outcome, format, isDryRun ? previewSummary(outcome) : summary);
  }
  const remark = ` No file but ${RECORD_NAME} ${isDryRun ? "would change" : "changed"}.`;
  return printOutcome(
    outcome,
    format,
    `Already up to date with ${names}.${changesRecord ? remark : ""}`,
  );
}
