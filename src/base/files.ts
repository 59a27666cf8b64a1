import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  cpSync,
  lstatSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative } from "node:path";
import { spelledAsOnDisk } from "./spelling.ts";
import { errorCode } from "./system-errors.ts";

const CHUNK_BYTES = 64 * 1024;

function unlessAbsent(stat: () => Stats | undefined): Stats | undefined {
  try {
    return stat();
  } catch (error) {
    if (errorCode(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

/** `lstat`, or undefined if `path` does not exist. */
export function entryAt(path: string): Stats | undefined {
  return unlessAbsent(() => lstatSync(path, { throwIfNoEntry: false }));
}

/** `stat`, which follows symlinks, or undefined if `path` does not exist. */
export function targetAt(path: string): Stats | undefined {
  return unlessAbsent(() => statSync(path, { throwIfNoEntry: false }));
}

/** For work that may fail without harm, such as clean-up. */
export function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** The result of `action`, or undefined if it throws. */
export function ignoringErrors<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** Whether `path`, which exists, is still in `folder` once symlinks are followed. */
export function leadsInto(folder: string, path: string): boolean {
  const [outer, inner] = [realpathSync(folder), realpathSync(path)];
  return (
    isWithin(outer, inner) || isWithin(spelledAsOnDisk("/", outer), spelledAsOnDisk("/", inner))
  );
}

export function nearestExisting(path: string): string {
  return targetAt(path) || path === "/" ? path : nearestExisting(dirname(path));
}

/** `path` with the symlinks resolved in the part of it that exists. */
export function realLocation(path: string): string {
  const existing = nearestExisting(path);
  return join(realpathSync(existing), relative(existing, path));
}

/** Like `realLocation`, but a path that cannot be resolved is returned as it is. */
export function resolveExisting(path: string): string {
  return ignoringErrors(() => realLocation(path)) ?? path;
}

/** The real path, and `path` too if it differs. A program's output may contain either. */
export function pathAndRealPath(path: string): string[] {
  return [...new Set([realpathSync(path), path])];
}

/** A path as messages show it: short where it is below the caller's directory. */
export function displayPath(path: string): string {
  return isWithin(process.cwd(), path) ? relative(process.cwd(), path) || "." : path;
}

/** The content of a file or pipe, or undefined if there is more than `maxBytes` of it. */
export function readAtMost(source: string | number, maxBytes: number): Buffer | undefined {
  const descriptor = typeof source === "number" ? source : openSync(source, "r");
  try {
    const chunks: Buffer[] = [];
    for (let total = 0; total <= maxBytes; ) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const count = readSync(descriptor, chunk, 0, CHUNK_BYTES, null);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, count));
      total += count;
    }
    return undefined;
  } finally {
    if (descriptor !== source) closeSync(descriptor);
  }
}

/** Writes a file atomically, readable only by its owner. */
export function writePrivateFile(path: string, content: string): void {
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, content, { mode: 0o600 });
  renameSync(draft, path);
}

/** Symlinks are copied with their targets unchanged. */
export function copyTree(from: string, to: string): void {
  cpSync(from, to, { recursive: true, verbatimSymlinks: true });
}

function makeFoldersWritable(path: string): void {
  if (!entryAt(path)?.isDirectory()) return;
  chmodSync(path, 0o700);
  for (const name of readdirSync(path)) makeFoldersWritable(join(path, name));
}

/** Removes a tree of our own, even where a runner left read-only folders in it. */
export function removeTree(path: string): void {
  const remove = (): void => rmSync(path, { recursive: true, force: true });
  if (succeeds(remove)) return;
  makeFoldersWritable(path);
  remove();
}

export function isExecutable(path: string): boolean {
  return succeeds(() => accessSync(path, constants.X_OK));
}
