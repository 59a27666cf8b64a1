import { Failure, type Problem } from "./errors.ts";

const PERMISSIONS = "Change its permissions, or run as a user who has them.";
const SPACE = "Free some space and run again. TMPDIR sets where files are staged.";

const CAUSES: Readonly<Record<string, readonly [cause: string, hint: string]>> = {
  E2BIG: ["the answers are too large for a program's environment", "Give shorter answers."],
  EACCES: ["permission denied", PERMISSIONS],
  EDQUOT: ["the disk quota is used up", SPACE],
  EEXIST: ["something else already has that name", "Move it aside, or choose another name."],
  EFBIG: ["the file would be larger than this system allows", "Raise `ulimit -f`."],
  EIO: ["the disk reported an input/output error", "Check the disk and run again."],
  EISDIR: ["it is a directory", "Name a file instead."],
  ELOOP: ["its symlinks form a loop", "Point the symlink at something that exists."],
  ENAMETOOLONG: ["the name is too long for the file system", "Use a shorter name."],
  ENOENT: ["it does not exist", "Check the path."],
  ENOSPC: ["no space is left on the disk", SPACE],
  ENOTDIR: ["a part of the path is not a directory", "Check the path."],
  EPERM: ["the operation is not permitted", PERMISSIONS],
  EROFS: ["the file system is read-only", "Choose a place that can be written."],
  EXDEV: ["it is on another file system than the destination", "Generate into that folder itself."],
};

/** The errno name of a failed system call, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  return typeof code === "string" && /^E[A-Z0-9]+$/.test(code) ? code : undefined;
}

/** Turns any error into messages for the user. `attempt` reads as "cannot <attempt>". */
export function problemsOf(error: unknown, attempt?: string): readonly Problem[] {
  if (error instanceof Failure) return error.problems;
  const code = errorCode(error);
  if (code === undefined) {
    const cause = error instanceof Error ? error.message : String(error);
    return [{ message: `internal error: ${cause}`, hint: "This is a bug. Please report it." }];
  }
  const { path, syscall } = error as NodeJS.ErrnoException;
  const [cause, hint] = CAUSES[code] ?? [`the system reported ${code}`, "Run again."];
  const what = attempt ?? (path ? `use ${path}` : `${syscall ?? "go on"}`);
  return [{ message: `cannot ${what}: ${cause}`, hint }];
}

export function failFrom(error: unknown, attempt: string): never {
  throw error instanceof Failure ? error : new Failure(problemsOf(error, attempt));
}

/** Runs `action`; a failed system call becomes "cannot <attempt>: <cause>". */
export function attempting<T>(attempt: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    return failFrom(error, attempt);
  }
}
