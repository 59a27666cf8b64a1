import { mkdirSync, mkdtempSync, renameSync } from "node:fs";
import { basename, join } from "node:path";
import { notify } from "../base/diagnostics.ts";
import { onExit } from "../process/lifecycle.ts";
import { executableScratchFolder, scratchFolder } from "../process/scratch.ts";
import type { StagedTree } from "./tree.ts";

function keep(directory: string): void {
  // Beside this run's scratch folder, because a rename cannot leave the file system.
  const parent = mkdtempSync(join(directory, "../../../bootstrap-failed-"));
  const kept = join(parent, basename(directory));
  renameSync(directory, kept);
  notify(`The staging directory is kept at ${kept}`);
}

/**
 * Makes an empty staging directory. It is called `name` if possible, for runners that name a
 * project after `$OUT`. With `keepFailed` it outlives the process, unless `markSucceeded` is called.
 */
export function stagingDirectory(
  name: string,
  keepFailed: boolean,
  runsPrograms = false,
): Pick<StagedTree, "directory" | "markSucceeded"> {
  const isUsable = /^(?!\.\.?$)[^/\0]+$/.test(name) && Buffer.byteLength(name) < 256;
  const parent = (runsPrograms ? executableScratchFolder : scratchFolder)("stage");
  const directory = join(parent, isUsable ? name : "out");
  mkdirSync(directory);
  const keeper = keepFailed ? onExit(() => keep(directory)) : undefined;
  return { directory, markSucceeded: () => keeper?.dismiss() };
}
