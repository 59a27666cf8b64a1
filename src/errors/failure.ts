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
  readonly mend?: string | undefined;
  readonly at?: Place | undefined;
  readonly details?: readonly string[];
  readonly warning?: boolean;
}

/** Every error that is meant for the user. It carries data; `render.ts` words it. */
export class Failure extends Error {
  constructor(
    readonly problems: readonly Problem[],
    readonly exitCode: number = 1,
  ) {
    super(problems[0]?.message ?? "cancelled");
  }
}

export function fail(message: string, mend?: string, at?: Place): never {
  throw new Failure([{ message, mend, at }]);
}

export function failOnErrors(problems: readonly Problem[]): void {
  const errors = problems.filter((problem) => !problem.warning);
  if (errors.length > 0) throw new Failure(errors);
}

export function cancel(): never {
  throw new Failure([], 130);
}
