import { mkdirSync, mkdtempSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { Failure } from "../base/errors.ts";
import { entryAt, removeTree, succeeds } from "../base/files.ts";
import { problemsOf } from "../base/system-errors.ts";
import { onExit } from "./lifecycle.ts";
import { OWNER_PATTERN, ownerName, ownerState } from "./owner.ts";

const SCRATCH_NAME = new RegExp(`^bootstrap-(${OWNER_PATTERN})-\\w{6}$`);

export function temporaryRoot(): string {
  return resolve(process.env.TMPDIR || "/tmp");
}

function sweepAbandoned(parent: string): void {
  for (const name of readdirSync(parent)) {
    const owner = SCRATCH_NAME.exec(name)?.[1];
    if (owner === undefined || ownerState(owner) !== "dead") continue;
    const path = join(parent, name);
    if (entryAt(path)?.uid === process.getuid?.()) succeeds(() => removeTree(path));
  }
}

/** A private folder in `parent` that is gone when we exit, or after the next run if we are killed. */
export function makeScratchIn(parent: string): string {
  succeeds(() => sweepAbandoned(parent));
  const path = mkdtempSync(join(parent, `bootstrap-${ownerName()}-`));
  onExit(() => removeTree(path));
  return path;
}

let scratch: string | undefined;
let foldersMade = 0;

/** A new, empty folder in this run's private part of the temporary directory. */
export function scratchFolder(purpose: string): string {
  try {
    scratch ??= makeScratchIn(temporaryRoot());
    const path = join(scratch, `${purpose}-${foldersMade++}`);
    mkdirSync(path);
    return path;
  } catch (error) {
    const problems = problemsOf(error, `make a temporary folder in ${temporaryRoot()}`);
    const hint = "Set TMPDIR to a directory that you can write to, with room in it.";
    throw new Failure(problems.map((problem) => ({ ...problem, hint })));
  }
}
