// The journal lists a transaction's changes before the first is made. While the journal exists the
// transaction is not committed, and is rolled back: after an error, a signal, or in the run after a kill.
import { chmodSync, mkdirSync, readFileSync, renameSync, rmdirSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { blobIdAt } from "../base/blobs.ts";
import { warn } from "../base/diagnostics.ts";
import { fail } from "../base/errors.ts";
import { displayPath, entryAt, writePrivateFile } from "../base/files.ts";
import { childOf, OLD_SUFFIX, parentOf, unsafePathReason } from "../base/project-paths.ts";
import { MASK } from "../base/secrets.ts";
import { errorCode } from "../base/system-errors.ts";
import type { Change } from "../plan/change.ts";
import { DestinationView } from "../plan/destination-view.ts";
import { rollBackHistory } from "./history.ts";
import { setOwner } from "./owners.ts";
import type { Transaction } from "./transaction.ts";

/** Recovery must not print a secret name either, so the journal marks those. */
export type JournalChange = Change & { readonly hasSecretName?: true };

const journalOf = ({ work }: Transaction): string => join(work, "journal.json");

export const backupOf = ({ work }: Transaction, step: number): string => join(work, `old-${step}`);

export function hasJournal(transaction: Transaction): boolean {
  return entryAt(journalOf(transaction)) !== undefined;
}

export function openJournal(transaction: Transaction, changes: readonly JournalChange[]): void {
  writePrivateFile(journalOf(transaction), JSON.stringify({ version: 1, changes }));
}

/** Commits the transaction, or ends its rollback. */
export function closeJournal(transaction: Transaction): void {
  unlinkSync(journalOf(transaction));
}

function isOurs(location: string, id: string): boolean {
  const stats = entryAt(location);
  return stats !== undefined && blobIdAt(location, stats) === id;
}

function removeIfEmpty(location: string): void {
  try {
    rmdirSync(location);
  } catch (error) {
    if (!["ENOENT", "ENOTDIR", "ENOTEMPTY", "EEXIST"].includes(errorCode(error) ?? "")) throw error;
  }
}

/** If the user has worked on the new file since a kill, both versions stay. */
function restore(backup: string, location: string, change: JournalChange): void {
  const [old, present] = [entryAt(backup), entryAt(location)];
  if (!old || present?.ino === old.ino) return;
  if (!present || (change.kind === "replace" && isOurs(location, change.id))) {
    mkdirSync(parentOf(location), { recursive: true });
    renameSync(backup, location);
    return;
  }
  let aside = location + OLD_SUFFIX;
  for (let number = 2; entryAt(aside); number++) aside = `${location}${OLD_SUFFIX}-${number}`;
  renameSync(backup, aside);
  const shown = change.hasSecretName ? MASK : displayPath(location);
  warn(
    `${shown} was changed after an interrupted run had replaced it`,
    `The version from before that run is in ${shown}${aside.slice(location.length)}.`,
  );
}

/**
 * The absolute path of a journal's `path`, or undefined if it leaves the destination. A journal may
 * have come with the project, so neither its paths nor the symlinks on them can be trusted.
 */
function safeLocation(path: string, view: DestinationView): string | undefined {
  if (unsafePathReason(path)) return undefined;
  // Looking up the name itself would list its folder at every step, on a disk that ignores case.
  const parent = view.lookForFolder(parentOf(path));
  if (parent.kind === "blocked") return undefined;
  return view.location(childOf(parent.path, basename(path)));
}

/** A folder's `id` is empty. What the user has changed since stays. */
function removeAdded(path: string, id: string, view: DestinationView): void {
  const location = safeLocation(path, view);
  if (!location) return;
  if (id === "") removeIfEmpty(location);
  else if (isOurs(location, id)) unlinkSync(location);
}

/** Decides from what is on disk, so it works on a partly made step and can be repeated. */
function rollBackStep(change: JournalChange, backup: string, destination: string): void {
  const view = new DestinationView(destination);
  if (change.kind === "add" || change.kind === "add-folder" || change.kind === "make-folder") {
    const contents = change.kind === "add-folder" ? change.contents : [];
    for (const [path, id] of contents.toReversed()) removeAdded(`${change.path}/${path}`, id, view);
    removeAdded(change.path, change.kind === "add" ? change.id : "", view);
    return;
  }
  const location = safeLocation(change.path, view);
  if (!location) {
    if (!entryAt(backup)) return;
    const shown = change.hasSecretName ? MASK : change.path;
    fail(`${shown} cannot be put back`, `Its old content is in ${displayPath(backup)}.`);
  }
  const present = entryAt(location);
  if (change.kind === "remove-folder") {
    if (present) return;
    mkdirSync(location, { recursive: true });
    setOwner(location, change.owner);
    chmodSync(location, change.before & 0o7777);
  } else if (change.kind === "chmod") {
    const isAsSet = present?.isFile() && (present.mode & 0o777) === (change.permissions & 0o777);
    if (isAsSet) chmodSync(location, change.before & 0o777);
  } else restore(backup, location, change);
}

/**
 * The steps that may have been made. A removal without a backup has not happened, so neither has
 * any later step. On a disk that ignores case, a later `add` would take the old file for its own.
 */
function reachedSteps(
  transaction: Transaction,
  changes: readonly JournalChange[],
): readonly JournalChange[] {
  const end = changes.findIndex(
    ({ kind }, step) => kind === "remove" && !entryAt(backupOf(transaction, step)),
  );
  return end === -1 ? changes : changes.slice(0, end);
}

export function rollBack(transaction: Transaction, changes: readonly JournalChange[]): void {
  for (const [step, change] of [...reachedSteps(transaction, changes).entries()].reverse()) {
    rollBackStep(change, backupOf(transaction, step), transaction.destination);
  }
  rollBackHistory(transaction);
  closeJournal(transaction);
}

/** Rolls back the transaction of a killed run. Returns whether it had begun one. */
export function rollBackAbandoned(transaction: Transaction): boolean {
  if (!hasJournal(transaction)) return false;
  try {
    const { version, changes } = JSON.parse(readFileSync(journalOf(transaction), "utf8"));
    if (version !== 1) throw new TypeError("unknown version");
    rollBack(transaction, changes);
    return true;
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof TypeError)) throw error;
    fail(
      `the journal of an interrupted run, ${displayPath(journalOf(transaction))}, is damaged or from a newer bootstrap`,
      "The files that the run replaced are beside it. Take what you need, then delete that folder.",
    );
  }
}
