// One run of the undo history: the old content of files, then a JSON manifest, then a trailer.

import {
  closeSync,
  fstatSync,
  lstatSync,
  openSync,
  readlinkSync,
  readSync,
  type Stats,
  symlinkSync,
} from "node:fs";
import { blobId, CHUNK_BYTES, startBlobId } from "../base/blobs.ts";
import { writeAll } from "../base/descriptors.ts";
import { fail } from "../base/errors.ts";
import type { FileWriter } from "../base/file-writer.ts";
import { displayPath } from "../base/files.ts";
import { formatBytes } from "../base/limits.ts";
import type { Change, Owner } from "../plan/change.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import { HISTORY_LIMITS } from "./history.ts";
import { ownerOf } from "./owners.ts";
import type { SecretPaths } from "./secret-paths.ts";

/** The format's version, the manifest's length, and its SHA-1. */
const TRAILER = /^bootstrap-undo (\d) (\d{10}) (\w{40})\n$/;
const TRAILER_BYTES = 69;

export interface RunDescription {
  readonly action: "generate" | "update";
  readonly specs: readonly string[];
  readonly programs: readonly string[];
  readonly secrets: SecretPaths;
  /** The run stores its own private ids under these keys. They are wrong once it is undone. */
  readonly keysWithoutIds?: readonly string[];
  readonly destination: string;
  /** How many folders, from the destination upwards, the run created. */
  readonly createdFolders: number;
}

/** A file or symlink as it was before the run. Its content is at `offset` of the history file. */
export interface OldFile {
  readonly id: string;
  readonly offset: number;
  readonly size: number;
  readonly isLink: boolean;
  readonly permissions: number;
  readonly owner: Owner;
}

/** What the run did. `id` and `permissions` are what it left at `path`. */
export type Step = { readonly path: string } & (
  | { readonly kind: "add"; readonly id: string }
  | { readonly kind: "add-folder"; readonly contents: readonly [path: string, id: string][] }
  | {
      readonly kind: "replace";
      readonly id: string;
      readonly permissions?: number | undefined;
      readonly old: OldFile;
    }
  | { readonly kind: "remove"; readonly old: OldFile }
  | { readonly kind: "chmod"; readonly before: number; readonly permissions: number }
  | { readonly kind: "remove-folder"; readonly before: number; readonly owner?: Owner | undefined }
);

export interface StoredRun extends RunDescription {
  readonly steps: readonly Step[];
}

let chunk: Buffer | undefined;

/** Passes a part of a file to `write`, and returns the blob id of that part. */
async function copyRange(
  path: string,
  { offset, size }: Pick<OldFile, "offset" | "size">,
  write: (bytes: Uint8Array) => void,
): Promise<string> {
  chunk ??= Buffer.allocUnsafe(CHUNK_BYTES);
  const hasher = startBlobId(size);
  const descriptor = openSync(path, "r");
  try {
    for (let done = 0; done < size; ) {
      if (shouldYield()) await yieldToEventLoop();
      const count = readSync(
        descriptor,
        chunk,
        0,
        Math.min(CHUNK_BYTES, size - done),
        offset + done,
      );
      if (count === 0) fail("a file became shorter while it was read", "Run again.");
      hasher.update(chunk.subarray(0, count));
      write(chunk.subarray(0, count));
      done += count;
    }
    return hasher.digest("hex");
  } finally {
    closeSync(descriptor);
  }
}

async function keepOldFile(file: FileWriter, backup: string): Promise<OldFile> {
  const stats: Stats = lstatSync(backup);
  const [offset, isLink] = [file.size, stats.isSymbolicLink()];
  if (!isLink && !stats.isFile()) fail("a pipe, socket or device cannot be kept");
  if (offset + stats.size > HISTORY_LIMITS.bytes) {
    fail(`the old content is larger than ${formatBytes(HISTORY_LIMITS.bytes)}`);
  }
  const target = isLink ? readlinkSync(backup, "buffer") : undefined;
  if (target) file.write(target);
  const id = target
    ? blobId(target)
    : await copyRange(backup, { offset: 0, size: stats.size }, (bytes) => file.write(bytes));
  const [size, permissions] = [file.size - offset, stats.mode & 0o7777];
  return { id, offset, size, isLink, permissions, owner: ownerOf(stats) };
}

async function stepFor(change: Change, file: FileWriter, backup: string): Promise<Step> {
  const { kind, path } = change;
  switch (kind) {
    case "add":
      return { kind, path, id: change.id };
    case "add-folder":
      return { kind, path, contents: change.contents };
    case "make-folder":
      return { kind: "add-folder", path, contents: [] };
    case "replace":
      return {
        kind,
        path,
        id: change.id,
        permissions: change.permissions,
        old: await keepOldFile(file, backup),
      };
    case "remove":
      return { kind, path, old: await keepOldFile(file, backup) };
    case "chmod":
      return { kind, path, before: change.before, permissions: change.permissions };
    case "remove-folder":
      return { kind, path, before: change.before, owner: change.owner };
  }
}

export async function writeRun(
  file: FileWriter,
  run: RunDescription,
  changes: readonly Change[],
  backupOf: (step: number) => string,
): Promise<void> {
  const steps: Step[] = [];
  for (const [step, change] of changes.entries()) {
    steps.push(await stepFor(change, file, backupOf(step)));
  }
  const manifest = Buffer.from(JSON.stringify({ ...run, steps }));
  const length = String(manifest.length).padStart(10, "0");
  file.write(manifest);
  file.write(Buffer.from(`bootstrap-undo 1 ${length} ${Bun.SHA1.hash(manifest, "hex")}\n`));
}

function failAsDamaged(file: string): never {
  fail(
    `the last run cannot be undone: its history, ${displayPath(file)}, is damaged`,
    "Nothing was changed. Restore the files from version control or from a backup.",
  );
}

export function readRun(file: string): StoredRun {
  const descriptor = openSync(file, "r");
  try {
    const { size } = fstatSync(descriptor);
    const readBefore = (end: number, length: number): Buffer => {
      if (!(length <= end)) failAsDamaged(file);
      const bytes = Buffer.alloc(length);
      readSync(descriptor, bytes, 0, length, end - length);
      return bytes;
    };
    const [, version, length, hash] =
      TRAILER.exec(readBefore(size, TRAILER_BYTES).toString()) ?? [];
    if (version !== undefined && version !== "1") {
      fail("the last run was made by a newer version of bootstrap", "Undo it with that version.");
    }
    const manifest = readBefore(size - TRAILER_BYTES, Number(length));
    if (Bun.SHA1.hash(manifest, "hex") !== hash) failAsDamaged(file);
    return JSON.parse(manifest.toString());
  } finally {
    closeSync(descriptor);
  }
}

/** Writes the old content to the new path `to`. */
export async function extractOldFile(file: string, old: OldFile, to: string): Promise<void> {
  if (old.isLink) {
    const parts: Buffer[] = [];
    const id = await copyRange(file, old, (bytes) => parts.push(Buffer.from(bytes)));
    if (id !== old.id) failAsDamaged(file);
    symlinkSync(Buffer.concat(parts), to);
    return;
  }
  const descriptor = openSync(to, "wx", 0o600);
  try {
    const id = await copyRange(file, old, (bytes) => writeAll(descriptor, bytes));
    if (id !== old.id) failAsDamaged(file);
  } finally {
    closeSync(descriptor);
  }
}
