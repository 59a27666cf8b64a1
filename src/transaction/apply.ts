// Carries out a plan, all or nothing. Every step is one rename, so no file is ever half written.

import {
  chmodSync,
  constants,
  copyFileSync,
  lchownSync,
  linkSync,
  lstatSync,
  mkdirSync,
  promises,
  readlinkSync,
  renameSync,
  rmdirSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { CHUNK_BYTES } from "../base/blobs.ts";
import { reportProblems } from "../base/diagnostics.ts";
import { fail } from "../base/errors.ts";
import { displayPath, entryAt, succeeds } from "../base/files.ts";
import { counted } from "../base/format.ts";
import type { Secrecy } from "../base/secrets.ts";
import { attempting, failFrom, problemsOf } from "../base/system-errors.ts";
import { type Change, stampOf } from "../plan/change.ts";
import { onExit, shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import { scratchFolder } from "../process/scratch.ts";
import { withProgress } from "../terminal/progress.ts";
import { backupOf, closeJournal, openJournal, type Transaction, undo } from "./journal.ts";

const SETGID = 0o2000;

/** A moved file would miss the group that a setgid folder hands down; a copy gets it. */
function canMoveInto({ work }: Transaction): boolean {
  if (lstatSync(work).mode & SETGID) return false;
  return succeeds(() => renameSync(scratchFolder("probe"), join(work, "probe")));
}

async function copyEntry(from: string, to: string): Promise<void> {
  if (shouldYield()) await yieldToEventLoop();
  const stats = lstatSync(from);
  if (stats.isDirectory()) mkdirSync(to, { mode: stats.mode & 0o777 });
  else if (stats.isSymbolicLink()) symlinkSync(readlinkSync(from), to);
  else if (stats.size <= CHUNK_BYTES) copyFileSync(from, to, constants.COPYFILE_EXCL);
  else await promises.copyFile(from, to, constants.COPYFILE_EXCL);
}

/** Brings what is new onto the destination's file system, where a rename can put it in place. */
async function copiedNear(change: Change, near: string): Promise<Change> {
  if (!("from" in change)) return change;
  await copyEntry(change.from, near);
  for (const [path] of change.kind === "add-folder" ? change.contents : []) {
    await copyEntry(`${change.from}/${path}`, `${near}/${path}`);
  }
  return { ...change, from: near };
}

function refuseIfChanged(change: Change, location: string): void {
  if (change.kind === "remove-folder") return;
  const present = entryAt(location);
  if ((present && stampOf(present)) === ("stamp" in change ? change.stamp : undefined)) return;
  fail(
    `${displayPath(location)} changed while bootstrap was at work; nothing was written`,
    "Run again.",
  );
}

function perform(change: Change, location: string, backup: string): void {
  if (change.kind === "add") {
    const { from, owner, permissions } = change;
    // Only root can give a file away. For anyone else the file becomes theirs.
    if (owner) succeeds(() => lchownSync(from, owner.uid, owner.gid));
    if (permissions !== undefined && lstatSync(from).isFile()) chmodSync(from, permissions);
  } else if (change.kind === "replace") {
    if (change.permissions !== undefined) chmodSync(change.from, change.permissions);
    // With a hard link as the backup, the name is never missing. Not every file system has them.
    const isLinked = lstatSync(location).isFile() && succeeds(() => linkSync(location, backup));
    if (!isLinked) renameSync(location, backup);
  }
  if ("from" in change) renameSync(change.from, location);
  else if (change.kind === "remove") renameSync(location, backup);
  else if (change.kind === "chmod") chmodSync(location, change.permissions);
  else if (change.kind === "make-folder") mkdirSync(location);
  else rmdirSync(location);
}

function undoOrExplain(transaction: Transaction, begun: readonly Change[]): void {
  try {
    undo(transaction, begun);
  } catch (error) {
    const hint = `No file is lost: the old ones are in ${displayPath(transaction.work)}. The next run here puts them back.`;
    reportProblems(problemsOf(error, "undo the changes").map((problem) => ({ ...problem, hint })));
  }
}

export interface ApplyOptions {
  /** Copy files that could be moved, so that `--keep-failed` has something to keep. */
  readonly keepsStaging: boolean;
  /** What the changes belong to, for `undo`. */
  readonly run?: {
    readonly action: "generate" | "update";
    readonly specs: readonly string[];
    /** The programs that run in the project afterwards, such as "finish". Undo cannot revert them. */
    readonly programs: readonly string[];
    /** Paths whose name or content derives from a secret, and must not be shown. */
    readonly secrets: ReadonlyMap<string, Secrecy>;
  };
}

export async function apply(
  transaction: Transaction,
  planned: readonly Change[],
  { keepsStaging }: ApplyOptions,
): Promise<void> {
  if (planned.length === 0) return;
  const writing = (path: string): string =>
    `write ${displayPath(join(transaction.destination, path))}`;
  const moves = !keepsStaging && canMoveInto(transaction);
  const changes: Change[] = [];
  const begun: Change[] = [];
  const status = (): string => `Writing: ${begun.length} of ${counted(planned.length, "change")}`;
  await withProgress(status, async () => {
    for (const [step, change] of planned.entries()) {
      const near = `${transaction.work}/new-${step}`;
      const copying = (): Promise<Change> =>
        copiedNear(change, near).catch((error) => failFrom(error, writing(change.path)));
      changes.push(moves ? change : await copying());
    }
    attempting(`write in ${displayPath(transaction.destination)}`, () =>
      openJournal(transaction, changes),
    );
    const rollback = onExit(() => undoOrExplain(transaction, begun));
    try {
      for (const [step, change] of changes.entries()) {
        if (shouldYield()) await yieldToEventLoop();
        const location = `${transaction.destination}/${change.path}`;
        try {
          refuseIfChanged(change, location);
          begun.push(change);
          perform(change, location, backupOf(transaction, step));
        } catch (error) {
          failFrom(error, writing(change.path));
        }
      }
      // A signal that has come by now must still find the journal open.
      await yieldToEventLoop();
      attempting(`write in ${displayPath(transaction.destination)}`, () =>
        closeJournal(transaction),
      );
      rollback.dismiss();
    } finally {
      rollback.run();
    }
  });
}
