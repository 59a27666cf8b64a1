// Puts a plan's notes into words.
import { listed, printable } from "../../base/format.ts";
import { maskedPath, type Secrecy } from "../../base/secrets.ts";
import type { Note, Reason } from "../../plan/plan.ts";

const MAX_CANDIDATES = 3;

const REMARKS: Readonly<Record<Reason, string>> = {
  "mode-differs": "only the executable bit differs",
  "now-executable": "now executable",
  "no-longer-executable": "no longer executable",
  "now-private": "now readable only by its owner",
  once: "the spec creates it only if it is absent",
  deleted: "the spec changed it, but it stays deleted",
  edited: "the spec no longer has it, but you changed it",
  existed: "the spec no longer has it, but it was there before the spec",
  moved: "it contains files of your own",
  blocked: "you have a file or symlink in place of its folder",
  markers: "edit it to resolve the conflict markers",
  "different-file": "you have a different file of that name",
  folder: "you have a folder of that name",
  "not-text": "you changed it, and it is not text",
  "not-mergeable": "your file cannot be merged: it is not text, or not valid JSON of the same type",
  "no-base": "there is no base version to merge your changes with",
  "no-git": "merging your changes needs git",
  "two-specs": "two specs change it",
};

export function shownPath({
  path,
  secrecy,
}: {
  readonly path: string;
  readonly secrecy: Secrecy;
}): string {
  return printable(maskedPath(path, secrecy)).replaceAll("\n", "\\n");
}

export function remarkOf({
  action,
  reason,
  newPaths = [],
  secrecy,
  oldPath,
}: Note): string | undefined {
  if (!reason) return undefined;
  let remark = REMARKS[reason];
  if (reason === "once" && action === "keep")
    remark = "the spec no longer has it, but never removes it";
  if (reason === "deleted" && oldPath) remark = "the spec moved it, but it stays deleted";
  const shown = newPaths.slice(0, MAX_CANDIDATES).map((path) => shownPath({ path, secrecy }));
  if (shown.length === 0) return remark;
  if (action === "conflict") return `${remark}; the new version is ${shown[0]}`;
  return `${remark}; the spec's version ${shown.length > 1 ? "may be" : "is"} now ${listed(shown, "or")}`;
}

/** The path, or `old -> new`, and the reason in brackets. */
export function describeNote(note: Note): string {
  const { oldPath, secrecy } = note;
  const from = oldPath === undefined ? "" : `${shownPath({ path: oldPath, secrecy })} -> `;
  const remark = remarkOf(note);
  return `${from}${shownPath(note)}${remark ? ` (${remark})` : ""}`;
}
