// Private temporary folders. They are removed when we exit, or by a later run if we are killed.
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { Failure } from "../base/errors.ts";
import { entryAt, isExecutable, removeTree, succeeds } from "../base/files.ts";
import { problemsOf } from "../base/system-errors.ts";
import { cacheFolder } from "../base/xdg.ts";
import { onExit } from "./lifecycle.ts";
import { OWNER_PATTERN, ownerName, ownerState } from "./owner.ts";

const SCRATCH_NAME = new RegExp(`^bootstrap-(${OWNER_PATTERN})-\\w{6}$`);

function temporaryRoot(): string {
  return resolve(process.env.TMPDIR || "/tmp");
}

/**
 * Removes the folders of runs that were killed. We cannot see a process of another boot or
 * container, so its folder is removed only if it is older than `maxAgeMs`. Never fails.
 */
export function sweepAbandoned(parent: string, maxAgeMs = Number.POSITIVE_INFINITY): void {
  succeeds(() => {
    for (const name of readdirSync(parent)) {
      const owner = SCRATCH_NAME.exec(name)?.[1];
      const state = owner === undefined ? "running" : ownerState(owner);
      const stats = state === "running" ? undefined : entryAt(join(parent, name));
      if (!stats || stats.uid !== process.getuid?.()) continue;
      if (state === "dead" || Date.now() - stats.mtimeMs > maxAgeMs) {
        succeeds(() => removeTree(join(parent, name)));
      }
    }
  });
}

export function makeScratchIn(parent: string): string {
  sweepAbandoned(parent);
  const path = mkdtempSync(join(parent, `bootstrap-${ownerName()}-`));
  onExit(() => removeTree(path));
  return path;
}

let scratch: string | undefined;
let executableScratch: string | undefined;
let foldersMade = 0;

function newFolder(purpose: string, parent: () => string): string {
  try {
    const path = join(parent(), `${purpose}-${foldersMade++}`);
    mkdirSync(path);
    return path;
  } catch (error) {
    const problems = problemsOf(error, `make a temporary folder in ${temporaryRoot()}`);
    const hint = "Set TMPDIR to a directory that you can write to, with room in it.";
    throw new Failure(problems.map((problem) => ({ ...problem, hint })));
  }
}

function ourScratch(): string {
  scratch ??= makeScratchIn(temporaryRoot());
  return scratch;
}

/** A new, empty folder in this run's private part of the temporary directory. */
export function scratchFolder(purpose: string): string {
  return newFolder(purpose, ourScratch);
}

/** Whether programs in `folder` cannot be run. False if we cannot write there to find out. */
export function isNoexec(folder: string): boolean {
  const probe = join(folder, `.probe-${process.pid}`);
  if (!succeeds(() => writeFileSync(probe, "", { mode: 0o700 }))) return false;
  const isRefused = !isExecutable(probe);
  rmSync(probe, { force: true });
  return isRefused;
}

function findExecutableScratch(): string {
  if (!isNoexec(ourScratch())) return ourScratch();
  const cache = cacheFolder();
  if (cache) succeeds(() => mkdirSync(cache, { recursive: true, mode: 0o700 }));
  for (const parent of [cache, process.env.XDG_RUNTIME_DIR, "/var/tmp", "/tmp"]) {
    if (!parent || !isAbsolute(parent)) continue;
    try {
      const folder = makeScratchIn(parent);
      if (!isNoexec(folder)) return folder;
    } catch {
      // The next one may be writable.
    }
  }
  // The attempt to start a program there will report the noexec mount.
  return ourScratch();
}

/** Like `scratchFolder`, for files that may be run. It avoids a TMPDIR that is mounted `noexec`. */
export function executableScratchFolder(purpose: string): string {
  return newFolder(purpose, () => {
    executableScratch ??= findExecutableScratch();
    return executableScratch;
  });
}
