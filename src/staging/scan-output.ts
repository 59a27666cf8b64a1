// Lists the staging directory after a runner has worked in it.
import {
  chmodSync,
  closeSync,
  copyFileSync,
  lstatSync,
  mkdtempSync,
  openSync,
  readlinkSync,
  renameSync,
  type Stats,
} from "node:fs";
import { dirname } from "node:path";
import { modeOf, PLAIN } from "../base/blobs.ts";
import { fail } from "../base/errors.ts";
import { entryAt } from "../base/files.ts";
import { quoted } from "../base/format.ts";
import {
  childOf,
  forbiddenPathReason,
  isInGitFolder,
  parentOf,
  RECORD_NAME,
} from "../base/project-paths.ts";
import { maskedPath, type Secrecy } from "../base/secrets.ts";
import { failFrom } from "../base/system-errors.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import type { Inventory } from "./inventory.ts";
import { FilePolicies } from "./policies.ts";
import { secretNameTest } from "./secret-search.ts";
import { listFolder, refuseSpecialFile } from "./template-folder.ts";
import type { Entry } from "./tree.ts";

export interface Scan {
  readonly staging: string;
  readonly runnerLabel: string;
  readonly inventory: Inventory;
  /** What the template made before the runner started. */
  readonly rendered: ReadonlyMap<string, Entry>;
  /** Says what is ignored. By default, only junk is. */
  readonly policies?: FilePolicies;
}

/** A runner that copies from a read-only spec makes read-only files. */
function makeWritable(location: string, stats: Stats): void {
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

class Scanner {
  repository: string | undefined;
  private readonly holdsSecret: (path: string) => boolean;
  private removed: string | undefined;
  private removedCount = 0;

  constructor(
    private readonly scan: Scan,
    private readonly policies: FilePolicies,
  ) {
    this.holdsSecret = secretNameTest(scan.inventory.secrets);
  }

  async scanFolder(folder: string, folderSecrecy: Secrecy): Promise<void> {
    const { staging, runnerLabel, rendered } = this.scan;
    const isMasked = folderSecrecy === "name";
    const label = `$OUT/${maskedPath(folder, folderSecrecy)}`;
    const hidesName = (name: string): boolean => isMasked || this.holdsSecret(name);
    for (const entry of listFolder(`${staging}/${folder}`, label, hidesName)) {
      if (shouldYield()) await yieldToEventLoop();
      const path = childOf(folder, entry.name);
      const secrecy =
        rendered.get(path)?.secrecy ?? (isMasked || this.holdsSecret(path) ? "name" : "none");
      try {
        if (path === RECORD_NAME || this.policies.isIgnored(path, entry.isDirectory())) {
          this.moveOut(path);
        } else if (path === ".git" && entry.isDirectory()) this.repository = this.moveOut(path);
        else await this.add(path, secrecy);
      } catch (error) {
        failFrom(error, `read ${quoted(maskedPath(path, secrecy))}, which ${runnerLabel} made`);
      }
    }
  }

  /** A new folder may be moved into the project whole, so what is left out must not stay in it. */
  private moveOut(path: string): string {
    const location = `${this.scan.staging}/${path}`;
    const stats = lstatSync(location);
    // Moving a folder to another parent needs write permission on the folder itself.
    if (stats.isDirectory()) makeWritable(location, stats);
    this.removed ??= mkdtempSync(`${dirname(this.scan.staging)}/left-out-`);
    const moved = `${this.removed}/${this.removedCount++}`;
    renameSync(location, moved);
    return moved;
  }

  private async add(path: string, secrecy: Secrecy): Promise<void> {
    const { staging, runnerLabel, inventory } = this.scan;
    const shown = maskedPath(path, secrecy);
    const reason = forbiddenPathReason(path);
    if (reason) {
      const hint = isInGitFolder(path)
        ? 'Only a .git folder at the top of $OUT is kept. Give this one the policy "ignore" in "$files".'
        : "Leave it out.";
      fail(`${runnerLabel} made ${quoted(shown)}, which ${reason}`, hint);
    }
    const location = `${staging}/${path}`;
    const stats = lstatSync(location);
    if (stats.isSymbolicLink()) return inventory.addLink(path, readlinkSync(location), secrecy);
    if (!stats.isFile() && !stats.isDirectory()) refuseSpecialFile(`$OUT/${shown}`);
    makeWritable(location, stats);
    if (stats.isDirectory()) {
      inventory.addFolder(path, secrecy);
      return this.scanFolder(path, secrecy);
    }
    const descriptor = openSync(location, "r");
    const mode = modeOf(stats) ?? PLAIN;
    await inventory.addFile(path, { descriptor, size: stats.size, mode }, secrecy);
    closeSync(descriptor);
  }
}

/** Content that the template made has the secrecy that rendering found, even if the runner moved it. */
function restoreRenderedSecrecy({ inventory: { entries }, rendered }: Scan): void {
  const isSecretById = new Map<string, boolean>();
  for (const { id, secrecy } of rendered.values()) {
    if (id !== "") isSecretById.set(id, isSecretById.get(id) || secrecy !== "none");
  }
  for (const [path, entry] of entries) {
    const isSecret = isSecretById.get(entry.id);
    if (isSecret === undefined || entry.secrecy === "name") continue;
    const before = rendered.get(path);
    const secrecy = before?.id === entry.id ? before.secrecy : isSecret ? "content" : "none";
    if (secrecy !== entry.secrecy) entries.set(path, { ...entry, secrecy });
  }
}

/** Fills the inventory. Returns where the `.git` folder from the top of the output now is, if any. */
export async function scanOutput(scan: Scan): Promise<{ repository: string | undefined }> {
  const { staging, runnerLabel, inventory } = scan;
  const stats = entryAt(staging);
  if (!stats?.isDirectory()) fail(`${runnerLabel} removed $OUT`, "It must leave its files there.");
  makeWritable(staging, stats);
  const scanner = new Scanner(scan, scan.policies ?? (await FilePolicies.of([])));
  await scanner.scanFolder("", "none");
  restoreRenderedSecrecy(scan);
  inventory.refuseEscapingLinks(() => runnerLabel);
  return { repository: scanner.repository };
}
