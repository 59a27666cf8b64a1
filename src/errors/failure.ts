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

export function placeAt(file: string, text: string, offset: number): Place {
  const before = text.slice(0, offset);
  const start = Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1;
  return {
    file,
    line: (before.match(/\r\n?|\n/g)?.length ?? 0) + 1,
    column: offset - start + 1,
    sourceLine: /^[^\r\n]*/.exec(text.slice(start))?.[0] ?? "",
  };
}
