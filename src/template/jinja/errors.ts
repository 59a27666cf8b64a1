// The errors that are thrown inside the engine. JinjaEnvironment turns them into a Failure.
import { Failure } from "../../base/errors.ts";

export interface TemplateSource {
  /** The name that errors show. */
  readonly file: string;
  readonly text: string;
}

export const RAW_HINT = "To keep braces as they are, put them between {% raw %} and {% endraw %}.";

export class JinjaError extends Error {
  source: TemplateSource | undefined;

  constructor(
    message: string,
    readonly hint?: string,
    public offset?: number,
  ) {
    super(message);
  }
}

/** A mistake that Jinja or Python would report too. */
export function raise(message: string, hint?: string): never {
  throw new JinjaError(message, hint);
}

export function syntaxError(message: string, offset: number): never {
  throw new JinjaError(message, RAW_HINT, offset);
}

/** Valid Jinja whose result this engine cannot reproduce exactly. */
export function unsupported(what: string, offset?: number): never {
  const hint = "Write this another way, or generate the project with cookiecutter itself.";
  throw new JinjaError(`${what} is not supported`, hint, offset);
}

/** Adds a position to an error that has none yet, so the innermost position wins. */
export function located(error: unknown, source: TemplateSource, offset: number): unknown {
  let known = error instanceof RangeError ? fromRangeError(error) : error;
  if (error instanceof Failure) known = fromFailure(error, source) ?? error;
  if (known instanceof JinjaError) {
    known.source ??= source;
    known.offset ??= offset;
  }
  return known;
}

/** The limits and the loader throw a Failure that names at most the file. */
function fromFailure({ problems }: Failure, { file }: TemplateSource): JinjaError | undefined {
  const [problem, another] = problems;
  if (!problem || another || problem.details || problem.at?.line !== undefined) return undefined;
  return (problem.at?.file ?? file) === file
    ? new JinjaError(problem.message, problem.hint)
    : undefined;
}

/** JavaScript reports both a full stack and a failed allocation as a RangeError. */
function fromRangeError(error: RangeError): JinjaError {
  return /call stack/i.test(error.message)
    ? new JinjaError("the template or one of its values is nested too deeply", "Simplify it.")
    : new JinjaError("a value is too large to compute", "Use smaller values.");
}
