// `bootstrap update`: generate each recorded spec anew, then merge in one transaction.

import { join } from "node:path";
import { validateGivenAnswers } from "../answers/given.ts";
import { fail } from "../base/errors.ts";
import { displayPath } from "../base/files.ts";
import { listed, quoted } from "../base/format.ts";
import { RECORD_NAME } from "../base/project-paths.ts";
import { didYouMean } from "../base/suggest.ts";
import { loadSpec } from "../generators/formats.ts";
import type { LoadedSpec } from "../generators/generator.ts";
import { DestinationView } from "../plan/destination-view.ts";
import type { Plan } from "../plan/plan.ts";
import { planUpdate } from "../plan/plan-update.ts";
import { recordChanges } from "../plan/record-change.ts";
import { BaseWriter } from "../record/base-store.ts";
import { readRecord } from "../record/read.ts";
import type { AppliedSpec } from "../record/schema.ts";
import type { Locator } from "../source/locate.ts";
import { apply } from "../transaction/apply.ts";
import { withLock } from "../transaction/lock.ts";
import { openDestination } from "./destination.ts";
import type { GenerateOptions } from "./options.ts";
import type { PlanOutcome } from "./outcome.ts";
import { relocate, type Search } from "./recorded-source.ts";
import { type Regenerated, regenerate } from "./regenerate.ts";

export interface UpdateRequest {
  /** One of the project's specs; all of them if none is named. */
  readonly name: string | undefined;
  readonly ref: string | undefined;
  readonly locator: Locator;
}

async function chooseSpecs(
  record: readonly AppliedSpec[],
  { name, ref }: UpdateRequest,
  project: string,
): Promise<AppliedSpec[]> {
  if (record.length === 0) {
    fail(
      `there is nothing to update: ${displayPath(join(project, RECORD_NAME))} is missing or lists no spec`,
      "Run this in a project that a staged spec generated, or name one with -o.",
    );
  }
  const chosen = record.filter((spec) => name === undefined || spec.name === name);
  if (chosen.length === 0) {
    const names = record.map((spec) => spec.name);
    const hint = (await didYouMean(name ?? "", names)) ?? `It has ${listed(names, "and")}.`;
    fail(`no spec named ${quoted(name ?? "")} was applied to this project`, hint);
  }
  const urls = new Set(chosen.flatMap(({ source }) => (source.kind === "git" ? [source.url] : [])));
  if (ref !== undefined && urls.size !== 1) {
    if (urls.size === 0) fail("--ref is for specs from git, and this one is not", "Leave it out.");
    fail(
      "--ref is ambiguous: the specs come from several repositories",
      "Run `bootstrap update NAME`.",
    );
  }
  return chosen;
}

async function currentVersion(
  applied: AppliedSpec,
  search: Search,
  options: GenerateOptions,
): Promise<LoadedSpec> {
  const { source, needsConsent } = await relocate(applied, search);
  const { answers, secrets = [], bootstrap: facts, state = {} } = applied;
  return loadSpec(source, {
    ...options,
    needsConsent,
    earlier: { answers, secrets, facts, state },
  });
}

async function planWithRecord(
  record: readonly AppliedSpec[],
  revisions: readonly Regenerated[],
  project: string,
): Promise<Plan> {
  const view = new DestinationView(project);
  const others = record.filter((spec) => !revisions.some(({ earlier }) => earlier === spec));
  const { changes, notes } = await planUpdate(revisions, others, view);
  const after = [...others, ...revisions.map(({ description }) => description.applied)];
  return { notes, changes: changes.concat(recordChanges(view, record, after)) };
}

export async function updateProject(
  request: UpdateRequest,
  options: GenerateOptions,
): Promise<PlanOutcome> {
  const { given, isDryRun, keepFailed } = options;
  const project = await openDestination(options.out ?? process.cwd(), isDryRun);
  const record = readRecord(project);
  const pairs: (readonly [AppliedSpec, LoadedSpec])[] = [];
  for (const earlier of await chooseSpecs(record, request, project)) {
    pairs.push([earlier, await currentVersion(earlier, { ...request, project }, options)]);
  }
  const fields = pairs.flatMap(([, { spec }]) => spec.fields);
  await validateGivenAnswers(given, fields);
  const bases = isDryRun ? undefined : new BaseWriter();
  const revisions: Regenerated[] = [];
  for (const pair of pairs) revisions.push(await regenerate(pair, { project, bases }, options));

  const { changes, notes } = isDryRun
    ? await planWithRecord(record, revisions, project)
    : await withLock(project, async (transaction) => {
        if (!Bun.deepEquals(readRecord(project), record)) {
          fail(
            `${RECORD_NAME} changed while bootstrap was at work; nothing was written`,
            "Run again.",
          );
        }
        const plan = await planWithRecord(record, revisions, project);
        bases?.save();
        await apply(transaction, plan.changes, { keepsStaging: keepFailed });
        for (const { description } of revisions) description.savePrivatePart();
        return plan;
      });
  for (const { tree } of revisions) tree.markSucceeded();
  const specs = revisions.map(({ earlier }) => earlier.name);
  return {
    kind: "plan",
    destination: project,
    specs,
    isDryRun,
    notes,
    changesRecord: changes.length > 0,
  };
}
