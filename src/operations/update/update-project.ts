// `bootstrap update`: generates each recorded spec again, then merges in one transaction.

import { notify } from "../../base/diagnostics.ts";
import { fail, failOnConcurrentChange } from "../../base/errors.ts";
import { RECORD_NAME } from "../../base/project-paths.ts";
import { BaseFinder } from "../../plan/base-finder.ts";
import { DestinationView } from "../../plan/destination-view.ts";
import type { SpecResult } from "../../plan/incoming.ts";
import { planUpdate } from "../../plan/plan-update.ts";
import { planRecord } from "../../plan/record-change.ts";
import { BaseWriter } from "../../record/base-store.ts";
import { newEntry } from "../../record/entry.ts";
import { entryName, sourceKey } from "../../record/identity.ts";
import { readRecord } from "../../record/read.ts";
import type { AppliedSpec } from "../../record/schema.ts";
import { trackedFilesOf } from "../../record/tracked-files.ts";
import type { Locator } from "../../source/locate.ts";
import { chooseSpecs } from "../choose-specs.ts";
import { openDestination } from "../destination.ts";
import { instanceOf } from "../instance.ts";
import type { GenerateOptions } from "../options.ts";
import type { Pin, PlanOutcome } from "../outcome.ts";
import { type Planned, planAndApply } from "../plan-and-apply.ts";
import { BaseLoader } from "./base-loader.ts";
import { loadCurrentSpecs, type SourceRequest } from "./current-spec.ts";
import { type Regenerated, regenerateAll } from "./regenerate.ts";
import { restoredPaths } from "./restore.ts";

export interface UpdateRequest extends SourceRequest {
  /** One of the project's specs or instances. Without it, all of them are updated. */
  readonly name?: string | undefined;
  /** The values of `--restore`. */
  readonly restore?: readonly string[];
}

interface Update {
  readonly project: string;
  /** As it is on disk. */
  readonly record: readonly AppliedSpec[];
  readonly specs: readonly Regenerated[];
  readonly bases: BaseFinder;
  readonly loader: BaseLoader;
  readonly restored: ReadonlySet<string>;
}

const instanceAfter = ({ generator, earlier }: Regenerated): string | undefined =>
  instanceOf(generator) ?? earlier.instance;

const nameAfter = (spec: Regenerated): string =>
  entryName({ name: spec.name, instance: instanceAfter(spec) });

function refuseDuplicates(specs: readonly AppliedSpec[]): void {
  const groups = Map.groupBy(specs, ({ source, instance }) => `${sourceKey(source)}\0${instance}`);
  const [duplicate] = groups.values().find(({ length }) => length > 1) ?? [];
  if (!duplicate) return;
  fail(
    `the project tracks ${entryName(duplicate)} already; nothing was written`,
    "Choose another source, or another name for the instance. To change one instance only, use `update NAME:VALUE`.",
  );
}

async function plan(
  update: Update,
): Promise<Planned & { readonly changed: readonly Regenerated[] }> {
  const { project, record, specs, bases, loader, restored } = update;
  if (!Bun.deepEquals(readRecord(project), record)) failOnConcurrentChange(RECORD_NAME);
  const unchanged = record.filter((other) => !specs.some(({ earlier }) => earlier === other));
  const { plan, results } = await planUpdate({
    specs,
    others: unchanged.map(trackedFilesOf),
    view: new DestinationView(project),
    bases,
    restored,
    loadBases: (requests) => loader.load(requests),
  });
  const resultOf = (spec: Regenerated): SpecResult => results.get(spec) as SpecResult;
  const entries = specs.map((spec) => {
    const { name, recordedSource: source, earlier, generator, generation } = spec;
    const { files } = resultOf(spec);
    const parts = { ...generator, tree: generation.tree, instance: instanceAfter(spec) };
    return { ...newEntry({ ...parts, name, source, files, earlier }), files, generation };
  });
  refuseDuplicates([...unchanged, ...entries.map(({ applied }) => applied)]);
  const changesRecord = await planRecord(plan, {
    before: record,
    unchanged,
    changed: entries,
    bases,
  });
  const removed = new Set(
    plan.notes.flatMap(({ action, path }) => (action === "remove" ? path : [])),
  );
  const changed = specs.filter(
    (spec) =>
      resultOf(spec).notes.some(({ action }) => action !== "keep" && action !== "skip") ||
      !removed.isDisjointFrom(spec.before),
  );
  const hasConflicts = plan.notes.some(({ action }) => action === "conflict");
  const runsHook = !hasConflicts && changed.some(({ generator }) => generator.afterUpdate);
  return {
    plan,
    changesRecord,
    entries,
    changed,
    programs: runsHook ? ["after-update"] : [],
    needingConsent: specs.flatMap((spec) =>
      spec.generator.isTrusted ? [] : resultOf(spec).userFileEdits,
    ),
  };
}

async function pinsOf(specs: readonly Regenerated[], locator: Locator): Promise<Pin[]> {
  const pins = new Map<string, Pin>();
  for (const { name, recordedSource: source } of specs) {
    if (source.kind !== "git" || source.ref === "" || pins.has(name)) continue;
    pins.set(name, { ...(await locator.refStatus(source)), spec: name, ref: source.ref });
  }
  return [...pins.values()].filter(({ kind }) => kind === "tag" || kind === "commit");
}

export async function updateProject(
  request: UpdateRequest,
  options: GenerateOptions,
): Promise<PlanOutcome> {
  const { locator } = request;
  const project = await openDestination(options.out ?? process.cwd(), options.isDryRun);
  const record = readRecord(project);
  const writer = options.isDryRun ? undefined : new BaseWriter();
  const bases = new BaseFinder(project, record);
  const context = { project, locator, bases, options };
  const fromCruft =
    record.length === 0
      ? await (await import("./from-cruft.ts")).entryFromCruft(context, request.source)
      : undefined;
  const chosen = await chooseSpecs(
    fromCruft ? [fromCruft] : record,
    request.name,
    project,
    "update",
  );
  const current = await loadCurrentSpecs(chosen, project, request, options);
  const specs = await regenerateAll(current, { project, bases: writer }, options);
  const restored = await restoredPaths(request.restore ?? [], specs, project);
  const loader = new BaseLoader(specs, context);
  const { planned, outcome } = await planAndApply(
    {
      action: "update",
      destination: project,
      specs: specs.map(nameAfter),
      bases: writer,
      record,
      trees: specs.map(({ generation }) => generation.tree),
      plan: () => plan({ project, record, specs, bases, loader, restored }),
    },
    options,
  );
  for (const { generation } of specs) generation.tree.markSucceeded();
  const hooks = planned.changed.flatMap(({ generator }) => generator.afterUpdate ?? []);
  const finish = async (): Promise<void> => {
    if (planned.programs.length > 0) for (const hook of hooks) await hook();
    else notify("The spec's after-update did not run, because of the conflicts.");
  };
  return {
    ...outcome,
    missingBases: loader.explainMissing(outcome.notes),
    pins: await pinsOf(specs, locator),
    finish: hooks.length > 0 && !options.isDryRun ? finish : undefined,
  };
}
