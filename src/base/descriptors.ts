import { writeSync } from "node:fs";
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
