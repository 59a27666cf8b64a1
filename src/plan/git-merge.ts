// Three-way merges of text, by `git merge-file`.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail } from "../base/errors.ts";
import { runGit } from "../process/git.ts";
import { scratchFolder } from "../process/scratch.ts";

const OUR_LABEL = "your version";
const THEIR_LABEL = "bootstrap update";
const MARKER = new RegExp(`^(<{7} ${OUR_LABEL}|>{7} ${THEIR_LABEL})\\r?$`, "m");
/** Above this, git's exit status is an error and not a count of conflicts. */
const MOST_CONFLICTS = 127;

export interface Versions {
  readonly ours: Buffer;
  readonly base: Buffer;
  readonly theirs: Buffer;
}

export interface Merged {
  /** The file that holds the result. */
  readonly location: string;
  readonly bytes: Buffer;
  readonly hasConflicts: boolean;
}

export function hasOurMarkers(bytes: Buffer): boolean {
  return MARKER.test(bytes.toString("latin1"));
}

/** If the user's editor or git has turned every line end into CRLF, the spec's side follows. */
function withOurLineEnds({ ours, base, theirs }: Versions): Versions {
  const isAllCrlf = ours.includes("\r\n") && !/(^|[^\r])\n/.test(ours.toString("latin1"));
  if (!isAllCrlf || base.includes("\r\n")) return { ours, base, theirs };
  const convert = (bytes: Buffer): Buffer =>
    Buffer.from(bytes.toString("latin1").replace(/\r?\n/g, "\r\n"), "latin1");
  return { ours, base: convert(base), theirs: convert(theirs) };
}

/** Gives nothing where there is no git. */
export function mergeText(versions: Versions, path: string): Merged | undefined {
  const directory = scratchFolder("merge");
  for (const [name, bytes] of Object.entries(withOurLineEnds(versions))) {
    writeFileSync(join(directory, name), bytes);
  }
  const labels = [OUR_LABEL, "last generated", THEIR_LABEL].flatMap((label) => ["-L", label]);
  const command = ["-c", "merge.conflictStyle=merge", "merge-file", "--stdout", ...labels];
  const result = runGit([...command, "ours", "base", "theirs"], { directory });
  if (!result) return undefined;
  if (result.status > MOST_CONFLICTS || (result.status > 0 && !hasOurMarkers(result.stdout))) {
    fail(`git cannot merge ${path}: ${result.stderr.trim()}`, "Mend that, and run again.");
  }
  const location = join(directory, "merged");
  writeFileSync(location, result.stdout);
  return { location, bytes: result.stdout, hasConflicts: result.status > 0 };
}
