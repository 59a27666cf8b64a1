import { mkdirSync, mkdtempSync, renameSync } from "node:fs";
import { basename, join } from "node:path";
import { notify } from "../base/diagnostics.ts";
import { onExit } from "../process/lifecycle.ts";
import { scratchFolder, temporaryRoot } from "../process/scratch.ts";
import type { StagedTree } from "./tree.ts";

function keep(directory: string): void {
  const kept = join(mkdtempSync(join(temporaryRoot(), "bootstrap-failed-")), basename(directory));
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
): Pick<StagedTree, "directory" | "markSucceeded"> {
  const isUsable = /^(?!\.\.?$)[^/\0]+$/.test(name) && Buffer.byteLength(name) < 256;
  const directory = join(scratchFolder("stage"), isUsable ? name : "out");
  mkdirSync(directory);
  const keeper = keepFailed ? onExit(() => keep(directory)) : undefined;
  return { directory, markSucceeded: () => keeper?.dismiss() };
}
