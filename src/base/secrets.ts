// How secrets are kept out of messages. Whoever builds a message knows what is secret in it.
import { Failure } from "./errors.ts";
import { problemsOf } from "./system-errors.ts";

export const MASK = "********";

/** What of a file derives from a secret answer. A secret name makes the content secret too. */
export type Secrecy = "none" | "content" | "name";

/** A path as it may be shown. */
export function maskedPath(path: string, secrecy: Secrecy): string {
  return secrecy === "name" ? MASK : path;
}

/** Masks `secretPaths` in an error that was built without knowing them, such as a system call's. */
export function withPathsMasked(error: unknown, secretPaths: readonly string[]): unknown {
  if (secretPaths.length === 0) return error;
  const names = secretPaths
    .flatMap((path) => [path, JSON.stringify(path).slice(1, -1)])
    .sort((one, other) => other.length - one.length);
  const pattern = new RegExp(`(?<![\\w-])(${names.map(RegExp.escape).join("|")})(?![\\w-])`, "g");
  const mask = (text: string): string => text.replace(pattern, MASK);
  const problems = problemsOf(error).map((problem) => ({
    ...problem,
    message: mask(problem.message),
    hint: problem.hint && mask(problem.hint),
    details: problem.details?.map(mask),
  }));
  return new Failure(problems, error instanceof Failure ? error.exitCode : 1);
}

export function stricterSecrecy(one: Secrecy, other: Secrecy | undefined): Secrecy {
  if (one === "name" || other === "name") return "name";
  return one === "content" || other === "content" ? "content" : "none";
}
