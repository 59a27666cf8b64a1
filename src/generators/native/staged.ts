// A staged spec: its templates and runners write into a staging directory.

import { relative } from "node:path";
import type { Answer } from "../../answers/collect.ts";
import { fail } from "../../base/errors.ts";
import { MASK } from "../../base/secrets.ts";
import { layersWith, type ProgramName, type Spec, sourcesOf } from "../../spec/spec.ts";
import { type ProgramContext, runHook } from "../../staging/programs.ts";
import { stage } from "../../staging/stage.ts";
import type { TemplateEngine } from "../../template/engine.ts";
import { liquidEngine } from "../../template/liquid/engine.ts";
import type { Scope } from "../../template/scope.ts";
import type { StagedGenerator } from "../generator.ts";
import { applicableLayers } from "./layers.ts";

interface AnsweredSpec
  extends Pick<
    StagedGenerator,
    "answers" | "facts" | "destination" | "isDestinationFromSpec" | "isTrusted"
  > {
  readonly spec: Spec;
  readonly engine: TemplateEngine;
  readonly scope: Scope;
  /** Unlike `isTrusted`, this also covers a local spec that only the record pointed to. */
  readonly lacksConsent: boolean;
  readonly isUpdate: boolean;
  readonly programOutput: ProgramContext["programOutput"];
}

/** The instance's value is recorded and printed, and `update NAME:VALUE` must be able to name it. */
function validateInstance({ instanceField }: Spec, answers: readonly Answer[]): void {
  const answer = answers.find(({ field }) => field.name === instanceField);
  if (!answer) return;
  const subject = `"${instanceField}" names this run of the spec ("$instance")`;
  if (answer.isSecret) {
    fail(`${subject}, so it cannot be made from a secret`, `Add --set ${instanceField}=VALUE.`);
  }
  if (answer.value === "")
    fail(`${subject}, so it cannot be blank`, `Add --set ${instanceField}=VALUE.`);
}

async function renderMessage(
  { spec, answers, scope, facts, destination }: AnsweredSpec,
  engine: TemplateEngine,
): Promise<string | undefined> {
  if (!spec.manifest.message) return undefined;
  // The path depends on the current directory, so only the message may read it.
  const values = { ...facts, path: relative(process.cwd(), destination) || "." };
  const withPath = scope.with("bootstrap", values, false);
  const masked = answers
    .filter(({ isSecret, value }) => isSecret && value)
    .reduce((outer, { field }) => outer.with(field.name, MASK, false), withPath);
  const { text } = await engine.render(spec.manifest.message, masked);
  return text.trim() === "" ? undefined : text.trimEnd();
}

export async function stagedGenerator(answered: AnsweredSpec): Promise<StagedGenerator> {
  const { spec, answers, scope, facts, destination, isTrusted } = answered;
  validateInstance(spec, answers);
  const layers = await applicableLayers(spec, answered.engine, scope);
  // A spec that is switched off must not hide the partials of another.
  const engine =
    layers.length === spec.layers.length
      ? answered.engine
      : liquidEngine(sourcesOf(layers, spec.source));
  const hook = (name: ProgramName, action: ProgramContext["action"]): StagedGenerator["finish"] => {
    const owners = layersWith(layers, name);
    if (owners.length === 0) return undefined;
    return async () => {
      for (const { source } of owners) await runHook(source, name, { ...answered, action });
    };
  };
  return {
    kind: "staged",
    spec,
    answers,
    facts,
    destination,
    isDestinationFromSpec: answered.isDestinationFromSpec,
    isTrusted,
    state: {},
    isRepeatable: true,
    async stage(options) {
      const folderName = facts.folder;
      const tree = await stage({
        ...options,
        layers,
        engine,
        answers,
        scope,
        destination,
        folderName,
      });
      if (answered.lacksConsent) {
        const { refuseGitRepository } = await import("../../staging/git-layout.ts");
        refuseGitRepository(tree.entries, destination, spec.source.label);
      }
      return tree;
    },
    finish: hook("finish", "generate"),
    afterUpdate: hook("after-update", "update"),
    message: answered.isUpdate ? undefined : await renderMessage(answered, engine),
  };
}
