import { type Cleanup, onExit } from "../process/lifecycle.ts";

/** Keys arrive one by one. Enter still becomes `\n`, so keys typed ahead suit the runner too. */
export const KEY_BY_KEY = ["-icanon", "-echo", "-isig", "-iexten", "min", "1", "time", "0"];
export const NO_ECHO = ["-echo"];

let restorer: Cleanup | undefined;

function stty(settings: readonly string[]): string | undefined {
  const program = Bun.which("stty", { PATH: `/bin:/usr/bin:${process.env.PATH}` });
  if (!program) return undefined;
  const result = Bun.spawnSync([program, ...settings], { stdin: "inherit", stderr: "ignore" });
  return result.success ? result.stdout.toString().trim() : undefined;
}

/** Changes the terminal on stdin until `restoreTerminal` or our exit. */
export function setTerminal(settings: readonly string[]): void {
  if (restorer) return;
  const saved = stty(["-g"]);
  if (saved === undefined) {
    restorer = onExit(() => process.stdin.setRawMode(false));
    process.stdin.setRawMode(true);
  } else {
    restorer = onExit(() => stty([saved]));
    stty(settings);
  }
}

export function restoreTerminal(): void {
  restorer?.run();
  restorer = undefined;
}
