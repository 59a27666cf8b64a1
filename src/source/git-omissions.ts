// The parts of a commit that a checkout lacks. They stop only the specs that would generate from them.
import { readdirSync, readlinkSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { reportProblems } from "../base/diagnostics.ts";
import { Failure, type Problem } from "../base/errors.ts";
import { isWithin, leadsInto, resolveExisting, targetAt } from "../base/files.ts";

export interface Omission {
  /** From the top of the checkout. */
  readonly path: string;
  /** Completes a sentence that starts with the path. */
  readonly cause: string;
  readonly hint?: string | undefined;
  readonly details?: readonly string[] | undefined;
  /** "skipped" was not needed so far. "failed" may work another time. "note" is missing in a plain clone too. */
  readonly kind: "skipped" | "failed" | "collision" | "note";
}

/** Given a checkout's folder, returns whether to fetch the submodule or LFS file at a path. */
export type Selection = (files: string) => (path: string) => boolean;

export function skipped(path: string): Omission {
  const hint = "Run once without --offline to fetch it.";
  return {
    path,
    cause: "is a submodule or LFS file that is not in the cache",
    hint,
    kind: "skipped",
  };
}

/** The entries of a spec's folder that decide what it generates. */
const ESSENTIAL_PART =
  /^(template|spec\.json|runner|cookiecutter\.json|hooks|[^/]*\{\{[^/]*)(\/|$)/i;
const MAX_REPORTED = 10;

/** A run may load a spec twice, or two versions of it. */
const reported = new Set<string>();

function isFolderIn(checkout: string, path: string): boolean {
  try {
    return targetAt(path)?.isDirectory() === true && leadsInto(checkout, path);
  } catch {
    // A loop of symlinks, which the spec's loader reports.
    return false;
  }
}

/** By target, the symlink of the spec that leads there, directly or through others. */
function linkTargets(checkout: string, directory: string): Map<string, string> {
  const targets = new Map<string, string>();
  const visit = (folder: string, through?: string): void => {
    if (!isFolderIn(checkout, folder)) return;
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) visit(path, through);
      if (!entry.isSymbolicLink()) continue;
      const target = resolveExisting(resolve(dirname(path), readlinkSync(path)));
      if (targets.has(target) || isWithin(directory, target)) continue;
      targets.set(target, through ?? path);
      visit(target, through ?? path);
    }
  };
  visit(directory);
  return targets;
}

/**
 * Returns a function that says where a path of the checkout appears in the spec's folder, directly
 * or through symlinks. The place is "" if the path contains the whole spec.
 */
export function placesInSpec(checkout: string, spec: string): (path: string) => string[] {
  const [top, directory] = [resolveExisting(checkout), resolveExisting(spec)];
  const targets = [[directory, directory] as const, ...linkTargets(top, directory)];
  return (path) => {
    const location = join(top, path);
    return targets.flatMap(([target, link]) => {
      if (isWithin(location, target)) return relative(directory, link);
      if (!isWithin(target, location)) return [];
      return relative(directory, join(link, relative(target, location)));
    });
  };
}

/** The omissions that concern the spec in `directory`, and whether it can run in spite of each. */
export function omissionsIn(
  omissions: readonly Omission[],
  checkout: string,
  directory: string,
): { omission: Omission; isEssential: boolean }[] {
  if (omissions.length === 0) return [];
  const placesOf = placesInSpec(checkout, directory);
  return omissions.flatMap((omission) => {
    const places = placesOf(omission.path);
    const isEssential =
      omission.kind !== "note" &&
      places.some((place) => place === "" || ESSENTIAL_PART.test(place));
    return places.length > 0 ? [{ omission, isEssential }] : [];
  });
}

/** Fails if the spec would generate from something that is missing, and warns of anything else in it. */
export function reportOmissions(found: ReturnType<typeof omissionsIn>, url: string): void {
  const essential = found.filter(({ isEssential }) => isEssential);
  const chosen = essential.length > 0 ? essential : found;
  const warning = essential.length === 0;
  const problems: Problem[] = chosen
    .slice(0, MAX_REPORTED)
    .map(({ omission: { path, cause, hint, details = [] } }) => {
      return { message: `${path} in ${url} ${cause}`, hint, details, warning };
    });
  if (chosen.length > MAX_REPORTED) {
    problems.push({ message: `${chosen.length - MAX_REPORTED} more paths are missing`, warning });
  }
  if (!warning) throw new Failure(problems);
  const fresh = problems.filter(({ message }) => !reported.has(message));
  for (const { message } of fresh) reported.add(message);
  if (fresh.length > 0) reportProblems(fresh);
}
