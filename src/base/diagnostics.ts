// Warnings and notices that come up during an operation. The command line decides how to show them.
import type { Problem } from "./errors.ts";

export interface DiagnosticsListener {
  problems(problems: readonly Problem[]): void;
  notice(message: string): void;
}

let listener: DiagnosticsListener | undefined;

export function onDiagnostics(next: DiagnosticsListener): void {
  listener = next;
}

/** Reports problems that do not stop the operation. */
export function reportProblems(problems: readonly Problem[]): void {
  listener?.problems(problems);
}

export function warn(message: string, hint?: string): void {
  reportProblems([{ message, hint, warning: true }]);
}

/** Reports something that the user should know, and that is not a problem. */
export function notify(message: string): void {
  listener?.notice(message);
}

/** For work that repeats an earlier run, whose warnings the user has no use for. */
export async function withoutDiagnostics<T>(work: () => Promise<T>): Promise<T> {
  const previous = listener;
  listener = undefined;
  try {
    return await work();
  } finally {
    listener = previous;
  }
}
