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
import { fail } from "../errors/failure.ts";
import { failFrom } from "../errors/system.ts";
import { type Entry, modeOf, PLAIN } from "../project/entry.ts";
import { childOf, forbiddenBecause, isInGitFolder, parentOf } from "../project/paths.ts";
import { entryAt } from "../system/files.ts";
import { breathe, isOutOfBreath } from "../system/lifecycle.ts";
import { quoted } from "../words.ts";
import type { Inventory } from "./inventory.ts";
import { listFolder, refuseSpecialFile } from "./template-folder.ts";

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
    if (isOutOfBreath()) await breathe();
    const path = childOf(folder, name);
    const location = `${staging}/${path}`;
    const reason = forbiddenBecause(path);
    if (reason) {
      const mend = isInGitFolder(path) ? "Run `git init` in a `finish` script." : "Leave it out.";
      fail(`${runnerLabel} made ${quoted(path)}, which ${reason}`, mend);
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
