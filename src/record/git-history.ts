// Reads earlier versions of files from a git repository.
import { limits } from "../base/limits.ts";
import { tryGit } from "../process/git.ts";

/** With more paths than this, the whole folder's history is read instead. */
const MAX_PATHSPECS = 200;

/** The blobs that the repository has, by id. */
export function readBlobs(directory: string, ids: Iterable<string>): Map<string, Buffer> {
  const lines = (list: Iterable<string>): string => [...list].map((id) => `${id}\n`).join("");
  const listing = tryGit(["cat-file", "--batch-check"], { directory, input: lines(new Set(ids)) });
  const present = [...(listing?.toString() ?? "").matchAll(/^(\w+) blob (\d+)$/gm)]
    .filter(([, , size]) => Number(size) <= limits.textBytes)
    .map(([, id = ""]) => id);
  const blobs = new Map<string, Buffer>();
  if (present.length === 0) return blobs;
  const output = tryGit(["cat-file", "--batch"], { directory, input: lines(present) });
  for (let offset = 0; output && offset < output.length; ) {
    const start = output.indexOf("\n", offset) + 1;
    const [id = "", , size] = output.toString("latin1", offset, start - 1).split(" ");
    if (start === 0 || size === undefined) break;
    blobs.set(id, output.subarray(start, start + Number(size)));
    offset = start + Number(size) + 1;
  }
  return blobs;
}

/** By path: the ids of all its committed versions, on every branch. */
export function committedVersions(
  directory: string,
  paths: ReadonlySet<string>,
): Map<string, Set<string>> {
  const format = ["--format=", "--raw", "-z", "--no-abbrev", "--no-renames", "--no-show-signature"];
  const range = ["--all", "--full-history", "-m", "--root", "--relative"];
  const pathspecs = paths.size > MAX_PATHSPECS ? ["."] : [...paths];
  const command = ["--literal-pathspecs", "log", ...format, ...range, "--", ...pathspecs];
  const log = tryGit(command, { directory })?.toString() ?? "";
  const versions = new Map<string, Set<string>>();
  for (const [, id = "", path = ""] of log.matchAll(/:\d+ \d+ \w+ (\w+) [AMT]\0([^\0]*)\0/g)) {
    if (paths.has(path)) versions.set(path, (versions.get(path) ?? new Set()).add(id));
  }
  return versions;
}
