// A run of a staged spec: stage, plan, apply.

import { reportProblems, warn } from "../../base/diagnostics.ts";
import { Failure, fail } from "../../base/errors.ts";
import { displayPath, isWithin } from "../../base/files.ts";
import { counted } from "../../base/format.ts";
import { maskedPath } from "../../base/secrets.ts";
import type { StagedGenerator } from "../../generators/generator.ts";
import { BaseFinder } from "../../plan/base-finder.ts";
import { DestinationView, resolveDestination } from "../../plan/destination-view.ts";
import { planRun } from "../../plan/plan-run.ts";
import { planRecord } from "../../plan/record-change.ts";
import { BaseWriter } from "../../record/base-store.ts";
import { newEntry, withFilesTakenOver } from "../../record/entry.ts";
import { entryName, recordedSource } from "../../record/identity.ts";
import { readRecord } from "../../record/read.ts";
import { type TrackedFiles, trackedFilesOf } from "../../record/tracked-files.ts";
import { warnOfLfsPointers } from "../../staging/lfs-pointers.ts";
import type { StageOptions } from "../../staging/stage.ts";
import type { StagedTree } from "../../staging/tree.ts";
import { openDestination } from "../destination.ts";
import { findRandomLines, type StagedGeneration } from "../generate.ts";
import { instanceOf } from "../instance.ts";
import type { RunOptions } from "../options.ts";
import type { PlanOutcome } from "../outcome.ts";
import { type Planned, planAndApply } from "../plan-and-apply.ts";
import { earlierRun } from "./earlier-run.ts";
import { isInRepository, moveRepositoryIn } from "./repository.ts";

const MAX_LISTED = 12;

/** A fetched spec writes only below `-o` or the caller's directory, unless the user typed the path. */
function refuseChosenDestination(generator: StagedGenerator, out: string | undefined): void {
  const { spec, isDestinationFromSpec, destination } = generator;
  if (!spec.source.checkout || !isDestinationFromSpec) return;
  const allowed = resolveDestination(out ?? process.cwd());
  if (isWithin(allowed, resolveDestination(destination))) return;
  fail(
    `${spec.source.label} chose the destination ${displayPath(destination)}, which is outside ${allowed}`,
    "A fetched spec cannot choose that. Give the path yourself, with -o or as the answer.",
  );
}

async function generate(
  generator: StagedGenerator,
  options: StageOptions,
): Promise<StagedGeneration> {
  const tree = await generator.stage(options);
  warnOfLfsPointers(tree, generator.spec.source);
  const once = { tree, masked: undefined };
  if (!generator.isRepeatable || !options.bases) return once;
  // Knowing the random lines helps a teammate's first update, but this run can do without.
  return findRandomLines(generator, tree, options).catch((error: unknown) => {
    if (error instanceof Failure && error.problems.length > 0) return once;
    throw error;
  });
}

function warnOfUntracked(before: TrackedFiles, after: TrackedFiles, view: DestinationView): void {
  const left = [...before].filter(
    ([path, { skipped, policy }]) =>
      !after.has(path) && !skipped && policy !== "edit" && view.look(path).kind === "file",
  );
  if (left.length === 0) return;
  reportProblems([
    {
      warning: true,
      message: `this run replaces the spec's earlier one in the record, which leaves ${counted(left.length, "file")} untracked`,
      details: left.slice(0, MAX_LISTED).map(([path, { secrecy }]) => maskedPath(path, secrecy)),
      hint: 'To change an answer, use `bootstrap update --set`. A spec that runs several times in one project needs "$instance".',
    },
  ]);
}

/** What happens in the project after the files are written, and so cannot be undone. */
function programsAfter(
  { finish }: StagedGenerator,
  tree: StagedTree,
  destination: string,
): string[] {
  const startsRepository = tree.repository !== undefined && !isInRepository(destination);
  return [...(startsRepository ? ["git init"] : []), ...(finish ? ["finish"] : [])];
}

async function plan(
  generator: StagedGenerator,
  generation: StagedGeneration,
  destination: string,
  policy: RunOptions["existingFiles"],
): Promise<Planned> {
  const { spec, answers, facts, state } = generator;
  const view = new DestinationView(destination);
  const record = spec.recorded ? readRecord(destination) : [];
  const instance = instanceOf(generator);
  const earlier = earlierRun(record, spec, destination, instance);
  const before = earlier ? trackedFilesOf(earlier) : new Map();
  const others = record.filter((other) => other !== earlier);
  const bases = new BaseFinder(destination, record);
  const input = { generation, view, policy, before, others: others.map(trackedFilesOf), bases };
  const { plan, files, userFileEdits } = await planRun(input);
  const planned = {
    plan,
    programs: policy === "adopt" ? [] : programsAfter(generator, generation.tree, destination),
    needingConsent: generator.isTrusted ? [] : userFileEdits,
  };
  if (!spec.recorded) return { ...planned, changesRecord: false, entries: [] };

  warnOfUntracked(before, files, view);
  const { tree } = generation;
  const { name } = spec.source;
  const source = recordedSource(spec.source, destination);
  const entry = newEntry({ name, instance, source, answers, facts, state, tree, files, earlier });
  const replaced = new Set(
    plan.notes.flatMap(({ action, path }) => (action === "replace" ? path : [])),
  );
  const changesRecord = await planRecord(plan, {
    before: record,
    unchanged: others.map((other) => withFilesTakenOver(other, replaced)),
    changed: [{ applied: entry.applied, files, generation }],
    bases,
  });
  return { ...planned, changesRecord, entries: [entry] };
}

export async function runStaged(
  generator: StagedGenerator,
  options: RunOptions,
): Promise<PlanOutcome> {
  const { spec } = generator;
  const { isDryRun, keepFailed, programOutput, existingFiles } = options;
  refuseChosenDestination(generator, options.out);
  const destination = await openDestination(generator.destination, isDryRun);
  // A damaged record should be found before a slow runner, not after it.
  const record = spec.recorded ? readRecord(destination) : [];
  const bases = spec.recorded && !isDryRun ? new BaseWriter() : undefined;
  const generation = await generate(generator, {
    action: "generate",
    bases,
    keepFailed,
    programOutput,
  });
  const { tree } = generation;
  if (!tree.entries.values().some(({ id }) => id !== "")) {
    warn(
      `${spec.source.label} generated no files`,
      "Check the answers, and the runner's output if there is a runner.",
    );
  }
  const { outcome } = await planAndApply(
    {
      action: "generate",
      destination,
      specs: [entryName({ name: spec.source.name, instance: instanceOf(generator) })],
      bases,
      record,
      trees: [tree],
      plan: () => plan(generator, generation, destination, existingFiles),
    },
    options,
  );
  tree.markSucceeded();
  // An adopted project has been set up already.
  if (isDryRun || existingFiles === "adopt") return outcome;
  if (tree.repository) moveRepositoryIn(tree.repository, destination);
  return { ...outcome, finish: generator.finish, message: generator.message };
}
