// One run at a time works in a destination. A run's claim is its own work folder there: it holds
// the lock once it has made that folder and sees no other whose owner is alive.

import { mkdirSync, readdirSync, rmdirSync, utimesSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { notify } from "../base/diagnostics.ts";
import { displayPath, entryAt, nearestExisting, removeTree, succeeds } from "../base/files.ts";
import { WORK_FOLDER_PREFIX } from "../base/project-paths.ts";
import { attempting, errorCode, failFrom } from "../base/system-errors.ts";
import { onExit } from "../process/lifecycle.ts";
import { OWNER_PATTERN, ownerName, ownerState } from "../process/owner.ts";
import { hasJournal, rollBackAbandoned } from "./journal.ts";
import { inheritedOwner, setOwner } from "./owners.ts";
import type { Transaction } from "./transaction.ts";

const WORK_FOLDER = new RegExp(`^\\${WORK_FOLDER_PREFIX}(\\d{1,3})-(${OWNER_PATTERN})$`);
const HEARTBEAT_MS = 2000;
/** A run on another machine or in another container can only be judged by its heartbeat. */
const STALE_AFTER_MS = 30_000;
const NOTIFY_AFTER_MS = 1000;

interface Claim {
  readonly work: string;
  /** How many folders, from the destination upwards, that run created. */
  readonly levels: number;
  readonly isAlive: boolean;
}

function otherClaims(destination: string): Claim[] {
  return readdirSync(destination).flatMap((name): Claim[] => {
    const [, levels, owner] = WORK_FOLDER.exec(name) ?? [];
    if (owner === undefined || owner === ownerName()) return [];
    const work = join(destination, name);
    const stats = entryAt(work);
    if (!stats?.isDirectory()) return [];
    const state = ownerState(owner);
    const hasHeartbeat = Math.abs(Date.now() - stats.mtimeMs) < STALE_AFTER_MS;
    return [
      {
        work,
        levels: Number(levels),
        isAlive: state === "running" || (state === "elsewhere" && hasHeartbeat),
      },
    ];
  });
}

/** Whether a run that was killed has left its work folder in `destination`. */
export function needsRecovery(destination: string): boolean {
  const look = (): boolean => otherClaims(destination).some(({ isAlive }) => !isAlive);
  return entryAt(destination) !== undefined && attempting(`read ${displayPath(destination)}`, look);
}

class Lock implements Transaction {
  work = "";
  /** Removed again on release, if they are empty. */
  createdFolders = 0;

  constructor(readonly destination: string) {}

  async acquire(): Promise<void> {
    const started = performance.now();
    let hasNotified = false;
    for (;;) {
      const others = this.claim();
      if (others?.every(({ isAlive }) => !isAlive)) return this.recover(others);
      if (others) rmdirSync(this.work);
      if (!hasNotified && performance.now() - started > NOTIFY_AFTER_MS) {
        hasNotified = true;
        notify(`Waiting for another run in ${displayPath(this.destination)}`);
      }
      await Bun.sleep(5 + Math.random() * 50);
    }
  }

  release(): void {
    // A journal that is still there belongs to a rollback that failed; the next run needs it.
    if (this.work !== "" && entryAt(this.work) && !hasJournal(this)) removeTree(this.work);
    let folder = this.destination;
    for (let level = 0; level < this.createdFolders; level++) {
      succeeds(() => rmdirSync(folder));
      folder = dirname(folder);
    }
  }

  /** Returns the other claims, or undefined if another run removed the destination meanwhile. */
  private claim(): Claim[] | undefined {
    const existing = nearestExisting(this.destination);
    const missing = relative(existing, this.destination);
    this.createdFolders = Math.max(
      this.createdFolders,
      missing === "" ? 0 : missing.split("/").length,
    );
    this.work = join(
      this.destination,
      `${WORK_FOLDER_PREFIX}${this.createdFolders}-${ownerName()}`,
    );
    mkdirSync(this.destination, { recursive: true });
    for (let folder = this.destination; folder !== existing; folder = dirname(folder)) {
      setOwner(folder, inheritedOwner(existing));
    }
    try {
      mkdirSync(this.work, { mode: 0o700 });
    } catch (error) {
      if (errorCode(error) === "ENOENT" && !entryAt(this.destination)) return undefined;
      throw error;
    }
    return otherClaims(this.destination);
  }

  private recover(abandoned: readonly Claim[]): void {
    const shown = displayPath(this.destination);
    for (const { work, levels } of abandoned) {
      attempting(`undo the interrupted run in ${shown}`, () => {
        const hadBegun = rollBackAbandoned({
          destination: this.destination,
          work,
          createdFolders: levels,
        });
        removeTree(work);
        if (hadBegun) notify(`Recovered ${shown}: an interrupted run there was undone.`);
      });
      this.createdFolders = Math.max(this.createdFolders, levels);
    }
  }
}

async function holding<T>(lock: Lock, work: () => Promise<T>): Promise<T> {
  const heartbeat = setInterval(
    () => succeeds(() => utimesSync(lock.work, new Date(), new Date())),
    HEARTBEAT_MS,
  );
  const release = onExit(() => {
    clearInterval(heartbeat);
    // What a failed clean-up leaves is harmless, and the next run here removes it.
    succeeds(() => lock.release());
  });
  try {
    await lock
      .acquire()
      .catch((error) => failFrom(error, `write in ${displayPath(lock.destination)}`));
    return await work();
  } finally {
    release.run();
  }
}

interface LockOptions {
  /** How many folders, from the destination upwards, to remove afterwards if they are empty. */
  readonly removeIfEmpty?: number;
}

/** Runs `work` alone in `destination`, which is created if need be, and removed again on failure. */
export function withLock<T>(
  destination: string,
  work: (transaction: Transaction) => Promise<T>,
  { removeIfEmpty = 0 }: LockOptions = {},
): Promise<T> {
  const lock = new Lock(destination);
  lock.createdFolders = removeIfEmpty;
  return holding(lock, async () => {
    const result = await work(lock);
    lock.createdFolders = removeIfEmpty;
    return result;
  });
}

export function recover(destination: string): Promise<void> {
  return holding(new Lock(destination), async () => {});
}
