// Takes stock of the staging directory after a runner has worked in it.
import {
  chmodSync,
  closeSync,
  copyFileSync,
  lstatSync,
  openSync,
  readlinkSync,
  renameSync,
  type Stats,
} from "node:fs";
import { modeOf, PLAIN } from "../base/blobs.ts";
import { fail } from "../base/errors.ts";
import { entryAt } from "../base/files.ts";
import { quoted } from "../base/format.ts";
import { childOf, forbiddenPathReason, isInGitFolder, parentOf } from "../base/project-paths.ts";
import { failFrom } from "../base/system-errors.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import type { Inventory } from "./inventory.ts";
import { listFolder, refuseSpecialFile } from "./template-folder.ts";
import type { Entry } from "./tree.ts";

export interface Scan {
  readonly staging: string;
  readonly runnerLabel: string;
  readonly inventory: Inventory;
  /** What the template made before the runner started. */
  readonly rendered: ReadonlyMap<string, Entry>;
}

/** A runner that copies from a read-only spec makes read-only files. */
function makeOwn(location: string, stats: Stats): void {
  if (stats.isFile() && stats.nlink > 1) {
    // Through a hard link, our chmod and the user's later edits would reach the original.
    const copy = `${parentOf(location)}/.unlinked-${process.pid}`;
    copyFileSync(location, copy);
    renameSync(copy, location);
  }
  const needed = stats.isDirectory() ? 0o700 : 0o600;
  if ((stats.mode & needed) === needed) return;
  chmodSync(location, (stats.mode & 0o7777) | needed | (0o222 & ~process.umask()));
}

async function scanFolder(folder: string, scan: Scan): Promise<void> {
  const { staging, runnerLabel, inventory, rendered } = scan;
  for (const { name } of listFolder(`${staging}/${folder}`, `$OUT/${folder}`)) {
    if (shouldYield()) await yieldToEventLoop();
    const path = childOf(folder, name);
    const location = `${staging}/${path}`;
    const reason = forbiddenPathReason(path);
    if (reason) {
      const hint = isInGitFolder(path) ? "Run `git init` in a `finish` script." : "Leave it out.";
      fail(`${runnerLabel} made ${quoted(path)}, which ${reason}`, hint);
    }
    const secrecy = rendered.get(path)?.secrecy ?? "none";
    try {
      const stats = lstatSync(location);
      if (stats.isSymbolicLink()) {
        inventory.addLink(path, readlinkSync(location), secrecy);
        continue;
      }
      if (!stats.isFile() && !stats.isDirectory()) refuseSpecialFile(`$OUT/${path}`);
      makeOwn(location, stats);
      if (stats.isDirectory()) {
        inventory.addFolder(path, secrecy);
        await scanFolder(path, scan);
        continue;
      }
      const descriptor = openSync(location, "r");
      const mode = modeOf(stats) ?? PLAIN;
      await inventory.addFile(path, { descriptor, size: stats.size, mode }, secrecy);
      closeSync(descriptor);
    } catch (error) {
      failFrom(error, `read ${quoted(path)}, which ${runnerLabel} made`);
    }
  }
}

export async function scanOutput(scan: Scan): Promise<void> {
  const { staging, runnerLabel, inventory, rendered } = scan;
  const stats = entryAt(staging);
  if (!stats?.isDirectory()) fail(`${runnerLabel} removed $OUT`, "It must leave its files there.");
  makeOwn(staging, stats);
  await scanFolder("", scan);
  inventory.refuseEscapingLinks(() => runnerLabel);
  // The runner may have moved or copied a file that the template filled with a secret.
  const secret = [...rendered.values()].filter(({ secrecy }) => secrecy !== "none");
  const secretIds = new Set(secret.map(({ id }) => id).filter(Boolean));
  for (const [path, entry] of inventory.entries) {
    if (entry.secrecy !== "none" || !secretIds.has(entry.id)) continue;
    inventory.entries.set(path, { ...entry, secrecy: "content" });
  }
}
