// Our own format: spec.json, `template/`, `runner` and `finish`.

import { expressionProblems } from "../../answers/lint-expressions.ts";
import { reportProblems } from "../../base/diagnostics.ts";
import { failOnErrors } from "../../base/errors.ts";
import { startSignalProbe } from "../../process/signal-probe.ts";
import type { SpecSource } from "../../source/source.ts";
import { inFileOrder, readSpec } from "../../spec/load.ts";
import type { Depth, Inspection, Spec } from "../../spec/spec.ts";
import { liquidEngine } from "../../template/liquid/engine.ts";
import type { LoadedSpec, LoadRequest, SpecFormat } from "../generator.ts";
import { configure } from "./configure.ts";

async function inspect(source: SpecSource, depth: Depth): Promise<Inspection<Spec>> {
  const inspection = await readSpec(source, depth);
  if (depth === "describe") return inspection;
  const { spec, isComplete } = inspection;
  const engine = liquidEngine([source]);
  const problems = [
    ...inspection.problems,
    ...(await expressionProblems(spec.fields, engine, isComplete)),
  ];
  if (depth === "lint")
    problems.push(...(await import("../../spec/fields/lint.ts")).lintFields(spec.fields));
  problems.sort(inFileOrder);
  // With fields missing, every use of them would be reported as well.
  if (depth === "lint" && spec.hasTemplate && isComplete) {
    const { lintTemplate } = await import("../../staging/lint-template.ts");
    return { spec, isComplete, problems: problems.concat(await lintTemplate(spec, engine)) };
  }
  return { spec, isComplete, problems };
}

function programsOf(spec: Spec): string[] {
  return [...(spec.hasRunner ? ["runner"] : []), ...(spec.hasFinish ? ["finish"] : [])];
}

/** Returns the spec to run: for a fetched one, a private copy. */
async function withConsent(spec: Spec, request: LoadRequest): Promise<Spec> {
  const { source } = spec;
  const { requireConsent } = await import("../../source/trust.ts");
  await requireConsent({ source, programs: programsOf(spec) }, request);
  if (!source.checkout) return spec;
  const { disposableCopy } = await import("../../source/git-source.ts");
  return { ...spec, source: disposableCopy(source, source.checkout) };
}

async function load(source: SpecSource, request: LoadRequest): Promise<LoadedSpec> {
  const { spec: read, problems } = await inspect(source, "run");
  // Started now, the probe is ready by the time the questions are answered.
  if (read.hasRunner) startSignalProbe();
  failOnErrors(problems);
  reportProblems(problems);
  const hasCode = programsOf(read).length > 0;
  const spec = request.needsConsent && hasCode ? await withConsent(read, request) : read;
  const isTrusted = hasCode || !source.checkout || request.trust;
  return { spec, configure: (options) => configure(spec, { ...request, ...options, isTrusted }) };
}

export const nativeFormat: SpecFormat = { inspect, load };
