import { readSync, writeSync } from "node:fs";
import { errorCode } from "./system-errors.ts";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Bun.sleepSync(1);
    }
  }
}

/**
 * Reads up to `size` bytes from the start of a file, and leaves the file's position unchanged.
 * It is faster than `readFileSync`, since the size is known.
 */
export function readStart(
  descriptor: number,
  size: number,
  buffer: Buffer = Buffer.allocUnsafe(size),
): Buffer {
  let length = 0;
  while (length < size) {
    const count = readSync(descriptor, buffer, length, size - length, length);
    if (count === 0) break;
    length += count;
  }
  return buffer.subarray(0, length);
}
