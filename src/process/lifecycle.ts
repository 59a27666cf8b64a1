import { readFileSync } from "node:fs";
import { reportProblems } from "../base/diagnostics.ts";
import { problemsOf } from "../base/system-errors.ts";

const SIGNAL_NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGQUIT: 3, SIGTERM: 15 } as const;
export type Signal = keyof typeof SIGNAL_NUMBERS;

const YIELD_INTERVAL_MS = 25;

const cleanups = new Set<() => void>();
let divertedTo: ((signal: Signal) => void) | undefined;
let lastYield = 0;

/** Signals that our caller told us to ignore, as `nohup` does. The runner ignores them too. */
const ignoredSignals: Signal[] = [];

/** Shell text that ignores them again: `Bun.spawn` resets every signal. */
export function ignoringTraps(): string {
  return ignoredSignals.map((signal) => `trap '' ${signal.slice("SIG".length)}; `).join("");
}

export interface Cleanup {
  /** Cleans up now, once. */
  run(): void;
  /** Cancels the cleanup without running it. */
  dismiss(): void;
}

/** Registers work that must happen however the process ends: by an error, a signal or success. */
export function onExit(action: () => void): Cleanup {
  const run = (): void => {
    if (cleanups.delete(run)) action();
  };
  cleanups.add(run);
  return { run, dismiss: () => void cleanups.delete(run) };
}

export function exit(code: number): never {
  for (const cleanup of [...cleanups].reverse()) {
    try {
      cleanup();
    } catch (error) {
      reportProblems(problemsOf(error).map((problem) => ({ ...problem, warning: true })));
    }
  }
  process.exit(code);
}

export function exitBy(signal: Signal): never {
  exit(128 + SIGNAL_NUMBERS[signal]);
}

/** Only Linux reports this. On other systems, no signal counts as ignored. */
function ignoredSignalMask(): number {
  try {
    const status = readFileSync("/proc/self/status", "latin1");
    return Number.parseInt(/^SigIgn:.*(.{4})$/m.exec(status)?.[1] ?? "0", 16);
  } catch {
    return 0;
  }
}

export function watchSignals(): void {
  lastYield = performance.now();
  const mask = ignoredSignalMask();
  for (const signal of Object.keys(SIGNAL_NUMBERS) as Signal[]) {
    if (mask & (1 << (SIGNAL_NUMBERS[signal] - 1))) ignoredSignals.push(signal);
    else process.on(signal, () => (divertedTo ?? exitBy)(signal));
  }
}

/** While `work` runs, signals go to `handler` and do not end the process. */
export async function divertingSignals<T>(
  handler: (signal: Signal) => void,
  work: () => Promise<T>,
): Promise<T> {
  divertedTo = handler;
  try {
    return await work();
  } finally {
    divertedTo = undefined;
  }
}

export function nextTurn(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => resolve()));
}

/** Signal handlers and timers run only between turns of the event loop; this gives them one. */
export async function yieldToEventLoop(): Promise<void> {
  // The first turn may only finish the current pass of the loop; the second polls for signals.
  await nextTurn();
  await nextTurn();
  lastYield = performance.now();
}

/** A long synchronous loop calls this at each step, and calls `yieldToEventLoop` if it is true. */
export function shouldYield(): boolean {
  return performance.now() - lastYield > YIELD_INTERVAL_MS;
}
