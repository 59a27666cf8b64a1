// Stages today's version of one recorded spec, with the answers that the record has.
import { fail } from "../base/errors.ts";
import type { LoadedSpec } from "../generators/generator.ts";
import type { Revision } from "../plan/plan.ts";
import type { BaseWriter } from "../record/base-store.ts";
import { type Description, describeGeneration } from "../record/describe.ts";
import { allFilesOf } from "../record/private-files.ts";
import type { AppliedSpec } from "../record/schema.ts";
import type { StagedTree } from "../staging/tree.ts";
import type { GenerateOptions } from "./options.ts";

export interface Regenerated extends Revision {
  readonly earlier: AppliedSpec;
  readonly tree: StagedTree;
  readonly description: Description;
}

export async function regenerate(
  [earlier, loaded]: readonly [AppliedSpec, LoadedSpec],
  { project, bases }: { readonly project: string; readonly bases: BaseWriter | undefined },
  { keepFailed, programOutput }: GenerateOptions,
): Promise<Regenerated> {
  const { name, bootstrap: facts, emptyFolders: emptyFoldersBefore = [] } = earlier;
  const generator = await loaded.configure({ out: project });
  if (generator.kind === "classic") {
    fail(
      `${loaded.spec.source.label} is not a staged spec, so it cannot update a project`,
      'It needs "$staged": true.',
    );
  }
  const tree = await generator.stage({ action: "update", bases, keepFailed, programOutput });
  const before = allFilesOf(earlier);
  const stillSkipped = [...before].filter(
    ([path, { skipped, id }]) => skipped && (id === undefined || tree.entries.get(path)?.id === id),
  );
  const skipped = new Set(stillSkipped.map(([path]) => path));
  const { origin } = loaded.spec.source;
  const source = earlier.source.kind === "git" && origin.kind === "git" ? origin : earlier.source;
  const { answers, state } = generator;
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
  return { earlier, before, emptyFoldersBefore, tree, description };
}
