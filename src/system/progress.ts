// clack's spinner exits 0 on Ctrl-C and skips our clean-up, so progress is a line of our own.
import { oneLine } from "../words.ts";
import { onExit } from "./lifecycle.ts";
import { isTerminal, printError, STDERR } from "./output.ts";

const QUIET_MS = 300;
const REDRAW_MS = 100;
const ERASE_LINE = "\r\x1b[K";
const NO_WRAP = "\x1b[?7l";
const WRAP = "\x1b[?7h";

/** Shows `status()`, unless empty, on the terminal if `work` takes long, and erases it afterwards. */
export async function withProgress<T>(status: () => string, work: () => Promise<T>): Promise<T> {
  if (!isTerminal(STDERR)) return work();
  const started = performance.now();
  let isShown = false;
  const timer = setInterval(() => {
    if (performance.now() - started < QUIET_MS || status() === "") return;
    isShown = true;
    printError(`${ERASE_LINE}${NO_WRAP}${oneLine(status())}${WRAP}`);
  }, REDRAW_MS);
  const erase = onExit(() => {
    clearInterval(timer);
    if (isShown) printError(ERASE_LINE);
  });
  try {
    return await work();
  } finally {
    erase.run();
  }
}
