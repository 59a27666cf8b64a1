// Reads one spec's folder: its spec.json, and which programs and template it has.

import { join } from "node:path";
import { Failure, fail, type Problem } from "../base/errors.ts";
import { entryAt, leadsInto, targetAt } from "../base/files.ts";
import { readJsonObject } from "../base/json-document.ts";
import { problemsOf } from "../base/system-errors.ts";
import { labelIn, type SpecSource } from "../source/source.ts";
import { executableProblem } from "./executable.ts";
import { readManifest } from "./manifest.ts";
import type { Depth, Manifest, ProgramName, SpecFolder } from "./spec.ts";

const HOOKS = ["finish", "after-update"] as const;

const NO_MANIFEST: Manifest = {
  description: "",
  staged: false,
  recorded: true,
  fields: [],
  files: [],
  uses: [],
  usePosition: 0,
};

function leavesCheckout(source: SpecSource, name: string): Problem | undefined {
  const path = join(source.directory, name);
  if (!source.checkout || !targetAt(path) || leadsInto(source.checkout, path)) return undefined;
  const message = `${labelIn(source, name)} is a symlink that leaves the repository`;
  return { message, hint: "Commit the file itself." };
}

async function inspectManifest(source: SpecSource, depth: Depth): ReturnType<typeof readManifest> {
  const path = join(source.directory, "spec.json");
  const label = labelIn(source, "spec.json");
  try {
    if (!entryAt(path)) return { manifest: NO_MANIFEST, problems: [] };
    const stray = leavesCheckout(source, "spec.json");
    if (stray) throw new Failure([stray]);
    if (!targetAt(path)?.isFile()) fail(`${label} is not a file`, "Make it one, or remove it.");
    return await readManifest(readJsonObject({ source: path, label }), depth === "lint");
  } catch (error) {
    return { manifest: NO_MANIFEST, problems: [...problemsOf(error, `read ${label}`)] };
  }
}

/** `setsPath` says that a field replaces PATH. */
export function programProblem(
  source: SpecSource,
  name: ProgramName,
  setsPath: boolean,
): Problem | undefined {
  const label = labelIn(source, name);
  const { directory } = source;
  return leavesCheckout(source, name) ?? executableProblem({ directory, name, label, setsPath });
}

/** Programs that cannot be started, and a template that is not inside the spec. */
export function layoutProblems(folder: SpecFolder, setsPath: boolean): Problem[] {
  const { source, programs } = folder;
  const { directory } = source;
  const problems = programs.flatMap((name) => programProblem(source, name, setsPath) ?? []);
  if (folder.hasTemplate && !leadsInto(directory, join(directory, "template"))) {
    const message = `${labelIn(source, "template")} is a symlink that leaves the spec`;
    problems.push({ message, hint: "Move the folder into the spec." });
  }
  for (const hook of folder.staged ? HOOKS : []) {
    if (programs.includes(hook) || !targetAt(join(directory, hook))?.isFile()) continue;
    const message = `${labelIn(source, hook)} is not executable, so it will not run`;
    problems.push({ warning: true, message, hint: "Make it executable with chmod +x." });
  }
  return problems;
}

/** By mode and not by access, so that a hook on a noexec mount is reported instead of skipped. */
function hasExecutableBit(path: string): boolean {
  const stats = targetAt(path);
  return stats?.isFile() === true && (stats.mode & 0o111) !== 0;
}

/** A spec that `isUsed` by another may consist of fields or hooks alone. */
export async function readFolder(
  source: SpecSource,
  depth: Depth,
  isUsed: boolean,
): Promise<{ folder: SpecFolder; problems: Problem[] }> {
  const { manifest, problems } = await inspectManifest(source, depth);
  const inSpec = (name: string): string => join(source.directory, name);
  const hasRunner = entryAt(inSpec("runner")) !== undefined;
  const templateExists = targetAt(inSpec("template"))?.isDirectory() === true;
  const staged =
    manifest.staged || manifest.uses.length > 0 || (!hasRunner && (templateExists || isUsed));
  const hooks = staged ? HOOKS.filter((hook) => hasExecutableBit(inSpec(hook))) : [];
  const programs: ProgramName[] = hasRunner ? ["runner", ...hooks] : hooks;
  const folder = { source, manifest, staged, hasTemplate: staged && templateExists, programs };
  return { folder, problems };
}
