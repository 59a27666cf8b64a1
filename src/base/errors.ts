import { printable } from "./format.ts";

export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** Left out where the file may hold a secret. */
  readonly sourceLine?: string;
}

export interface Problem {
  readonly message: string;
  /** What the user can do about it. */
  readonly hint?: string | undefined;
  readonly at?: Place | undefined;
  readonly details?: readonly string[];
  readonly warning?: boolean;
}

/** Every error that is meant for the user. It carries data, which the reporter prints. */
export class Failure extends Error {
  constructor(
    readonly problems: readonly Problem[],
    readonly exitCode: number = 1,
  ) {
    super(problems[0]?.message ?? "cancelled");
  }
}

export function fail(message: string, hint?: string, at?: Place): never {
  throw new Failure([{ message, hint, at }]);
}

/** For a file that someone else changed between our reading it and our writing it. */
export function failOnConcurrentChange(label: string): never {
  fail(`${label} changed while bootstrap was running; nothing was written`, "Run again.");
}

export function failOnErrors(problems: readonly Problem[]): void {
  const errors = problems.filter((problem) => !problem.warning);
  if (errors.length > 0) throw new Failure(errors);
}

export function cancel(): never {
  throw new Failure([], 130);
}

/** The problem on one line: `file:line:column: message`. */
export function headline({ at, message }: Problem): string {
  if (!at) return printable(message);
  const position = at.line === undefined ? "" : `:${at.line}:${at.column ?? 1}`;
  return printable(`${at.file}${position}: ${message}`);
}
