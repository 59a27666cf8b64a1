// Feeds a clack prompt one byte at a time, and stops at the byte that ends it. Otherwise clack
// would read ahead, and consume pasted answers and keys that were meant for the runner.
import { PassThrough } from "node:stream";
import { isCancel } from "@clack/prompts";
import { STDOUT } from "../base/descriptors.ts";
import { cancel } from "../base/errors.ts";
import { nextTurn, onExit } from "../process/lifecycle.ts";
import { writeText } from "./output.ts";
import { readByte } from "./stdin.ts";
import { KEY_BY_KEY, restoreTerminal, setTerminal } from "./tty.ts";

const CTRL_C = 0x03;
const CTRL_D = 0x04;
const CTRL_E = 0x05;
const NEWLINE = 0x0a;
const ENTER = 0x0d;
const CTRL_U = 0x15;
const CTRL_X = 0x18;
const CTRL_Z = 0x1a;
const CTRL_BACKSLASH = 0x1c;
const SPACE = 0x20;
const DELETE = 0x7f;

const SHOW_CURSOR = "\x1b[?25h";
const HIDE_CURSOR = "\x1b[?25l";
const END_OF_INPUT = Symbol("end of input");

/** Called on Ctrl-X. Returns the text that replaces the line, which is then submitted. */
type OnCtrlX = () => string;

function suspend(): void {
  writeText(STDOUT, SHOW_CURSOR);
  restoreTerminal();
  process.kill(0, "SIGTSTP");
  setTerminal(KEY_BY_KEY);
  writeText(STDOUT, HIDE_CURSOR);
}

async function feed(
  input: PassThrough,
  isDone: () => boolean,
  onCtrlX: OnCtrlX | undefined,
): Promise<typeof END_OF_INPUT> {
  let wasRefused = false;
  let isUntouched = true;
  while (!isDone()) {
    const byte = await readByte();
    if (byte === undefined || (byte === CTRL_D && isUntouched)) break;
    if (byte === CTRL_Z) suspend();
    if (byte === CTRL_X && onCtrlX) {
      input.write(Buffer.concat([Buffer.of(CTRL_E, CTRL_U), Buffer.from(`${onCtrlX()}\r`)]));
      await nextTurn();
    }
    // Ctrl-D would close clack's line editor, and the prompt would stop taking keys.
    if (byte === CTRL_Z || byte === CTRL_D || byte === CTRL_X) continue;
    const isEnter = byte === NEWLINE || byte === ENTER;
    // After a refusal, typing starts a new answer, while the editing keys work on the old one.
    if (wasRefused && byte >= SPACE && byte !== DELETE) input.write(Buffer.of(CTRL_U));
    const key = byte === CTRL_BACKSLASH ? CTRL_C : byte;
    input.write(Buffer.of(isEnter ? ENTER : key));
    // If the prompt is still open after Enter, it has refused the answer.
    wasRefused = isEnter;
    isUntouched &&= isEnter;
    if (byte < SPACE) await nextTurn();
  }
  return END_OF_INPUT;
}

/** Runs one clack prompt. Returns undefined at the end of input; Ctrl-C cancels the whole run. */
export async function withKeyboard<T>(
  prompt: (input: PassThrough) => Promise<T>,
  onCtrlX?: OnCtrlX,
): Promise<Exclude<T, symbol> | undefined> {
  setTerminal(KEY_BY_KEY);
  const cursor = onExit(() => writeText(STDOUT, `${SHOW_CURSOR}\n`));
  const input = new PassThrough();
  let isDone = false;
  const answer = prompt(input).finally(() => {
    isDone = true;
  });
  const result = await Promise.race([answer, feed(input, () => isDone, onCtrlX)]);
  if (result === END_OF_INPUT) {
    cursor.run();
    return undefined;
  }
  cursor.dismiss();
  return isCancel(result) ? cancel() : (result as Exclude<T, symbol>);
}
