// The undo history: one file in the store for each run. docs/reference/store.md has the format.
//
// The history changes only while a transaction's journal is open, and each change carries that
// transaction's key. A rollback reverts it, so the history and the project always agree.

import { lstatSync, mkdirSync, readdirSync, renameSync, truncateSync, unlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fail } from "../base/errors.ts";
import { FileWriter } from "../base/file-writer.ts";
import { ignoringErrors, succeeds } from "../base/files.ts";
import { MIB } from "../base/limits.ts";
import { foldName } from "../base/spelling.ts";
import { errorCode } from "../base/system-errors.ts";
import { stateFolder } from "../base/xdg.ts";
import type { Transaction } from "./transaction.ts";

export const HISTORY_LIMITS = { days: 30, runsPerProject: 20, runs: 1000, bytes: 512 * MIB };

const DAY_MS = 24 * 60 * 60 * 1000;
const ENTRY_NAME = /^(\d+)-(\w+)-(\w+)-(\w+)-(\d+)\.run(?:\.(\w+))?$/;
const NO_PATH = "0";

/** What a file's name says. Finding and pruning runs needs no more than a directory listing. */
interface EntryName {
  readonly time: number;
  readonly pathKey: string;
  readonly folderKey: string;
  readonly transactionKey: string;
  /** 0 marks a run that could not be kept. Undo must not skip it and revert an earlier one. */
  readonly size: number;
  /** The key of the transaction that undoes this run. */
  readonly undoneBy?: string | undefined;
}

export interface HistoryEntry extends EntryName {
  readonly file: string;
}

function historyFolder(): string | undefined {
  const state = stateFolder();
  return state && join(state, "history");
}

function fileFor(name: EntryName): string {
  const { time, pathKey, folderKey, transactionKey, size, undoneBy } = name;
  const folder = historyFolder() ?? fail("neither HOME nor XDG_STATE_HOME is set");
  const stem = [time, pathKey, folderKey, transactionKey, size].join("-");
  return join(folder, `${stem}.run${undoneBy ? `.${undoneBy}` : ""}`);
}

const keyOf = (text: string): string => Bun.SHA1.hash(text, "hex").slice(0, 16);

const transactionKeyOf = ({ work }: Transaction): string => keyOf(basename(work));

/** Identifies the folder itself, so that it is found after a move and under any spelling. */
function folderKeyOf(destination: string): string {
  const { ino, birthtimeMs } = lstatSync(destination);
  // Inode numbers are reused, so one alone is not enough.
  return keyOf(`${ino} ${birthtimeMs > 0 ? birthtimeMs : foldName(destination)}`);
}

/** Newest first. */
function listEntries(): HistoryEntry[] {
  const folder = historyFolder();
  let names: string[] = [];
  try {
    if (folder) names = readdirSync(folder);
  } catch (error) {
    if (!["ENOENT", "ENOTDIR"].includes(errorCode(error) ?? "")) throw error;
  }
  const entries = names.flatMap((name): HistoryEntry[] => {
    const [, time, pathKey = "", folderKey = "", transactionKey = "", size, undoneBy] =
      ENTRY_NAME.exec(name) ?? [];
    if (time === undefined) return [];
    const keys = { pathKey, folderKey, transactionKey, undoneBy };
    return [{ ...keys, file: `${folder}/${name}`, time: Number(time), size: Number(size) }];
  });
  return entries.sort((one, other) => other.time - one.time);
}

export interface LastRun {
  readonly entry: HistoryEntry;
  /** False if the folder was made again since, as by a fresh clone. */
  readonly isSameFolder: boolean;
}

export function lastRunIn(destination: string): LastRun | undefined {
  const [pathKey, folderKey] = [keyOf(destination), folderKeyOf(destination)];
  const entries = listEntries().filter(({ undoneBy }) => !undoneBy);
  const entry =
    entries.find((other) => other.folderKey === folderKey) ??
    entries.find((other) => other.pathKey === pathKey);
  if (!entry) return undefined;
  return { entry, isSameFolder: entry.folderKey === folderKey };
}

/** Throws if the run cannot be kept, after marking it so. */
export async function addToHistory(
  transaction: Transaction,
  write: (file: FileWriter) => Promise<void>,
): Promise<void> {
  const { destination } = transaction;
  const name: EntryName = {
    // The order must hold even if the clock was set back.
    time: Math.max(Date.now(), (lastRunIn(destination)?.entry.time ?? 0) + 1),
    pathKey: keyOf(destination),
    folderKey: folderKeyOf(destination),
    transactionKey: transactionKeyOf(transaction),
    size: 0,
  };
  const draft = fileFor(name);
  try {
    mkdirSync(dirname(draft), { recursive: true, mode: 0o700 });
    const file = new FileWriter(draft);
    await write(file);
    file.close();
    renameSync(draft, fileFor({ ...name, size: file.size }));
  } catch (error) {
    if (!succeeds(() => truncateSync(draft))) succeeds(() => markLastRunUnusable(destination));
    throw error;
  }
}

/** A full disk may refuse a new file and still allow a rename. */
function markLastRunUnusable(destination: string): void {
  const entry = lastRunIn(destination)?.entry;
  if (entry) renameSync(entry.file, fileFor({ ...entry, size: 0 }));
}

export function markUndone(transaction: Transaction, entry: HistoryEntry): void {
  renameSync(entry.file, fileFor({ ...entry, undoneBy: transactionKeyOf(transaction) }));
}

/** Reverts what a transaction did to the history. */
export function rollBackHistory(transaction: Transaction): void {
  const key = transactionKeyOf(transaction);
  // A history that cannot be listed was not changed either.
  for (const entry of ignoringErrors(listEntries) ?? []) {
    if (entry.transactionKey === key) unlinkSync(entry.file);
    else if (entry.undoneBy === key)
      renameSync(entry.file, fileFor({ ...entry, undoneBy: undefined }));
  }
}

/** Applies the limits, once a transaction is committed. What fails here is tried again next time. */
export function pruneHistory(transaction: Transaction, isNewFolder = false): void {
  const { days, runsPerProject, runs, bytes } = HISTORY_LIMITS;
  const [key, pathKey] = [transactionKeyOf(transaction), keyOf(transaction.destination)];
  const oldest = Date.now() - days * DAY_MS;
  const counts = new Map<string, number>();
  let [keptRuns, keptBytes] = [0, 0];
  succeeds(() => {
    // Without birth times, a new folder that reuses a deleted one's inode gets its key too.
    const reusedKey = isNewFolder ? folderKeyOf(transaction.destination) : undefined;
    for (const entry of listEntries()) {
      const count = (counts.get(entry.folderKey) ?? 0) + 1;
      const isUndone = entry.undoneBy === key;
      if (!isUndone && count <= runsPerProject) {
        counts.set(entry.folderKey, count);
        keptRuns += 1;
        keptBytes += entry.size;
      }
      const isOverLimit =
        entry.time < oldest || count > runsPerProject || keptRuns > runs || keptBytes > bytes;
      if (entry.transactionKey === key) continue;
      if (isUndone || isOverLimit || entry.folderKey === reusedKey) unlinkSync(entry.file);
      else if (isNewFolder && entry.pathKey === pathKey) {
        // That run was in an earlier folder of this name, which has been moved or deleted.
        renameSync(entry.file, fileFor({ ...entry, pathKey: NO_PATH }));
      }
    }
  });
}
