// Hooks expect to run in the project itself. This prepares their output for the move from staging.

import {
  mkdirSync,
  readdirSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { FOLDER } from "../../base/blobs.ts";
import { notify, warn } from "../../base/diagnostics.ts";
import { decodeUtf8 } from "../../base/encoding.ts";
import { entryAt, isWithin, pathAndRealPath, removeTree, succeeds } from "../../base/files.ts";
import { listedUpTo, quoted } from "../../base/format.ts";
import { childOf } from "../../base/project-paths.ts";
import { textAt } from "../../base/text-files.ts";
import type { Inventory } from "../../staging/inventory.ts";
import type { BlobSink, Entry } from "../../staging/tree.ts";

export interface HookOutput {
  readonly staging: string;
  readonly destination: string;
  /** A temporary copy of the template that the hooks saw, and the path to show in its place. */
  readonly templateCopy: readonly [copy: string, original: string] | undefined;
  /** What messages call the hooks. */
  readonly label: string;
  /** What was rendered before `post_gen_project` ran. */
  readonly rendered: ReadonlyMap<string, Entry>;
  readonly bases: BlobSink | undefined;
  readonly isQuiet: boolean;
}

const MAX_LISTED = 5;

function someOf(paths: readonly string[]): string {
  return listedUpTo(paths.map(quoted), MAX_LISTED, "and");
}

/** Some hooks rename the project's folder, or move its content up and remove it. */
export function followMovedProject({ staging, label, isQuiet }: HookOutput): void {
  const parent = dirname(staging);
  const others = readdirSync(parent).filter((name) => name !== basename(staging));
  if (others.length === 0) return;
  succeeds(() => rmdirSync(staging));
  if (entryAt(staging)) {
    const hint = "Only what is inside the project's folder is written.";
    if (!isQuiet) warn(`${label} made ${someOf(others)} beside the project`, hint);
    return;
  }
  const only = others.length === 1 ? join(parent, others[0] ?? "") : undefined;
  if (only && entryAt(only)?.isDirectory()) renameSync(only, staging);
  else {
    mkdirSync(staging);
    for (const name of others) renameSync(join(parent, name), join(staging, name));
  }
  if (!isQuiet) notify(`${label} moved the project out of its folder. It is written there anyway.`);
}

/** Some hooks write the project's absolute path into a file. */
export function replaceStagingPath(
  inventory: Inventory,
  { staging, destination, label, templateCopy }: HookOutput,
): void {
  const moves = [
    ...pathAndRealPath(staging).map((from) => [from, destination] as const),
    ...pathAndRealPath(dirname(staging)).map((from) => [from, dirname(destination)] as const),
    ...(templateCopy ? [templateCopy] : []),
  ];
  const unchanged: string[] = [];
  for (const path of inventory.filesWithStagingPath.splice(0)) {
    const mode = inventory.entries.get(path)?.mode;
    const content = textAt(`${staging}/${path}`);
    const text = content && decodeUtf8(content);
    if (text === undefined || mode === undefined || mode === FOLDER) {
      unchanged.push(path);
      continue;
    }
    const moved = moves.reduce((result, [from, to]) => result.replaceAll(from, () => to), text);
    writeFileSync(`${staging}/${path}`, moved);
    inventory.addBytes(path, mode, Buffer.from(moved), "none");
  }
  if (unchanged.length === 0) return;
  const message = `${label} wrote the path of the staging directory into ${someOf(unchanged)}`;
  warn(message, "That directory is removed after this run. Make these files again in the project.");
}

function makeLinkRelative(location: string, staging: string): void {
  const target = readlinkSync(location);
  const root = pathAndRealPath(staging).find((path) => isWithin(path, target));
  if (root === undefined) return;
  unlinkSync(location);
  symlinkSync(relative(dirname(location), join(staging, relative(root, target))) || ".", location);
}

/** Removes virtual environments and nested repositories, and makes absolute symlinks relative. */
export function prepareFolder(folder: string, output: HookOutput): void {
  const { staging, rendered, isQuiet } = output;
  const leaveOut = (path: string, note: string): void => {
    removeTree(join(staging, path));
    if (!isQuiet) notify(note);
  };
  const entries = readdirSync(join(staging, folder), { withFileTypes: true });
  const isEnvironment = entries.some(
    ({ name }) => name === "pyvenv.cfg" && !rendered.has(childOf(folder, name)),
  );
  if (folder !== "" && isEnvironment) {
    const note = `The Python virtual environment ${quoted(folder)} is left out, because it cannot be moved. Create it again in the project.`;
    leaveOut(folder, note);
    return;
  }
  for (const entry of entries) {
    const path = childOf(folder, entry.name);
    if (entry.name === ".git") {
      if (folder === "" && entry.isDirectory()) continue;
      leaveOut(
        path,
        `${quoted(path)} is left out: only a repository at the top of the project is kept.`,
      );
    } else if (entry.isSymbolicLink()) makeLinkRelative(join(staging, path), staging);
    // The scan reports a folder that cannot be read.
    else if (entry.isDirectory()) succeeds(() => prepareFolder(path, output));
  }
}
