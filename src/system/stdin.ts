// Input is read one byte at a time, so that what no question used is left for the runner.
import { read, readSync } from "node:fs";
import { errorCode, failFrom } from "../errors/system.ts";
import { STDIN } from "./output.ts";

const NEWLINE = 0x0a;
const RETRY_MS = 5;
/** So much of one line comes from a program, with the rest right behind it. */
const LONG_LINE = 1024;

const buffer = Buffer.alloc(1);

/** A blocking read would keep signal handlers from running while we wait. */
function readInBackground(): Promise<number> {
  return new Promise((resolve, reject) => {
    read(STDIN, buffer, 0, 1, null, (error, count) => (error ? reject(error) : resolve(count)));
  });
}

/** The next byte, or nothing at the end of input. */
export async function readByte(mayBlock = false): Promise<number | undefined> {
  for (;;) {
    try {
      const count = mayBlock ? readSync(STDIN, buffer, 0, 1, null) : await readInBackground();
      return count === 0 ? undefined : buffer[0];
    } catch (error) {
      const code = errorCode(error);
      if (code === "EBADF" || code === "EIO") return undefined;
      if (code !== "EAGAIN" && code !== "EINTR") failFrom(error, "read standard input");
      await Bun.sleep(RETRY_MS);
    }
  }
}

/** One line without its `\n`, cut off after `mostBytes`; nothing at the end of input. */
export async function readLine(mostBytes: number): Promise<Uint8Array | undefined> {
  const bytes: number[] = [];
  while (bytes.length < mostBytes) {
    const byte = await readByte(bytes.length >= LONG_LINE);
    if (byte === undefined && bytes.length === 0) return undefined;
    if (byte === undefined || byte === NEWLINE) break;
    bytes.push(byte);
  }
  return Uint8Array.from(bytes);
}
