// A local spec is used as it is on disk, where a submodule that was never initialised is an empty folder.
import { realpathSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fail } from "../base/errors.ts";
import { displayPath, entryAt, targetAt } from "../base/files.ts";
import { shellQuote } from "../base/format.ts";
import { NO_REPOSITORY, tryGit } from "../process/git.ts";
import type { SpecSource } from "./source.ts";

/** A downloaded archive has `.gitmodules` but no `.git`, so git cannot be asked for the top. */
function topAbove(path: string): string | undefined {
  const parent = dirname(path);
  if (targetAt(join(parent, ".gitmodules"))?.isFile()) return parent;
  return parent === "/" || entryAt(join(parent, ".git")) ? undefined : topAbove(parent);
}

function submodulePaths(top: string): string[] {
  const query = ["config", `--file=${top}/.gitmodules`, "-z", "--get-regexp", "\\.path$"];
  const output = tryGit(query, { directory: "/", variables: NO_REPOSITORY })?.toString() ?? "";
  return output.split("\0").map((entry) => entry.slice(entry.indexOf("\n") + 1));
}

/** Call this for an empty folder of a template. An update would remove the files that it lacks. */
export function refuseEmptySubmodule(source: SpecSource, location: string, label: string): void {
  // The fetch has already reported what a checkout lacks.
  if (source.checkout || source.origin.kind === "builtin") return;
  const folder = realpathSync(location);
  const top = topAbove(folder);
  if (top === undefined || !submodulePaths(top).includes(relative(top, folder))) return;
  fail(
    `${label} is a git submodule that is not checked out`,
    entryAt(join(top, ".git"))
      ? `Run: git -C ${shellQuote(displayPath(top))} submodule update --init --recursive`
      : "Get the spec with `git clone --recurse-submodules`, or give bootstrap its URL.",
  );
}
