// The first run of a staged spec: stage, plan, apply.

import type { StagedGenerator } from "../generators/generator.ts";
import type { Change } from "../plan/change.ts";
import { settleConflicts } from "../plan/conflicts.ts";
import { DestinationView } from "../plan/destination-view.ts";
import type { Plan, Verb } from "../plan/plan.ts";
import { planNew } from "../plan/plan-run.ts";
import { recordChanges } from "../plan/record-change.ts";
import { BaseWriter } from "../record/base-store.ts";
import {
  type Description,
  describeGeneration,
  recordedSource,
  withFilesTakenOver,
} from "../record/describe.ts";
import { identityOf, readRecord } from "../record/read.ts";
import type { StagedTree } from "../staging/tree.ts";
import { apply } from "../transaction/apply.ts";
import { withLock } from "../transaction/lock.ts";
import { openDestination } from "./destination.ts";
import type { RunOptions } from "./options.ts";
import type { PlanOutcome } from "./outcome.ts";

async function planFor(
  tree: StagedTree,
  view: DestinationView,
  options: RunOptions,
): Promise<Plan> {
  const { plan, conflicts } = await planNew(tree, view);
  return settleConflicts(plan, conflicts, {
    policy: options.existingFiles,
    destination: view.root,
  });
}

function recording(
  { spec, answers, facts, state }: StagedGenerator,
  tree: StagedTree,
  plan: Plan,
  view: DestinationView,
): { changes: Change[]; description: Description } {
  const pathsWith = (verb: Verb): Set<string> =>
    new Set(plan.notes.filter((note) => note.verb === verb).map(({ path }) => path));
  const before = readRecord(view.root);
  const source = recordedSource(spec.source, view.root);
  const earlier = before.find((other) => identityOf(other) === identityOf({ source }));
  const { name } = spec.source;
  const [skipped, replaced] = [pathsWith("skip"), pathsWith("replace")];
  const description = describeGeneration({
    name,
    source,
    answers,
    facts,
    tree,
    skipped,
    earlier,
    state,
  });
  const others = before
    .filter((other) => other !== earlier)
    .map((other) => withFilesTakenOver(other, replaced));
  return { changes: recordChanges(view, before, [...others, description.applied]), description };
}

export async function runStaged(
  generator: StagedGenerator,
  options: RunOptions,
): Promise<PlanOutcome> {
  const { spec } = generator;
  const { isDryRun, keepFailed, programOutput } = options;
  const destination = await openDestination(generator.destination, isDryRun);
  // A damaged record is better found before a slow runner than after it.
  if (spec.recorded) readRecord(destination);
  const bases = spec.recorded && !isDryRun ? new BaseWriter() : undefined;
  const tree = await generator.stage({ action: "generate", bases, keepFailed, programOutput });
  const { notes } = isDryRun
    ? await planFor(tree, new DestinationView(destination), options)
    : await withLock(destination, async (transaction) => {
        const view = new DestinationView(destination);
        const plan = await planFor(tree, view, options);
        const record = spec.recorded ? recording(generator, tree, plan, view) : undefined;
        bases?.save();
        await apply(transaction, plan.changes.concat(record?.changes ?? []), {
          keepsStaging: keepFailed,
        });
        record?.description.savePrivatePart();
        return plan;
      });
  tree.markSucceeded();
  const finish = isDryRun ? undefined : generator.finish;
  const specs = [spec.source.name];
  return {
    kind: "plan",
    destination,
    specs,
    isDryRun,
    notes,
    changesRecord: spec.recorded,
    finish,
  };
}
