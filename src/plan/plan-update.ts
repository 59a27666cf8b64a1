// Plans an update from what was generated before, what is generated now, and what the user has.

import { FOLDER } from "../base/blobs.ts";
import { ancestorsOf } from "../base/project-paths.ts";
import type { TrackedFile, TrackedFiles } from "../record/tracked-files.ts";
import { emptyFoldersOf } from "../staging/tree.ts";
import type { BaseFinder, BaseRequest } from "./base-finder.ts";
import { refuseCollisions } from "./collisions.ts";
import type { DestinationView } from "./destination-view.ts";
import { exposingRenames } from "./exposing-renames.ts";
import { contentId, type GeneratedFile, generatedFiles } from "./generation.ts";
import { GitMerger } from "./git-merge.ts";
import { type Incoming, planIncoming, type SpecResult } from "./incoming.ts";
import { findPathChanges, type PathChanges, renamesAmong } from "./path-changes.ts";
import type { PlanBuilder } from "./plan-builder.ts";
import { planRemovals } from "./removals.ts";
import type { SpecUpdate } from "./spec-update.ts";
import { refuseUnresolved } from "./unresolved.ts";
import { type FileContext, isUnchanged } from "./update-file.ts";

export interface SpecBaseRequest extends BaseRequest {
  readonly spec: SpecUpdate;
}

export interface UpdateInput {
  readonly specs: readonly SpecUpdate[];
  /** The files of the project's specs that this update leaves alone. */
  readonly others: readonly TrackedFiles[];
  readonly view: DestinationView;
  readonly bases: BaseFinder;
  /** The paths that `--restore` covers. */
  readonly restored: ReadonlySet<string>;
  /** Adds to `bases` what it can of those that are missing there. */
  loadBases(requests: readonly SpecBaseRequest[]): Promise<void>;
}

export interface UpdatePlan {
  readonly plan: PlanBuilder;
  readonly results: ReadonlyMap<SpecUpdate, SpecResult>;
}

/** A file that is new to a spec may be one that another spec has dropped, or also generates. */
function earlierEntry(
  generated: GeneratedFile,
  spec: SpecUpdate,
  { handedOver }: PathChanges,
  allTracked: readonly TrackedFiles[],
): TrackedFile | undefined {
  const { path, tracked } = generated;
  const known = spec.before.get(path) ?? handedOver.get(path)?.before;
  if (known || tracked.policy) return known;
  const isShared = (file: TrackedFile | undefined): boolean =>
    file !== undefined && !file.policy && contentId(file) === contentId(tracked);
  return allTracked.map((files) => files.get(path)).find(isShared);
}

/** The edited files that will be merged or may be renamed. */
function basesNeeded(
  incoming: readonly Incoming[],
  changes: PathChanges,
  { view, restored }: UpdateInput,
): SpecBaseRequest[] {
  const isEdited = (path: string, versions: readonly TrackedFile[]): boolean => {
    const found = view.look(path);
    return found.kind === "file" && !!found.text && !versions.some((one) => found.matches(one));
  };
  const requests: SpecBaseRequest[] = [];
  for (const { spec, generated, before } of incoming) {
    const { path, tracked } = generated;
    if (!before || before.skipped || restored.has(path) || isUnchanged(generated, before)) continue;
    if (tracked.policy === "once" || tracked.policy === "edit") continue;
    if (!isEdited(path, tracked.policy === "merge" ? [tracked] : [before, tracked])) continue;
    requests.push({
      path,
      file: before,
      spec: spec.before.has(path) ? spec : (changes.handedOver.get(path)?.spec ?? spec),
    });
  }
  const addedIds = new Set([...changes.added.values()].map(({ tracked }) => contentId(tracked)));
  for (const { path, before, file, spec } of addedIds.size > 0 ? changes.dropped.values() : []) {
    if (before.skipped || before.policy || addedIds.has(contentId(before))) continue;
    if (!file || isEdited(path, [before])) requests.push({ path, file: before, spec });
  }
  return requests;
}

function foldersBefore({ before, emptyFoldersBefore }: SpecUpdate): Set<string> {
  const parents = [...before.keys(), ...emptyFoldersBefore].flatMap(ancestorsOf);
  return new Set([...emptyFoldersBefore, ...parents]);
}

function planEmptyFolders(spec: SpecUpdate, plan: PlanBuilder): void {
  const { tree } = spec.generation;
  const empty = emptyFoldersOf(tree);
  if (empty.size === 0) return;
  for (const path of empty.difference(foldersBefore(spec))) {
    const { mode, secrecy = "none" } = tree.entries.get(path) ?? {};
    if (mode !== FOLDER || spec.isExcluded(path) || !plan.makeFolder(path)) continue;
    plan.note({ action: "create", path: `${path}/`, secrecy });
  }
}

export async function planUpdate(input: UpdateInput): Promise<UpdatePlan> {
  const { specs, others, view, bases, restored } = input;
  refuseCollisions(
    specs.map(({ generation }) => generation.tree),
    view.root,
  );
  await refuseUnresolved(specs, view, (path) => restored.has(path));
  const changes = findPathChanges(specs, others, view);
  const allTracked = [...specs.map(({ before }) => before), ...others];
  const incoming = specs.flatMap((spec) =>
    generatedFiles(spec.generation).map((generated): Incoming => {
      return { spec, generated, before: earlierEntry(generated, spec, changes, allTracked) };
    }),
  );
  await input.loadBases(bases.missing(basesNeeded(incoming, changes, input)));

  // Removals go first, so that a file can become a folder, and a folder a file.
  const renames = renamesAmong(changes, specs, input);
  const staying = await exposingRenames(renames, changes, input);
  const { plan, moves } = planRemovals(specs, changes, renames, staying, view);
  const edits = incoming.filter(({ generated }) => generated.tracked.policy === "edit");
  let earlierFolders: Set<string> | undefined;
  const context: FileContext = {
    plan,
    bases,
    git: new GitMerger(view.root),
    editInputs: new Map(edits.map(({ generated }) => [generated.entry.id, generated.location])),
    wasFolder: (path) => {
      earlierFolders ??= new Set(specs.flatMap((spec) => [...foldersBefore(spec)]));
      return earlierFolders.has(path);
    },
  };
  const results = await planIncoming(incoming, { specs, restored, moves }, context);
  for (const spec of specs) planEmptyFolders(spec, plan);
  return { plan, results };
}
