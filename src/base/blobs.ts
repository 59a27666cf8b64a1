// Files as git describes them: a mode and a blob id.
import { closeSync, openSync, readlinkSync, readSync, type Stats } from "node:fs";
import { MIB } from "./limits.ts";

export const PLAIN = "100644";
export const EXECUTABLE = "100755";
export const LINK = "120000";
export const FOLDER = "040000";

export type FileMode = typeof PLAIN | typeof EXECUTABLE | typeof LINK;

/** The blob id of an empty file. */
export const EMPTY_ID = "e69de29bb2d1d6434b8b29ae775ad8c2e48c5391";

export const CHUNK_BYTES = MIB;

export function modeOf(stats: Stats): FileMode | undefined {
  if (stats.isSymbolicLink()) return LINK;
  if (!stats.isFile()) return undefined;
  return stats.mode & 0o100 ? EXECUTABLE : PLAIN;
}

/** The permissions of a new file, before the umask reduces them. */
export function defaultPermissions(mode: FileMode | undefined): number {
  return mode === EXECUTABLE ? 0o777 : 0o666;
}

export function startBlobId(size: number): Bun.CryptoHasher {
  return new Bun.CryptoHasher("sha1").update(`blob ${size}\0`);
}

export function blobId(bytes: Uint8Array): string {
  return startBlobId(bytes.length).update(bytes).digest("hex");
}

/** As in git, content is binary if it has a NUL byte near its start. */
export function isBinary(bytes: Uint8Array): boolean {
  return bytes.subarray(0, 8000).includes(0);
}

let chunk: Buffer | undefined;

/** The blob id of a file or symlink on disk. Undefined if it is neither, or cannot be read. */
export function blobIdAt(location: string, stats: Stats): string | undefined {
  let descriptor: number | undefined;
  try {
    if (stats.isSymbolicLink()) return blobId(readlinkSync(location, "buffer"));
    if (!stats.isFile()) return undefined;
    chunk ??= Buffer.allocUnsafe(CHUNK_BYTES);
    descriptor = openSync(location, "r");
    if (stats.size < CHUNK_BYTES / 2) {
      // Most files take one read and one call to hash, with the header in the same buffer.
      const start = chunk.write(`blob ${stats.size}\0`, "latin1");
      const count = readSync(descriptor, chunk, start, stats.size + 1, 0);
      if (count === stats.size) return Bun.SHA1.hash(chunk.subarray(0, start + count), "hex");
    }
    const hasher = startBlobId(stats.size);
    for (;;) {
      const count = readSync(descriptor, chunk, 0, CHUNK_BYTES, null);
      if (count === 0) return hasher.digest("hex");
      hasher.update(chunk.subarray(0, count));
    }
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
