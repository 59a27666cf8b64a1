// The parts of a commit that a checkout lacks. They stop only the specs that would generate from them.
import { readdirSync, readlinkSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { reportProblems } from "../base/diagnostics.ts";
import { Failure, type Problem } from "../base/errors.ts";
import { isWithin, leadsInto, succeeds, targetAt } from "../base/files.ts";

export interface Omission {
  /** From the top of the checkout. */
  readonly path: string;
  /** Completes a sentence that starts with the path. */
  readonly cause: string;
  readonly hint?: string | undefined;
  readonly details?: readonly string[] | undefined;
  /** "fetch" may succeed another time. "note" is what `git clone` would give too. */
  readonly kind: "fetch" | "collision" | "note";
}

/** The entries of a spec's folder that decide what it generates. */
const ESSENTIAL_PART =
  /^(template|spec\.json|runner|cookiecutter\.json|hooks|[^/]*\{\{[^/]*)(\/|$)/i;
const MAX_REPORTED = 10;

/** By target, the symlink of the spec that leads there, directly or through others. */
function linkTargets(checkout: string, directory: string): Map<string, string> {
  const targets = new Map<string, string>();
  const visit = (folder: string, through?: string): void => {
    if (!targetAt(folder)?.isDirectory() || !leadsInto(checkout, folder)) return;
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) visit(path, through);
      if (!entry.isSymbolicLink()) continue;
      const target = resolve(dirname(path), readlinkSync(path));
      if (targets.has(target) || isWithin(directory, target)) continue;
      targets.set(target, through ?? path);
      // The target may be a loop of symlinks, which the spec's loader reports.
      succeeds(() => visit(target, through ?? path));
    }
  };
  visit(directory);
  return targets;
}

/** The omissions that concern the spec in `directory`, and whether it can run in spite of each. */
export function omissionsIn(
  omissions: readonly Omission[],
  checkout: string,
  directory: string,
): { omission: Omission; isEssential: boolean }[] {
  if (omissions.length === 0) return [];
  const targets = [...linkTargets(checkout, directory)];
  return omissions.flatMap((omission) => {
    const path = join(checkout, omission.path);
    const places = [[directory, directory] as const, ...targets]
      .filter(([target]) => isWithin(target, path) || isWithin(path, target))
      .map(([target, link]) => (isWithin(target, path) ? join(link, relative(target, path)) : link))
      .map((place) => relative(directory, place));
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
  if (problems.length > 0) reportProblems(problems);
}
