// `bootstrap test`: runs the cases of each spec in temporary folders.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { fail, failOnErrors } from "../../base/errors.ts";
import { succeeds } from "../../base/files.ts";
import { stateFolder } from "../../base/xdg.ts";
import { describeSpec } from "../../generators/formats.ts";
import { yieldToEventLoop } from "../../process/lifecycle.ts";
import { scratchFolder } from "../../process/scratch.ts";
import { shownSpecName } from "../../source/git-address.ts";
import { disposableCopy } from "../../source/git-source.ts";
import type { Locator } from "../../source/locate.ts";
import { labelIn, type SpecSource } from "../../source/source.ts";
import { requireConsent, type TrustOptions } from "../../source/trust.ts";
import { executableProblem } from "../../spec/executable.ts";
import { namedOrAllSpecs } from "../named-specs.ts";
import { CHECK_PATH, findCases, hasCheck } from "./cases.ts";
import { asTestFailure, type CaseOptions, type CaseResult, runCase } from "./run-case.ts";

export type TestOptions = Omit<CaseOptions, "check"> & { readonly locator: Locator };

export interface TestResult extends Readonly<CaseResult> {
  readonly spec: string;
  /** Missing if the spec failed before any case could run. */
  readonly caseName?: string;
}

/**
 * Points this process and its children at an empty store, so that the user's gets no merge bases
 * or undo data. Consents are copied in, because they still apply.
 */
function useTemporaryStore(): void {
  const real = stateFolder();
  process.env.XDG_STATE_HOME = scratchFolder("state");
  const temporary = stateFolder();
  if (!real || !temporary) return;
  succeeds(() => cpSync(join(real, "consents"), join(temporary, "consents"), { recursive: true }));
}

/** The path of the spec's check program, once it is known to be runnable and has consent. */
async function checkProgramOf(
  source: SpecSource,
  trust: TrustOptions,
): Promise<string | undefined> {
  if (!hasCheck(source)) return undefined;
  const { directory, checkout } = source;
  const label = labelIn(source, CHECK_PATH);
  const problem = executableProblem({ directory, name: CHECK_PATH, label, setsPath: false });
  if (problem) failOnErrors([problem]);
  if (!checkout) return join(directory, CHECK_PATH);
  await requireConsent({ source, programs: [CHECK_PATH] }, trust);
  return join(disposableCopy(source, checkout).directory, CHECK_PATH);
}

async function* testSpec(name: string, options: TestOptions): AsyncGenerator<TestResult> {
  try {
    const source = await options.locator.locate(name);
    if (options.accept && (source.checkout || source.origin.kind === "builtin")) {
      fail(
        `--accept cannot write to ${source.label}, which is not a local spec`,
        "Give the path of your own copy, as in `bootstrap test ./my-spec --accept`.",
      );
    }
    const spec = await describeSpec(source);
    const cases = findCases(source);
    const check = await checkProgramOf(source, options);
    for (const testCase of cases) {
      await yieldToEventLoop();
      const result = await runCase(spec, testCase, { ...options, check });
      yield { ...result, spec: source.name, caseName: testCase.name };
    }
  } catch (error) {
    yield { spec: shownSpecName(name), failure: asTestFailure(error) };
  }
}

/** A result for each case of the named specs, or of every spec in the root. */
export async function* testSpecs(
  named: readonly string[],
  options: TestOptions,
): AsyncGenerator<TestResult> {
  const names = await namedOrAllSpecs(named, options.locator, "test");
  useTemporaryStore();
  for (const name of names) yield* testSpec(name, options);
}
