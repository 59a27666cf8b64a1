// A staged spec: stage, plan, apply, finish.
import { join } from "node:path";
import type { Answer } from "../answers/collect.ts";
import { Failure } from "../errors/failure.ts";
import { runProgram } from "../generate/program.ts";
import { type Staged, stage, stagedVariables } from "../generate/stage.ts";
import type { Facts, Scope } from "../liquid/scope.ts";
import {
  type Description,
  describeGeneration,
  recordedSource,
  withFilesTakenOver,
} from "../project/applied-spec.ts";
import { apply } from "../project/apply.ts";
import { BaseWriter } from "../project/bases.ts";
import { type Policy, settleConflicts } from "../project/conflicts.ts";
import { withLock } from "../project/lock.ts";
import type { Change, Plan, Verb } from "../project/plan.ts";
import { planNew } from "../project/plan-new.ts";
import { identityOf, readRecord } from "../project/record.ts";
import { recordChanges } from "../project/record-writing.ts";
import { printPreview, printSummary } from "../project/summary.ts";
import { Survey } from "../project/survey.ts";
import { labelIn } from "../source/source.ts";
import type { Spec } from "../spec/spec.ts";
import { isInteractive } from "../system/output.ts";
import { openDestination } from "./destination.ts";
import type { Settings } from "./settings.ts";

export interface Answered {
  readonly spec: Spec;
  readonly answers: readonly Answer[];
  readonly scope: Scope;
  readonly facts: Facts;
  readonly destination: string;
}

function conflictPolicy({ existingFiles, isDryRun, mayAsk }: Settings): Policy {
  if (existingFiles) return existingFiles;
  if (isDryRun) return "report";
  return mayAsk && isInteractive() ? "ask" : "refuse";
}

async function planFor(tree: Staged, survey: Survey, settings: Settings): Promise<Plan> {
  const { plan, conflicts } = await planNew(tree, survey);
  return settleConflicts(plan, conflicts, {
    policy: conflictPolicy(settings),
    destination: survey.root,
  });
}

function recording(
  { spec, answers, facts }: Answered,
  tree: Staged,
  plan: Plan,
  survey: Survey,
): { changes: Change[]; description: Description } {
  const pathsWith = (verb: Verb): Set<string> =>
    new Set(plan.notes.filter((note) => note.verb === verb).map(({ path }) => path));
  const before = readRecord(survey.root);
  const source = recordedSource(spec.source, survey.root);
  const earlier = before.find((other) => identityOf(other) === identityOf({ source }));
  const { name } = spec.source;
  const [skipped, replaced] = [pathsWith("skip"), pathsWith("replace")];
  const description = describeGeneration({ name, source, answers, facts, tree, skipped, earlier });
  const others = before
    .filter((other) => other !== earlier)
    .map((other) => withFilesTakenOver(other, replaced));
  return { changes: recordChanges(survey, before, [...others, description.applied]), description };
}

async function finish({ spec, answers, destination }: Answered): Promise<void> {
  const { status, interruptedBy } = await runProgram({
    path: join(spec.source.directory, "finish"),
    directory: destination,
    variables: stagedVariables(answers, destination, destination),
  });
  if (status === 0) return;
  const message = `${labelIn(spec.source, "finish")} ended with status ${status}`;
  const mend = "The files are in place. Its own output is above; do the rest of its work by hand.";
  throw new Failure(interruptedBy ? [] : [{ message, mend }], status);
}

export async function generateProject(answered: Answered, settings: Settings): Promise<number> {
  const { spec, facts } = answered;
  const { isDryRun, showsDiffs, keepFailed } = settings;
  const destination = await openDestination(answered.destination, isDryRun);
  // A damaged record is better found before a slow runner than after it.
  if (spec.recorded) readRecord(destination);
  const bases = spec.recorded && !isDryRun ? new BaseWriter() : undefined;
  const tree = await stage({ ...answered, folderName: facts.folder, bases, keepFailed });
  if (isDryRun) {
    const { notes } = await planFor(tree, new Survey(destination), settings);
    tree.succeed();
    await printPreview(notes, { destination, showsDiffs });
    return 0;
  }
  const { notes } = await withLock(destination, async (site) => {
    const survey = new Survey(destination);
    const plan = await planFor(tree, survey, settings);
    const record = spec.recorded ? recording(answered, tree, plan, survey) : undefined;
    bases?.save();
    await apply(site, plan.changes.concat(record?.changes ?? []), keepFailed);
    record?.description.savePrivatePart();
    return plan;
  });
  tree.succeed();
  printSummary(notes, `Generated ${spec.source.name} in ${destination}`);
  if (spec.hasFinish) await finish(answered);
  return 0;
}
