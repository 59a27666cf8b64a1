// Three-way merges of text with `git merge-file`, which also writes the conflict markers.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail } from "../base/errors.ts";
import type { Versions } from "../merge/versions.ts";
import { NO_REPOSITORY, runGit } from "../process/git.ts";
import { gitConfigFor } from "../process/git-config.ts";
import { scratchFolder } from "../process/scratch.ts";

const OUR_LABEL = "your version";
const THEIR_LABEL = "bootstrap update";
const MARKER = new RegExp(`^(<{7} ${OUR_LABEL}|>{7} ${THEIR_LABEL})\\r?$`, "m");
/** Above this, git's exit status is an error and not a count of conflicts. */
const MAX_CONFLICTS = 127;

export interface Merged {
  readonly bytes: Buffer;
  readonly hasConflicts: boolean;
}

export function hasOurMarkers(bytes: Buffer): boolean {
  const couldHave = bytes.includes(OUR_LABEL) || bytes.includes(THEIR_LABEL);
  return couldHave && MARKER.test(bytes.toString("latin1"));
}

export class GitMerger {
  private directory: string | undefined;
  private style: string | undefined;

  constructor(private readonly project: string) {}

  /** Returns undefined if there is no git. */
  merge(versions: Versions, path: string): Merged | undefined {
    this.directory ??= scratchFolder("merge");
    const { directory } = this;
    const sides = ["ours", "base", "theirs"] as const;
    for (const side of sides) writeFileSync(join(directory, side), versions[side]);
    const labels = [OUR_LABEL, "last generated", THEIR_LABEL].flatMap((label) => ["-L", label]);
    const style = this.conflictStyle();
    // Outside a repository, some versions of git read the style only from an option.
    const options = ["--stdout", ...(style === "merge" ? [] : [`--${style}`]), ...labels];
    const command = ["-c", "merge.conflictStyle=merge", "merge-file", ...options, ...sides];
    const result = runGit(command, { directory, variables: NO_REPOSITORY });
    if (!result) return undefined;
    if (result.status > MAX_CONFLICTS || (result.status > 0 && !hasOurMarkers(result.stdout))) {
      fail(`git cannot merge ${path}: ${result.stderr.trim()}`, "Fix that, and run again.");
    }
    return { bytes: result.stdout, hasConflicts: result.status > 0 };
  }

  private conflictStyle(): string {
    if (this.style === undefined) {
      const style = gitConfigFor(this.project).get("merge.conflictstyle");
      this.style = style === "diff3" || style === "zdiff3" ? style : "merge";
    }
    return this.style;
  }
}
