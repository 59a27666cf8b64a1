// One test case: generate, compare, finish, update, check.

import { mkdirSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { type GivenAnswers, matchGiven, readGiven } from "../../answers/given.ts";
import { Failure, fail } from "../../base/errors.ts";
import { displayPath, entryAt, targetAt } from "../../base/files.ts";
import { attempting, problemsOf } from "../../base/system-errors.ts";
import { isCookiecutter } from "../../generators/formats.ts";
import type { Note } from "../../plan/plan.ts";
import { exitBy } from "../../process/lifecycle.ts";
import { runProgram } from "../../process/program.ts";
import { executableScratchFolder } from "../../process/scratch.ts";
import type { Locator } from "../../source/locate.ts";
import { labelIn, type SpecSource } from "../../source/source.ts";
import type { TrustOptions } from "../../source/trust.ts";
import { OUT } from "../../spec/fields/field.ts";
import { isComputed, isSecret } from "../../spec/fields/types.ts";
import type { SpecInfo } from "../../spec/spec.ts";
import type { Facts } from "../../template/scope.ts";
import type { GenerateOptions } from "../options.ts";
import type { PlanOutcome } from "../outcome.ts";
import { runSpec } from "../run/run-spec.ts";
import { updateProject } from "../update/update-project.ts";
import { CHECK_PATH, type TestCase } from "./cases.ts";
import { acceptDifferences, compareFiles, listFiles } from "./expected.ts";
import { notesFor } from "./notes.ts";
import { withoutRandomDifferences } from "./random.ts";

const TEST_FACTS: Facts = {
  date: "2000-01-01",
  folder: "my-project",
  git_email: "author@example.com",
  git_name: "Test Author",
};

/** The exit statuses of a program that SIGHUP, SIGINT, SIGQUIT or SIGTERM ended. */
const INTERRUPTED = [129, 130, 131, 143];
const SHOWN_CHECK_LINES = 50;

export interface CaseOptions extends TrustOptions {
  readonly accept: boolean;
  /** Finds the spec for the update. It is offline, so that the update uses the same commit. */
  readonly offlineLocator: Locator;
  /** The absolute path of the spec's check program, if it has one. */
  readonly check: string | undefined;
}

/** Changes that would turn the files in `folder` into what the spec generates. */
export interface FileChanges {
  readonly folder: string;
  readonly notes: readonly Note[];
}

export interface CaseResult {
  /** Why the case failed. */
  failure?: Failure;
  /** The files that made it fail. */
  differences?: FileChanges;
  /** What `--accept` wrote. */
  accepted?: FileChanges;
}

/** The case's answers, without any for an `out` field that would send the files somewhere else. */
async function answersOf(
  { answersFile }: TestCase,
  { source, staged, fields }: SpecInfo,
  project: string,
): Promise<GivenAnswers> {
  const given = await readGiven([], answersFile && displayPath(answersFile));
  const out = fields.find(({ variable }) => variable === OUT);
  if (!out || isCookiecutter(source)) return given;
  const others = given.filter(({ name }) => name.toUpperCase() !== OUT);
  // In a staged spec, the destination already wins over a default or a computed value.
  if (staged && (isComputed(out) || out.keys.default !== undefined)) return others;
  if (isComputed(out)) {
    fail(
      `${source.label} computes its own destination, so it cannot be tested in a temporary folder`,
      'Make "out" a line field with a default, or make the spec staged.',
      out.placeOf("value"),
    );
  }
  return [...others, { name: out.name, raw: project }];
}

function secretsAmong(given: GivenAnswers, { fields }: SpecInfo): GivenAnswers {
  return [...matchGiven(given, fields.filter(isSecret)).values()];
}

function hasExpectedFolder({ expectedFolder }: TestCase, accept: boolean): boolean {
  const stats = entryAt(expectedFolder);
  const shown = displayPath(expectedFolder);
  if (accept && stats?.isSymbolicLink()) {
    fail(`${shown} is a symlink, which --accept does not write through`, "Remove the symlink.");
  }
  if (stats && !targetAt(expectedFolder)?.isDirectory()) {
    fail(`${shown} must be a folder of expected files`, "Rename it, or rename the case.");
  }
  return stats !== undefined;
}

async function runCheck(path: string, label: string, name: string, project: string): Promise<void> {
  const { status, interruptedBy, hiddenOutput } = await runProgram({
    path,
    directory: project,
    variables: new Map([
      [OUT, project],
      ["BOOTSTRAP_CASE", name],
    ]),
    output: "hidden",
  });
  if (interruptedBy) exitBy(interruptedBy);
  if (status === 0) return;
  const details = hiddenOutput.slice(-SHOWN_CHECK_LINES);
  throw new Failure([{ message: `${label} ended with status ${status}`, details }]);
}

/** One case while it runs. What the report needs beside the error goes in `result`. */
interface CaseRun {
  readonly source: SpecSource;
  readonly testCase: TestCase;
  readonly project: string;
  readonly generateOptions: GenerateOptions;
  readonly secrets: GivenAnswers;
  readonly result: CaseResult;
}

/** `plan` is undefined for a classic spec. With `accept`, the expected files are rewritten. */
async function compareWithExpected(
  run: CaseRun,
  plan: PlanOutcome | undefined,
  accept: boolean,
): Promise<void> {
  const { source, testCase, project, generateOptions, secrets, result } = run;
  const folder = testCase.expectedFolder;
  const all = compareFiles(listFiles(folder), listFiles(project));
  const differences = plan ? await withoutRandomDifferences(all, source, generateOptions) : all;
  const changes = { folder, notes: notesFor(differences, plan?.notes ?? [], secrets) };
  const label = labelIn(source, `tests/${testCase.name}`);
  if (accept) {
    attempting(`write ${label}`, () => acceptDifferences(folder, differences));
    result.accepted = changes;
  } else if (differences.length > 0) {
    result.differences = changes;
    fail(
      `the generated files differ from ${label}`,
      "If the new files are right, run again with --accept.",
    );
  }
}

async function requireUnchangedByUpdate(run: CaseRun, locator: Locator): Promise<void> {
  const { project, generateOptions, secrets, result } = run;
  // The first run has just run the same code, so no new consent is needed.
  const options = { ...generateOptions, given: secrets, isDryRun: true, trust: true };
  const { notes } = await updateProject({ locator }, options);
  const changing = notes.filter(({ action }) => !["identical", "skip", "keep"].includes(action));
  if (changing.length === 0) return;
  result.differences = { folder: project, notes: changing };
  fail(
    "an update straight after the first run would change files",
    'Make the spec generate the same files each time, or give them the "random" or "once" policy in "$files".',
  );
}

/** Throws at the first step that fails. */
async function runSteps(
  spec: SpecInfo,
  testCase: TestCase,
  options: CaseOptions,
  result: CaseResult,
): Promise<void> {
  const { source } = spec;

  const isCompared = hasExpectedFolder(testCase, options.accept) || options.accept;
  const project = join(realpathSync(executableScratchFolder("test")), TEST_FACTS.folder);
  mkdirSync(project);
  const given = await answersOf(testCase, spec, project);
  const secrets = secretsAmong(given, spec);
  const generateOptions: GenerateOptions = {
    out: project,
    given,
    ask: undefined,
    trust: options.trust,
    confirmCode: options.confirmCode,
    isDryRun: false,
    keepFailed: false,
    noHooks: false,
    programOutput: "stderr",
    facts: TEST_FACTS,
    ignoresPersonalDefaults: true,
  };
  const outcome = await runSpec(source, { ...generateOptions, existingFiles: "refuse" });
  if (outcome.kind === "exit" && outcome.status !== 0) {
    const message = `${labelIn(source, "runner")} ended with status ${outcome.status}`;
    throw new Failure(INTERRUPTED.includes(outcome.status) ? [] : [{ message }], outcome.status);
  }
  const plan = outcome.kind === "plan" ? outcome : undefined;

  const run = { source, testCase, project, generateOptions, secrets, result };
  // This comes before `finish`, whose results (a repository, installed packages) vary.
  if (isCompared) await compareWithExpected(run, plan, options.accept);
  await plan?.finish?.();
  if (plan && spec.recorded) await requireUnchangedByUpdate(run, options.offlineLocator);
  if (options.check)
    await runCheck(options.check, labelIn(source, CHECK_PATH), testCase.name, project);
}

export async function runCase(
  spec: SpecInfo,
  testCase: TestCase,
  options: CaseOptions,
): Promise<CaseResult> {
  const result: CaseResult = {};
  try {
    await runSteps(spec, testCase, options, result);
  } catch (error) {
    // A hint to use `--set` is of no use here, where answers come only from the case's file.
    const file = labelIn(spec.source, `tests/${basename(testCase.answersFile ?? "default.json")}`);
    const problems = asTestFailure(error).problems.map((problem) =>
      problem.hint?.includes("--set")
        ? { ...problem, hint: `Give the answer in ${file}.` }
        : problem,
    );
    result.failure = new Failure(problems);
  }
  return result;
}

/** An error fails one case. An interruption, which has no message, stops all of them. */
export function asTestFailure(error: unknown): Failure {
  const problems = problemsOf(error);
  if (problems.length === 0) throw error;
  return new Failure(problems);
}
