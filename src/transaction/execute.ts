// Carries out a list of changes, all or nothing. Every step is one rename, so no file is ever half written.

import {
  chmodSync,
  constants,
  copyFileSync,
  linkSync,
  lstatSync,
  mkdirSync,
  promises,
  readlinkSync,
  renameSync,
  rmdirSync,
  symlinkSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { CHUNK_BYTES } from "../base/blobs.ts";
import { reportProblems } from "../base/diagnostics.ts";
import { failOnConcurrentChange } from "../base/errors.ts";
import { displayPath, entryAt, isWithin, succeeds } from "../base/files.ts";
import { counted } from "../base/format.ts";
import { MASK, type Secrecy } from "../base/secrets.ts";
import { attempting, failFrom, problemsOf } from "../base/system-errors.ts";
import { type Change, stampOf } from "../plan/change.ts";
import { onExit, shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import { scratchFolder } from "../process/scratch.ts";
import { withProgress } from "../terminal/progress.ts";
import { backupOf, closeJournal, type JournalChange, openJournal, rollBack } from "./journal.ts";
import { inheritedOwner, ownerOf, setOwner } from "./owners.ts";
import type { Transaction } from "./transaction.ts";

const SETGID = 0o2000;

/** The temporary folder from which a rename can reach the destination, if there is one. */
function movableFolder({ work }: Transaction): string | undefined {
  // A moved file would not get the group of a setgid folder; a copy does.
  if (lstatSync(work).mode & SETGID) return undefined;
  const probe = scratchFolder("probe");
  return succeeds(() => renameSync(probe, join(work, "probe"))) ? dirname(probe) : undefined;
}

async function copyEntry(from: string, to: string): Promise<void> {
  if (shouldYield()) await yieldToEventLoop();
  const stats = lstatSync(from);
  if (stats.isDirectory()) mkdirSync(to, { mode: stats.mode & 0o777 });
  else if (stats.isSymbolicLink()) symlinkSync(readlinkSync(from), to);
  else if (stats.size <= CHUNK_BYTES) copyFileSync(from, to, constants.COPYFILE_EXCL);
  else await promises.copyFile(from, to, constants.COPYFILE_EXCL);
}

/** Copies new content onto the destination's file system, where a rename can put it in place. */
async function copiedTo(copy: string, change: Change): Promise<Change> {
  if (!("from" in change)) return change;
  await copyEntry(change.from, copy);
  for (const [path] of change.kind === "add-folder" ? change.contents : []) {
    await copyEntry(`${change.from}/${path}`, `${copy}/${path}`);
  }
  return { ...change, from: copy };
}

/** A rollback makes a removed folder again, and needs its owner for that. */
function withFolderOwner(change: Change, destination: string): Change {
  if (change.kind !== "remove-folder") return change;
  return { ...change, owner: ownerOf(lstatSync(join(destination, change.path))) };
}

function isAsPlanned(change: Change, location: string): boolean {
  if (change.kind === "remove-folder") return true;
  const present = entryAt(location);
  return (present && stampOf(present)) === ("stamp" in change ? change.stamp : undefined);
}

function perform(change: Change, location: string, backup: string): void {
  switch (change.kind) {
    case "add":
      setOwner(change.from, change.owner ?? inheritedOwner(dirname(location)));
      if (change.permissions !== undefined && lstatSync(change.from).isFile()) {
        chmodSync(change.from, change.permissions);
      }
      renameSync(change.from, location);
      break;
    case "add-folder": {
      const owner = inheritedOwner(dirname(location));
      for (const [path] of owner ? change.contents : []) setOwner(`${change.from}/${path}`, owner);
      setOwner(change.from, owner);
      renameSync(change.from, location);
      break;
    }
    case "replace": {
      const old = lstatSync(location);
      setOwner(change.from, change.owner ?? old);
      if (change.permissions !== undefined) chmodSync(change.from, change.permissions);
      // With a hard link as the backup, the name is never missing. Not every file system has them.
      const isLinked = old.isFile() && succeeds(() => linkSync(location, backup));
      if (!isLinked) renameSync(location, backup);
      renameSync(change.from, location);
      break;
    }
    case "make-folder":
      mkdirSync(location);
      setOwner(location, change.owner ?? inheritedOwner(dirname(location)));
      if (change.permissions !== undefined) chmodSync(location, change.permissions);
      break;
    case "chmod":
      chmodSync(location, change.permissions);
      break;
    case "remove":
      renameSync(location, backup);
      break;
    case "remove-folder":
      rmdirSync(location);
  }
}

function rollBackOrExplain(transaction: Transaction, begun: readonly Change[]): void {
  try {
    rollBack(transaction, begun);
  } catch (error) {
    const hint = `No file is lost: the old ones are in ${displayPath(transaction.work)}. The next run here puts them back.`;
    reportProblems(problemsOf(error, "undo the changes").map((problem) => ({ ...problem, hint })));
  }
}

export interface ExecuteOptions {
  /** Copy files that could be moved, so that `--keep-failed` has something to keep. */
  readonly keepsStaging: boolean;
  secrecyOf(path: string): Secrecy;
  /** Called once every change is made, while the journal is open and the backups exist. */
  beforeCommit(changes: readonly Change[]): void | Promise<void>;
}

export async function execute(
  transaction: Transaction,
  planned: readonly Change[],
  { keepsStaging, secrecyOf, beforeCommit }: ExecuteOptions,
): Promise<void> {
  const { destination, work } = transaction;
  const shown = (path: string): string =>
    secrecyOf(path) === "name" ? MASK : displayPath(join(destination, path));
  const movable = keepsStaging ? undefined : movableFolder(transaction);
  const changes: JournalChange[] = [];
  const begun: JournalChange[] = [];
  const status = (): string => `Writing: ${begun.length} of ${counted(planned.length, "change")}`;
  await withProgress(status, async () => {
    for (const [step, change] of planned.entries()) {
      try {
        // A runner's output is staged elsewhere if the temporary folder forbids programs.
        const moves = !("from" in change) || (movable && isWithin(movable, change.from));
        const ready = moves ? change : await copiedTo(`${work}/new-${step}`, change);
        const complete = withFolderOwner(ready, destination);
        const hasSecretName = secrecyOf(change.path) === "name";
        changes.push(hasSecretName ? { ...complete, hasSecretName } : complete);
      } catch (error) {
        failFrom(error, `write ${shown(change.path)}`);
      }
    }
    attempting(`write in ${displayPath(destination)}`, () => openJournal(transaction, changes));
    const rollback = onExit(() => rollBackOrExplain(transaction, begun));
    try {
      for (const [step, change] of changes.entries()) {
        if (shouldYield()) await yieldToEventLoop();
        const location = `${destination}/${change.path}`;
        try {
          if (!isAsPlanned(change, location)) failOnConcurrentChange(shown(change.path));
          begun.push(change);
          perform(change, location, backupOf(transaction, step));
        } catch (error) {
          failFrom(error, `write ${shown(change.path)}`);
        }
      }
      await beforeCommit(changes);
      // A signal that has arrived by now must still find the journal open.
      await yieldToEventLoop();
      attempting(`write in ${displayPath(destination)}`, () => closeJournal(transaction));
      rollback.dismiss();
    } finally {
      rollback.run();
    }
  });
}
