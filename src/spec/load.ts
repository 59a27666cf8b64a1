import { join } from "node:path";
import { Failure, fail, type Problem } from "../base/errors.ts";
import { entryAt, isExecutable, leadsInto, targetAt } from "../base/files.ts";
import { readJsonObject } from "../base/json-document.ts";
import { problemsOf } from "../base/system-errors.ts";
import { labelIn, type SpecSource } from "../source/source.ts";
import { executableProblem } from "./executable.ts";
import { readManifest } from "./manifest.ts";
import type { Depth, Inspection, Manifest, Spec } from "./spec.ts";

const NO_MANIFEST: Manifest = { description: "", staged: false, recorded: true, fields: [] };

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
    const read = await readManifest(readJsonObject({ source: path, label }), depth === "lint");
    read.problems.sort(inFileOrder);
    return read;
  } catch (error) {
    return { manifest: NO_MANIFEST, problems: [...problemsOf(error, `read ${label}`)] };
  }
}

export function inFileOrder({ at: one }: Problem, { at: other }: Problem): number {
  return (one?.line ?? 0) - (other?.line ?? 0) || (one?.column ?? 0) - (other?.column ?? 0);
}

function layoutProblems(spec: Spec): Problem[] {
  const { source, fields } = spec;
  const { directory } = source;
  const setsPath = fields.some(({ variable }) => variable === "PATH");
  const programs = [
    ...(spec.hasRunner || !spec.hasTemplate ? ["runner"] : []),
    ...(spec.hasFinish ? ["finish"] : []),
  ];
  const problems = programs.flatMap((name): Problem[] => {
    const label = labelIn(source, name);
    const problem =
      leavesCheckout(source, name) ?? executableProblem({ directory, name, label, setsPath });
    return problem ? [problem] : [];
  });
  if (spec.hasTemplate && !leadsInto(directory, join(directory, "template"))) {
    const message = `${labelIn(source, "template")} is a symlink that leaves the spec`;
    problems.push({ message, hint: "Move the folder into the spec." });
  }
  const finish = join(directory, "finish");
  if (spec.staged && !spec.hasFinish && targetAt(finish)?.isFile()) {
    const message = `${labelIn(source, "finish")} is not executable, so it will not run`;
    problems.push({ warning: true, message, hint: "Make it executable with chmod +x." });
  }
  return problems;
}

export async function readSpec(source: SpecSource, depth: Depth): Promise<Inspection<Spec>> {
  const { manifest, problems } = await inspectManifest(source, depth);
  const isComplete = problems.every((problem) => problem.warning);
  const inSpec = (name: string): string => join(source.directory, name);
  const hasRunner = entryAt(inSpec("runner")) !== undefined;
  const templateExists = targetAt(inSpec("template"))?.isDirectory() === true;
  const staged = manifest.staged || (templateExists && !hasRunner);
  const spec: Spec = {
    ...manifest,
    source,
    staged,
    hasRunner,
    hasTemplate: staged && templateExists,
    hasFinish:
      staged && targetAt(inSpec("finish"))?.isFile() === true && isExecutable(inSpec("finish")),
  };
  if (depth === "describe") return { spec, isComplete, problems };
  return { spec, isComplete, problems: [...problems.sort(inFileOrder), ...layoutProblems(spec)] };
}
