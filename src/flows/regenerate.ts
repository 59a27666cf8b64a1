// Stages today's version of one recorded spec, with the answers that the record has.
import { askUser } from "../answers/asker.ts";
import { type Answer, collectAnswers } from "../answers/collect.ts";
import { type Staged, stage } from "../generate/stage.ts";
import { Scope } from "../liquid/scope.ts";
import { type Description, describeGeneration } from "../project/applied-spec.ts";
import type { BaseWriter } from "../project/bases.ts";
import type { Revision } from "../project/plan.ts";
import { allFilesOf } from "../project/private-files.ts";
import type { AppliedSpec } from "../project/record-schema.ts";
import { OUT, type Spec, type Value } from "../spec/spec.ts";
import type { Settings } from "./settings.ts";

export interface Regenerated extends Revision {
  readonly earlier: AppliedSpec;
  readonly tree: Staged;
  readonly description: Description;
}

function answersFor(
  spec: Spec,
  earlier: AppliedSpec,
  scope: Scope,
  project: string,
  settings: Settings,
): Promise<Answer[]> {
  const recorded = new Map<string, Value>([[OUT, project]]);
  for (const [name, value] of Object.entries(earlier.answers))
    recorded.set(name.toUpperCase(), value);
  const withheld = new Set(earlier.secrets?.map((name) => name.toUpperCase()));
  const ask = settings.mayAsk ? askUser : undefined;
  return collectAnswers({ spec, scope, given: settings.given, recorded, withheld, ask });
}

export async function regenerate(
  [earlier, spec]: readonly [AppliedSpec, Spec],
  { project, bases }: { readonly project: string; readonly bases: BaseWriter | undefined },
  settings: Settings,
): Promise<Regenerated> {
  const { name, bootstrap: facts, emptyFolders: emptyFoldersBefore = [] } = earlier;
  const scope = new Scope(facts);
  const answers = await answersFor(spec, earlier, scope, project, settings);
  const { keepFailed } = settings;
  const tree = await stage({
    spec,
    answers,
    scope,
    destination: project,
    folderName: facts.folder,
    bases,
    keepFailed,
  });
  const before = allFilesOf(earlier);
  const stillSkipped = [...before].filter(
    ([path, { skipped, id }]) => skipped && (id === undefined || tree.entries.get(path)?.id === id),
  );
  const skipped = new Set(stillSkipped.map(([path]) => path));
  const { origin } = spec.source;
  const source = earlier.source.kind === "git" && origin.kind === "git" ? origin : earlier.source;
  const description = describeGeneration({ name, source, answers, facts, tree, skipped, earlier });
  return { earlier, before, emptyFoldersBefore, tree, description };
}
