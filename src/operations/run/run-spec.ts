// `bootstrap SPEC`: loads the spec, collects the answers, and generates.

import { validateGivenAnswers } from "../../answers/given.ts";
import { fail } from "../../base/errors.ts";
import { loadSpec } from "../../generators/formats.ts";
import type { ClassicGenerator } from "../../generators/generator.ts";
import type { SpecSource } from "../../source/source.ts";
import type { SpecInfo } from "../../spec/spec.ts";
import type { RunOptions } from "../options.ts";
import type { PlanOutcome } from "../outcome.ts";

export type RunOutcome =
  | PlanOutcome
  | { readonly kind: "preview"; readonly generator: ClassicGenerator }
  | { readonly kind: "exit"; readonly status: number };

function refuseUnsupportedOptions(spec: SpecInfo, options: RunOptions): void {
  const { label } = spec.source;
  if (options.existingFiles === "adopt" && !(spec.staged && spec.recorded)) {
    const why = spec.staged ? 'has "$record": false' : "is a classic spec";
    fail(`--adopt needs a spec that can update a project, and ${label} ${why}`, "Leave it out.");
  }
  if (spec.staged) return;
  if (options.existingFiles === "skip") {
    const message = `--skip-existing cannot protect files from ${label}, a classic spec`;
    fail(message, "Its runner writes files by itself. Give it an empty destination with -o.");
  }
  if (options.needsFileList) {
    const message = `--json cannot list the files of ${label}, a classic spec`;
    fail(message, "Its runner writes files by itself. Leave --json out.");
  }
}

export async function runSpec(source: SpecSource, options: RunOptions): Promise<RunOutcome> {
  const needsConsent = source.checkout !== undefined;
  const { spec, configure } = await loadSpec(source, { ...options, needsConsent });
  refuseUnsupportedOptions(spec, options);
  await validateGivenAnswers(options.given, spec.fields);
  const { out, facts, ignoresPersonalDefaults = false } = options;
  const offersAnswers = spec.staged && spec.recorded && options.ask !== undefined;
  const suggestedIn = offersAnswers
    ? (await import("./earlier-run.ts")).recordedAnswersOf(spec)
    : undefined;
  const generator = await configure({ out, facts, ignoresPersonalDefaults, suggestedIn });
  if (generator.kind === "staged") {
    return (await import("./run-staged.ts")).runStaged(generator, options);
  }
  return options.isDryRun
    ? { kind: "preview", generator }
    : { kind: "exit", status: await generator.run() };
}
