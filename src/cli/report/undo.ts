import { Failure } from "../../base/errors.ts";
import { counted, formatNumber, listed, printable } from "../../base/format.ts";
import { RECORD_NAME } from "../../base/project-paths.ts";
import { maskedPath } from "../../base/secrets.ts";
import type { UndoOutcome } from "../../operations/undo.ts";
import { print } from "../../terminal/output.ts";
import type { UndoNote, UndoReason } from "../../transaction/plan-undo.ts";
import { diffForJson, labelledLines, printJson, type ReportFormat } from "./format.ts";
import { shownPath } from "./notes.ts";

const ACTIONS = [
  { action: "restore", colour: "green", done: "restored" },
  { action: "remove", colour: "yellow", done: "removed" },
  { action: "keep", colour: "yellow", done: "kept" },
] as const;

const REMARKS: Readonly<Record<UndoReason, string>> = {
  edited: "edited since",
  created: "created since",
  deleted: "deleted since",
  blocked: "a folder above it is now a file or a symlink",
  "not-empty": "it holds files that were added since",
  mode: "its permissions",
};

function describeNote(note: UndoNote): string {
  const path = shownPath(note);
  return note.reason ? `${path} (${REMARKS[note.reason]})` : path;
}

function describeRun({ run: { action, specs } }: UndoOutcome): string {
  const [noun, preposition] = action === "update" ? ["update", "from"] : ["run", "of"];
  return specs.length > 0
    ? `the ${noun} ${preposition} ${listed(specs, "and")}`
    : `the last ${noun}`;
}

function listing({ notes, isDryRun }: UndoOutcome): string {
  const lines = ACTIONS.map(({ action, colour }) => {
    const group = notes.filter((note) => note.action === action);
    return labelledLines(group, describeNote, { label: action, colour, isComplete: isDryRun });
  });
  return lines.join("");
}

function tally({ notes, changesRecord }: UndoOutcome): string {
  const counts = ACTIONS.flatMap(({ action, done }) => {
    const { length } = notes.filter((note) => note.action === action);
    return length > 0 ? [`${formatNumber(length)} ${done}`] : [];
  });
  if (counts.length > 0) return counts.join(", ");
  return changesRecord ? `no file but ${RECORD_NAME}` : "its changes were already gone";
}

function summary(outcome: UndoOutcome): string {
  const { destination, isDryRun, run, removedDestination } = outcome;
  const what = `${describeRun(outcome)} in ${destination}: ${tally(outcome)}.`;
  const lines = [isDryRun ? `Would undo ${what} Nothing was written.` : `Undid ${what}`];
  if (removedDestination) lines.push("That run had created the folder, so it was removed too.");
  if (outcome.keptRepository)
    lines.push("The folder stays, with its .git, which may hold commits.");
  if (run.programs.length > 0) {
    const programs = listed(
      run.programs.map((name) => `\`${name}\``),
      "and",
    );
    lines.push(`What ${programs} did is not undone.`);
  }
  return printable(`${lines.join("\n")}\n`);
}

async function diffsOf({ notes, destination }: UndoOutcome): Promise<string[]> {
  const { diffOf } = await import("./diff.ts");
  return notes.map(({ action, path, contentFile, secrecy }) => {
    if (action === "remove") return diffOf({ action: "remove", path, secrecy }, destination);
    return diffOf({ action: "replace", path, contentFile, secrecy }, destination);
  });
}

function jsonOf(outcome: UndoOutcome, diffs: readonly string[]): object {
  const { destination, isDryRun, isRefused, notes, run } = outcome;
  const files = notes.map((note, index) => ({
    path: maskedPath(note.path, note.secrecy),
    action: note.action,
    reason: note.reason,
    diff: diffForJson(diffs[index]),
  }));
  return {
    destination,
    dryRun: isDryRun,
    undone: !isDryRun && !isRefused,
    run: run.action,
    specs: run.specs,
    notUndone: run.programs,
    files,
  };
}

function refusalFailure(outcome: UndoOutcome): Failure {
  const { notes, run } = outcome;
  const files = counted(notes.length, "file");
  const byProgram =
    run.programs.length > 0
      ? ` The spec's ${listed(run.programs, "or")} may have made these changes.`
      : "";
  const hint = notes.some(({ path }) => path === RECORD_NAME)
    ? `${RECORD_NAME} is not as that run left it, as after a pull or a switch of branch. Go back to that state first.`
    : `Revert the changes, or move those files aside, and run undo again.${byProgram}`;
  const message = `cannot undo ${describeRun(outcome)}: ${files} changed since; nothing was written`;
  return new Failure([{ message, details: notes.map(describeNote), hint }]);
}

/** Throws if the undo was refused. */
export async function printUndo(
  outcome: UndoOutcome,
  { showsDiffs, isJson }: ReportFormat,
): Promise<void> {
  const diffs = showsDiffs ? await diffsOf(outcome) : [];
  if (isJson) printJson(jsonOf(outcome, diffs));
  if (outcome.isRefused) throw refusalFailure(outcome);
  if (!isJson) print(listing(outcome) + diffs.join("") + summary(outcome));
}
