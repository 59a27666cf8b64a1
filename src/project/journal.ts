// The journal lists an apply's changes before the first is made. While it exists the apply has not
// happened, and undoing it is always right: after an error, a signal, or in the run after a kill.
import { chmodSync, mkdirSync, readFileSync, renameSync, rmdirSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { fail } from "../errors/failure.ts";
import { warn } from "../errors/render.ts";
import { errorCode } from "../errors/system.ts";
import { displayPath, entryAt, writePrivateFile } from "../system/files.ts";
import { blobIdAt } from "./entry.ts";
import { OLD_SUFFIX, parentOf, unsafeBecause } from "./paths.ts";
import type { Change } from "./plan.ts";
import { Survey } from "./survey.ts";

/** The destination, and the folder in it that holds one run's journal and replaced files. */
export interface Site {
  readonly destination: string;
  readonly work: string;
}

const journalOf = ({ work }: Site): string => join(work, "journal.json");

export const backupOf = ({ work }: Site, step: number): string => join(work, `old-${step}`);

export function hasJournal(site: Site): boolean {
  return entryAt(journalOf(site)) !== undefined;
}

export function openJournal(site: Site, changes: readonly Change[]): void {
  writePrivateFile(journalOf(site), JSON.stringify({ version: 1, changes }));
}

/** From this moment the destination's state stands. */
export function closeJournal(site: Site): void {
  unlinkSync(journalOf(site));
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
function restore(backup: string, location: string, newId: string | undefined): void {
  const [old, present] = [entryAt(backup), entryAt(location)];
  if (!old || present?.ino === old.ino) return;
  if (!present || (newId !== undefined && isOurs(location, newId))) {
    mkdirSync(parentOf(location), { recursive: true });
    renameSync(backup, location);
    return;
  }
  let aside = location + OLD_SUFFIX;
  for (let number = 2; entryAt(aside); number++) aside = `${location}${OLD_SUFFIX}-${number}`;
  renameSync(backup, aside);
  warn(
    `${displayPath(location)} was changed after an interrupted run had replaced it`,
    `The version from before that run is in ${displayPath(aside)}.`,
  );
}

/** Goes by what is on disk, so it is right however far the step had come, and can be repeated. */
function undoStep(change: Change, backup: string, destination: string): void {
  const survey = new Survey(destination);
  // A journal is only a file in the project: it must not lead us out, directly or by a symlink.
  const reach = (path: string): string | undefined => {
    if (unsafeBecause(path)) return undefined;
    const found = survey.look(path);
    return found.kind === "blocked" ? undefined : survey.location(found.path);
  };
  const removeAdded = (path: string, id: string): void => {
    const location = reach(path);
    if (location && id === "") removeIfEmpty(location);
    else if (location && isOurs(location, id)) unlinkSync(location);
  };
  if (change.kind === "add") removeAdded(change.path, change.id);
  else if (change.kind === "make-folder") removeAdded(change.path, "");
  else if (change.kind === "add-folder") {
    for (const [path, id] of change.contents.toReversed())
      removeAdded(`${change.path}/${path}`, id);
    removeAdded(change.path, "");
  } else {
    const location = reach(change.path);
    if (!location) {
      if (!entryAt(backup)) return;
      fail(`${change.path} cannot be put back`, `Its old content is in ${displayPath(backup)}.`);
    }
    const present = entryAt(location);
    if (change.kind === "remove-folder") {
      if (present) return;
      mkdirSync(location, { recursive: true });
      chmodSync(location, change.before & 0o7777);
    } else if (change.kind !== "chmod") {
      restore(backup, location, change.kind === "replace" ? change.id : undefined);
    } else if (present?.isFile() && (present.mode & 0o777) === change.permissions) {
      chmodSync(location, change.before & 0o777);
    }
  }
}

export function undo(site: Site, changes: readonly Change[]): void {
  for (const [step, change] of [...changes.entries()].reverse()) {
    undoStep(change, backupOf(site, step), site.destination);
  }
  closeJournal(site);
}

/** Undoes the apply of a run that was killed, if it had begun one. Says whether it had. */
export function undoAbandoned(site: Site): boolean {
  if (!hasJournal(site)) return false;
  try {
    const { version, changes } = JSON.parse(readFileSync(journalOf(site), "utf8"));
    if (version !== 1) throw new TypeError("unknown version");
    undo(site, changes);
    return true;
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof TypeError)) throw error;
    fail(
      `the journal of an interrupted run, ${displayPath(journalOf(site))}, cannot be understood`,
      "The files that the run replaced are beside it. Take what you need, then delete that folder.",
    );
  }
}
