// Output goes straight to the descriptors: touching `process.stdout` nearly doubles start-up time.

import { isatty } from "node:tty";
import { STDERR, STDIN, STDOUT, writeAll } from "../base/descriptors.ts";
import { errorCode, failFrom } from "../base/system-errors.ts";

export type Stream = typeof STDOUT | typeof STDERR;

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;
export type Colour = keyof typeof COLOURS;

export function isTerminal(descriptor: number): boolean {
  return isatty(descriptor) && process.env.TERM !== "dumb";
}

let isStdoutReserved = false;

/** For `--json`: from now on `print`, and so each prompt, writes to stderr. */
export function reserveStdout(): void {
  isStdoutReserved = true;
}

/** Whether clack can ask: it needs to read keys and to redraw. */
export function isInteractive(): boolean {
  return !isStdoutReserved && isTerminal(STDIN) && isTerminal(STDOUT);
}

function hasColour(stream: Stream): boolean {
  const { FORCE_COLOR: forced, NO_COLOR: refused } = process.env;
  if (forced) return forced !== "0" && forced !== "false";
  return !refused && isTerminal(stream);
}

export function paint(stream: Stream, colour: Colour, text: string): string {
  return hasColour(stream) ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

/** Writes without tracking the line position, for escape codes. Prefer `print` and `printError`. */
export function writeText(stream: Stream, text: string): void {
  try {
    writeAll(stream, Buffer.from(text));
  } catch (error) {
    // It is not an error if the reader has closed its end, as `| head` or a closed terminal does.
    const isReaderGone = ["EPIPE", "EIO", "EBADF"].includes(errorCode(error) ?? "");
    if (stream === STDOUT && !isReaderGone) failFrom(error, "write to standard output");
  }
}

let isMidLine = false;

/** The terminal has echoed the user's Enter. */
export function noteLineEnded(): void {
  isMidLine = false;
}

/** Starts a new line first if a prompt was answered through a pipe, which echoes no line break. */
export function printReport(text: string): void {
  print(isMidLine ? `\n${text}` : text);
}

export function print(text: string): void {
  if (text !== "") isMidLine = !text.endsWith("\n");
  writeText(isStdoutReserved ? STDERR : STDOUT, text);
}

export function printError(text: string): void {
  writeText(STDERR, text);
}
