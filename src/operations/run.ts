// `bootstrap SPEC`: loads the spec, collects the answers, and generates.

import { validateGivenAnswers } from "../answers/given.ts";
import { fail } from "../base/errors.ts";
import { loadSpec } from "../generators/formats.ts";
import type { ClassicGenerator } from "../generators/generator.ts";
import type { SpecSource } from "../source/source.ts";
import type { RunOptions } from "./options.ts";
import type { PlanOutcome } from "./outcome.ts";

export type RunOutcome =
  | PlanOutcome
  | { readonly kind: "preview"; readonly generator: ClassicGenerator }
  | { readonly kind: "exit"; readonly status: number };

export async function runSpec(source: SpecSource, options: RunOptions): Promise<RunOutcome> {
  const needsConsent = source.checkout !== undefined;
  const { spec, configure } = await loadSpec(source, { ...options, needsConsent });
  if (!spec.staged && options.existingFiles === "skip") {
    const message = `--skip-existing cannot protect files from ${source.label}, a classic spec`;
    fail(message, "Its runner writes files by itself. Give it an empty destination with -o.");
  }
  await validateGivenAnswers(options.given, spec.fields);
  const { out, facts, ignoresPersonalDefaults = false } = options;
  const generator = await configure({ out, facts, ignoresPersonalDefaults });
  if (generator.kind === "staged") {
    return (await import("./run-staged.ts")).runStaged(generator, options);
  }
  return options.isDryRun
    ? { kind: "preview", generator }
    : { kind: "exit", status: await generator.run() };
}
