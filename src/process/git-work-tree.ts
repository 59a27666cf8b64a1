// Whether git can be asked about the files of a folder, and if not, why.
import { nearestExisting } from "../base/files.ts";
import { shellQuote } from "../base/format.ts";
import { repositoryRefusal, runGit } from "./git.ts";

export interface WorkTree {
  readonly isUsable: true;
  /** The top folder of the work tree, with symlinks resolved. */
  readonly top: string;
  readonly isShallow: boolean;
}

export interface NoWorkTree {
  readonly isUsable: false;
  /** "unsafe-directory" is git's `safe.directory` refusal of a repository that another user owns. */
  readonly reason: "no-git" | "no-repository" | "unsafe-directory" | "git-failed";
  /** The cause, as a clause for a message. */
  readonly message: string;
  readonly hint?: string;
}

function explainFailure(stderr: string): NoWorkTree {
  const unsafe = /(?:dubious ownership in repository at |unsafe repository \()'(.*)'/.exec(stderr);
  if (unsafe?.[1]) {
    return {
      isUsable: false,
      reason: "unsafe-directory",
      message: `git refuses the repository ${unsafe[1]}, which another user owns (safe.directory)`,
      hint: `If you trust it, run: git config --global --add safe.directory ${shellQuote(unsafe[1])}`,
    };
  }
  if (/not a git repository|must be run in a work tree/i.test(stderr)) {
    return { isUsable: false, reason: "no-repository", message: "it is not in a git repository" };
  }
  const message = `git failed: ${stderr.trim().split("\n")[0]}`;
  return { isUsable: false, reason: "git-failed", message, hint: "Check that `git status` works." };
}

/** `folder` is absolute. If it does not exist yet, the nearest folder above it is used. */
export function workTreeAt(folder: string): WorkTree | NoWorkTree {
  const directory = nearestExisting(folder);
  const questions = ["--is-shallow-repository", "--show-toplevel"];
  const result = runGit(["rev-parse", ...questions], { directory });
  if (!result) {
    const message = "git is not installed, or does not run";
    return { isUsable: false, reason: "no-git", message, hint: "Install git." };
  }
  if (result.status !== 0) return explainFailure((repositoryRefusal(directory) ?? result).stderr);
  const [shallow, ...top] = result.stdout.toString().slice(0, -1).split("\n");
  return { isUsable: true, top: top.join("\n"), isShallow: shallow === "true" };
}
