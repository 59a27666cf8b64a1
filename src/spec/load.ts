// Reads a spec together with the specs that it uses.

import { basename } from "node:path";
import type { Problem } from "../base/errors.ts";
import { isHiddenSpec } from "../source/folder-root.ts";
import type { SpecSource } from "../source/source.ts";
import { layoutProblems, programProblem, readFolder } from "./folder.ts";
import { type Depth, type Inspection, layersWith, type Spec } from "./spec.ts";

/** Groups problems by file, and sorts them by position within each. */
export function inFileOrder(problems: readonly Problem[]): Problem[] {
  const files = [...new Set([undefined, ...problems.map(({ at }) => at?.file)])];
  return problems.toSorted(
    ({ at: one }, { at: other }) =>
      files.indexOf(one?.file) - files.indexOf(other?.file) ||
      (one?.line ?? 0) - (other?.line ?? 0) ||
      (one?.column ?? 0) - (other?.column ?? 0),
  );
}

function hasStagedMembers({ layers, manifest }: Spec): boolean {
  const hasRules = layers.some((layer) => layer.manifest.files.length > 0);
  return hasRules || manifest.message !== undefined || manifest.instance !== undefined;
}

export async function readSpec(source: SpecSource, depth: Depth): Promise<Inspection<Spec>> {
  // A spec named "_x" is only meant for `$use`, so `check` accepts it without a runner or template.
  const isPart = depth === "lint" && isHiddenSpec(basename(source.name));
  const { folder, problems } = await readFolder(source, depth, isPart);
  const { manifest, staged } = folder;
  const parts =
    manifest.uses.length > 0
      ? await (await import("./compose.ts")).compose(folder, depth, problems)
      : { layers: [{ ...folder, routes: [[]] }], fields: manifest.fields };
  const { description, recorded, instance } = manifest;
  const instanceField = staged ? instance?.text : undefined;
  const spec: Spec = { ...parts, source, manifest, description, recorded, staged, instanceField };
  const isComplete = problems.every((problem) => problem.warning);
  if (depth === "describe") return { spec, isComplete, problems: inFileOrder(problems) };

  const setsPath = spec.fields.some(({ variable }) => variable === "PATH");
  for (const layer of spec.layers) problems.push(...layoutProblems(layer, setsPath));
  const generates =
    spec.layers.some((layer) => layer.hasTemplate) || layersWith(spec.layers, "runner").length > 0;
  // A used spec that could not be read may be the one that generates.
  if (!generates && !isPart && (isComplete || manifest.uses.length === 0)) {
    const missingRunner = programProblem(source, "runner", setsPath);
    if (missingRunner) problems.push(missingRunner);
  }
  if (isComplete && hasStagedMembers(spec)) {
    problems.push(...(await (await import("./lint-members.ts")).memberProblems(spec)));
  }
  return { spec, isComplete, problems: inFileOrder(problems) };
}
