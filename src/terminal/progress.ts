// clack's spinner exits 0 on Ctrl-C and skips our clean-up, so we draw the progress line ourselves.

import { STDERR } from "../base/descriptors.ts";
import { printable } from "../base/format.ts";
import { onExit } from "../process/lifecycle.ts";
import { isTerminal, printError } from "./output.ts";

const QUIET_MS = 300;
const REDRAW_MS = 100;
const ERASE_LINE = "\r\x1b[K";
const NO_WRAP = "\x1b[?7l";
const WRAP = "\x1b[?7h";

/** Shows `status()` on the terminal if `work` takes long, and erases it afterwards. */
export async function withProgress<T>(
  status: () => string,
  work: () => Promise<T>,
  { isImmediate = false }: { readonly isImmediate?: boolean } = {},
): Promise<T> {
  if (!isTerminal(STDERR)) return work();
  const started = performance.now();
  let shown = "";
  const draw = (): void => {
    if (status() === shown || (!isImmediate && performance.now() - started < QUIET_MS)) return;
    shown = status();
    printError(`${ERASE_LINE}${NO_WRAP}${printable(shown)}${WRAP}`);
  };
  draw();
  const timer = setInterval(draw, REDRAW_MS);
  const erase = onExit(() => {
    clearInterval(timer);
    if (shown !== "") printError(ERASE_LINE);
  });
  try {
    return await work();
  } finally {
    erase.run();
  }
}
