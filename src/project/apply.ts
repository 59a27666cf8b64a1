// Carries out a plan, all or nothing. Every step is one rename, so no file is ever half written.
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
import { join } from "node:path";
import { fail } from "../errors/failure.ts";
import { report } from "../errors/render.ts";
import { attempting, failFrom, problemsOf } from "../errors/system.ts";
import { displayPath, entryAt, succeeds } from "../system/files.ts";
import { breathe, isOutOfBreath, onExit } from "../system/lifecycle.ts";
import { withProgress } from "../system/progress.ts";
import { scratchFolder } from "../system/scratch.ts";
import { counted } from "../words.ts";
import { CHUNK_BYTES } from "./entry.ts";
import { backupOf, closeJournal, openJournal, type Site, undo } from "./journal.ts";
import { type Change, stampOf } from "./plan.ts";

const SETGID = 0o2000;

/** A moved file would miss the group that a setgid folder hands down; a copy gets it. */
function canMoveInto({ work }: Site): boolean {
  if (lstatSync(work).mode & SETGID) return false;
  return succeeds(() => renameSync(scratchFolder("probe"), join(work, "probe")));
}

async function copyEntry(from: string, to: string): Promise<void> {
  if (isOutOfBreath()) await breathe();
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
  if (change.kind === "replace") {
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

function undoOrExplain(site: Site, begun: readonly Change[]): void {
  try {
    undo(site, begun);
  } catch (error) {
    const mend = `No file is lost: the old ones are in ${displayPath(site.work)}. The next run here puts them back.`;
    report(problemsOf(error, "undo the changes").map((problem) => ({ ...problem, mend })));
  }
}

/** `keepsStaging` copies where it could move, so that `--keep-failed` has something to keep. */
export async function apply(
  site: Site,
  planned: readonly Change[],
  keepsStaging: boolean,
): Promise<void> {
  if (planned.length === 0) return;
  const writing = (path: string): string => `write ${displayPath(join(site.destination, path))}`;
  const moves = !keepsStaging && canMoveInto(site);
  const changes: Change[] = [];
  const begun: Change[] = [];
  const status = (): string => `Writing: ${begun.length} of ${counted(planned.length, "change")}`;
  await withProgress(status, async () => {
    for (const [step, change] of planned.entries()) {
      const near = `${site.work}/new-${step}`;
      const copying = (): Promise<Change> =>
        copiedNear(change, near).catch((error) => failFrom(error, writing(change.path)));
      changes.push(moves ? change : await copying());
    }
    attempting(`write in ${displayPath(site.destination)}`, () => openJournal(site, changes));
    const rollback = onExit(() => undoOrExplain(site, begun));
    try {
      for (const [step, change] of changes.entries()) {
        if (isOutOfBreath()) await breathe();
        const location = `${site.destination}/${change.path}`;
        try {
          refuseIfChanged(change, location);
          begun.push(change);
          perform(change, location, backupOf(site, step));
        } catch (error) {
          failFrom(error, writing(change.path));
        }
      }
      // A signal that has come by now must still find the journal open.
      await breathe();
      attempting(`write in ${displayPath(site.destination)}`, () => closeJournal(site));
      rollback.dismiss();
    } finally {
      rollback.run();
    }
  });
}
