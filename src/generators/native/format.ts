// Our own format: spec.json, `template/`, a runner and hooks.

import { expressionProblems } from "../../answers/lint-expressions.ts";
import { reportProblems } from "../../base/diagnostics.ts";
import { failOnErrors, type Problem } from "../../base/errors.ts";
import { startSignalProbe } from "../../process/signal-probe.ts";
import type { SpecSource } from "../../source/source.ts";
import { inFileOrder, readSpec } from "../../spec/load.ts";
import { type Depth, type Inspection, layersWith, type Spec, sourcesOf } from "../../spec/spec.ts";
import { liquidEngine } from "../../template/liquid/engine.ts";
import type { LoadedSpec, LoadRequest, SpecFormat } from "../generator.ts";
import { configure } from "./configure.ts";

async function inspect(source: SpecSource, depth: Depth): Promise<Inspection<Spec>> {
  const inspection = await readSpec(source, depth);
  if (depth === "describe") return inspection;
  const { spec, isComplete } = inspection;
  const engine = liquidEngine(sourcesOf(spec.layers, source));
  // Warnings about valid Liquid are for the spec's author, so only `check` shows them.
  const forDepth = (problems: readonly Problem[]): Problem[] =>
    problems.filter(({ warning }) => depth === "lint" || !warning);
  const found = [
    ...inspection.problems,
    ...forDepth(await expressionProblems(spec.fields, engine, isComplete)),
  ];
  const { uses, message } = spec.manifest;
  if (depth === "run" && uses.length === 0 && !message) {
    return { spec, isComplete, problems: inFileOrder(found) };
  }
  const { memberExpressionProblems, withoutRepeats } = await import("./lint.ts");
  found.push(...forDepth(await memberExpressionProblems(spec, engine, isComplete)));
  if (depth === "lint") {
    found.push(...(await import("../../spec/fields/lint.ts")).lintFields(spec.fields));
  }
  let problems = inFileOrder(found);
  // With fields missing, every use of them would be reported as well.
  if (depth === "lint" && spec.staged && isComplete) {
    const { lintLayers } = await import("../../staging/lint-layers.ts");
    problems = problems.concat(await lintLayers(spec, engine));
  }
  return { spec, isComplete, problems: withoutRepeats(problems) };
}

async function load(source: SpecSource, request: LoadRequest): Promise<LoadedSpec> {
  const { spec: read, problems } = await inspect(source, "run");
  // Started now, the probe is ready by the time the questions are answered.
  if (layersWith(read.layers, "runner").length > 0) startSignalProbe();
  failOnErrors(problems);
  reportProblems(problems);
  const hasCode = read.layers.some(({ programs }) => programs.length > 0);
  const spec =
    request.needsConsent && hasCode
      ? await (await import("./consent.ts")).withConsent(read, request)
      : read;
  const isTrusted = hasCode || !source.checkout || request.trust;
  const lacksConsent = request.needsConsent && !hasCode && !request.trust;
  return {
    spec,
    configure: (options) => configure(spec, { ...request, ...options, isTrusted, lacksConsent }),
  };
}

export const nativeFormat: SpecFormat = { inspect, load };
