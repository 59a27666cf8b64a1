// Stages today's version of each spec, with the answers that the record has.
import { fail } from "../../base/errors.ts";
import type { LoadedSpec, StagedGenerator } from "../../generators/generator.ts";
import { mayRemove } from "../../plan/path-changes.ts";
import type { SpecUpdate } from "../../plan/spec-update.ts";
import type { BaseWriter } from "../../record/base-store.ts";
import { recordedAnswers } from "../../record/entry.ts";
import { type TrackedFiles, trackedFilesOf } from "../../record/tracked-files.ts";
import { warnOfLfsPointers } from "../../staging/lfs-pointers.ts";
import type { StageOptions } from "../../staging/stage.ts";
import type { StagedTree } from "../../staging/tree.ts";
import { hasPolicy } from "../../staging/tree.ts";
import { findRandomLines, hasOwnFiles, type StagedGeneration } from "../generate.ts";
import type { GenerateOptions } from "../options.ts";
import type { CurrentSpec } from "./current-spec.ts";

export interface Regenerated extends CurrentSpec, SpecUpdate {
  readonly generator: StagedGenerator;
  readonly generation: StagedGeneration;
  readonly hasSameAnswers: boolean;
}

export async function stagedGeneratorOf(
  loaded: LoadedSpec,
  project: string,
  ignoresPersonalDefaults: boolean | undefined,
): Promise<StagedGenerator> {
  const generator = await loaded.configure({ out: project, ignoresPersonalDefaults });
  if (generator.kind === "staged") return generator;
  return fail(
    `${loaded.spec.source.label} is not a staged spec, so it cannot update a project`,
    'It needs "$staged": true.',
  );
}

/** A wrapped generator that is cancelled often exits with 0, and leaves nothing. */
function refuseEmptyUpdate(
  label: string,
  tree: StagedTree,
  before: TrackedFiles,
  hasSameAnswers: boolean,
): void {
  const files = [...before].filter(([, { policy }]) => policy !== "edit");
  const onlyEdits =
    files.length === 0 && tree.entries.values().some(({ editedFrom }) => editedFrom);
  const hint =
    "If its generator was cancelled or failed, run the update again. Otherwise check the spec and the answers.";
  if (!hasOwnFiles(tree) && !onlyEdits) {
    fail(`${label} generated no files, so the update was refused; nothing was written`, hint);
  }
  if (!tree.isRunnerIdle || !hasSameAnswers) return;
  const lost = files.filter(([path, file]) => mayRemove(file) && !tree.entries.has(path));
  const made = tree.entries
    .values()
    .filter(({ id }) => id !== "")
    .toArray();
  // The second test allows a spec whose template renames its files, and whose runner never writes any.
  if (lost.length > files.length / 2 && made.length < files.length / 2) {
    fail(
      `the runner of ${label} generated no files, and the update would remove most of the project; nothing was written`,
      hint,
    );
  }
}

/** The paths that cruft was told to skip, and tracked files that the spec now ignores. */
async function exclusionsOf(
  tree: StagedTree,
  skip: readonly string[] | undefined,
): Promise<(path: string) => boolean> {
  const rules = skip && (await import("../../base/gitignore.ts")).compilePatterns(skip);
  return (path) =>
    rules?.ignores(path) || (!tree.entries.has(path) && tree.isIgnored?.(path) === true);
}

export async function regenerateAll(
  specs: readonly CurrentSpec[],
  { project, bases }: { readonly project: string; readonly bases: BaseWriter | undefined },
  { keepFailed, programOutput, ignoresPersonalDefaults }: GenerateOptions,
): Promise<Regenerated[]> {
  const regenerated: Regenerated[] = [];
  const pendingEdits = new Map<string, string>();
  for (const current of specs) {
    const { earlier, loaded } = current;
    const generator = await stagedGeneratorOf(loaded, project, ignoresPersonalDefaults);
    const options: StageOptions = {
      action: "update",
      bases,
      keepFailed,
      programOutput,
      pendingEdits,
    };
    const tree = await generator.stage(options);
    warnOfLfsPointers(tree, loaded.spec.source);
    const before = trackedFilesOf(earlier);
    const answers = recordedAnswers(generator.answers);
    const changed = Object.entries(earlier.answers).filter(
      ([name, value]) => !Bun.deepEquals(value, answers[name]),
    );
    refuseEmptyUpdate(loaded.spec.source.label, tree, before, changed.length === 0);
    regenerated.push({
      ...current,
      generator,
      generation: await findRandomLines(generator, tree, options),
      before,
      emptyFoldersBefore: earlier.emptyFolders ?? [],
      hasSameAnswers: changed.length === 0,
      changedAnswers: changed.flatMap(([name, old]) => {
        const value = answers[name];
        return typeof old === "string" && typeof value === "string" ? [[old, value] as const] : [];
      }),
      isExcluded: await exclusionsOf(tree, earlier.skip),
    });
    for (const [path, entry] of tree.entries) {
      const isEdited = hasPolicy(entry, "edit") && entry.id !== "" && entry.id !== entry.editedFrom;
      if (isEdited) pendingEdits.set(path, `${tree.directory}/${path}`);
    }
  }
  return regenerated;
}
