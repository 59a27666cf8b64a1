// Input is read one byte at a time, so that what no question used is left for the runner.
import { constants, fstatSync, openSync, read, readSync } from "node:fs";
import { STDIN } from "../base/descriptors.ts";
import { errorCode, failFrom } from "../base/system-errors.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";

const NEWLINE = 0x0a;
const RETRY_MS = 5;
/** A line this long comes from a program, so the rest will follow at once and a read may block. */
const LONG_LINE = 1024;

const buffer = Buffer.alloc(1);

/** A descriptor for stdin that never blocks: stdin itself if it is a file, or on Linux a reopened pipe. */
function openNonBlocking(): number | null {
  try {
    const stats = fstatSync(STDIN);
    if (stats.isFile()) return STDIN;
    if (!stats.isFIFO()) return null;
    return openSync("/proc/self/fd/0", constants.O_RDONLY | constants.O_NONBLOCK);
  } catch {
    return null;
  }
}

let nonBlocking: number | null | undefined;

/** Waiting happens on another thread, which is slow to start but lets signal handlers run. */
async function readIntoBuffer(mayBlock: boolean): Promise<number> {
  if (nonBlocking === undefined) nonBlocking = openNonBlocking();
  try {
    if (nonBlocking !== null || mayBlock) return readSync(nonBlocking ?? STDIN, buffer, 0, 1, null);
  } catch (error) {
    if (errorCode(error) !== "EAGAIN") throw error;
  }
  return new Promise((resolve, reject) => {
    read(STDIN, buffer, 0, 1, null, (error, count) => (error ? reject(error) : resolve(count)));
  });
}

/** The next byte, or undefined at the end of input. */
export async function readByte(mayBlock = false): Promise<number | undefined> {
  for (;;) {
    try {
      return (await readIntoBuffer(mayBlock)) === 0 ? undefined : buffer[0];
    } catch (error) {
      const code = errorCode(error);
      if (code === "EBADF" || code === "EIO") return undefined;
      if (code !== "EAGAIN" && code !== "EINTR") failFrom(error, "read standard input");
      await Bun.sleep(RETRY_MS);
    }
  }
}

/** One line without its `\n`, cut off after `maxBytes`; undefined at the end of input. */
export async function readLine(maxBytes: number): Promise<Uint8Array | undefined> {
  // Endless input that is refused line by line, as from `yes`, must not block signal handlers.
  if (shouldYield()) await yieldToEventLoop();
  const bytes: number[] = [];
  while (bytes.length < maxBytes) {
    const byte = await readByte(bytes.length >= LONG_LINE);
    if (byte === undefined && bytes.length === 0) return undefined;
    if (byte === undefined || byte === NEWLINE) break;
    bytes.push(byte);
  }
  return Uint8Array.from(bytes);
}
