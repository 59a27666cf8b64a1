// Which submodules and LFS files of a repository a spec or root needs. The others are not fetched:
// they may be huge, or private.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { entryAt, leadsInto, succeeds, targetAt } from "../base/files.ts";
import { spelledAsOnDisk } from "../base/spelling.ts";
import { looksLikeSpec, specNamesIn } from "./folder-root.ts";
import { placesInSpec } from "./git-omissions.ts";

const PROGRAMS = ["runner", "finish", "after-update", "hooks", "tests/check"];

/** "possible" is for a path outside the spec's folder, which its programs could read. */
export type Need = "certain" | "possible" | "none";

function usesOtherSpecs(spec: string): boolean {
  const manifest = join(spec, "spec.json");
  // Without its NUL bytes, UTF-16 reads as ASCII.
  return (
    targetAt(manifest)?.isFile() === true &&
    readFileSync(manifest, "latin1").replaceAll("\0", "").includes('"$use"')
  );
}

/** Returns a test for paths from the top of `checkout`. */
export function needsOf(checkout: string, subdir: string): (path: string) => Need {
  const directory = join(checkout, spelledAsOnDisk(checkout, subdir));
  let elsewhere: Need = "none";
  // The folder may be missing, or inside a submodule that is not fetched yet.
  succeeds(() => {
    if (!leadsInto(checkout, directory)) return;
    const names = looksLikeSpec(directory) ? [""] : specNamesIn(directory, checkout);
    const specs = names.map((name) => join(directory, name));
    const hasCode = (spec: string): boolean => PROGRAMS.some((name) => entryAt(join(spec, name)));
    if (specs.some(usesOtherSpecs)) elsewhere = "certain";
    else if (specs.some(hasCode)) elsewhere = "possible";
  });
  const placesOf = placesInSpec(checkout, directory);
  return (path) => (placesOf(path).length > 0 ? "certain" : elsewhere);
}
