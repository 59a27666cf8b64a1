// Generates a staged spec in a private directory: the template first, then the runner.

import { mkdirSync, mkdtempSync, renameSync } from "node:fs";
import { basename, join } from "node:path";
import type { Answer } from "../answers/collect.ts";
import { variablesOf } from "../answers/variables.ts";
import { notify } from "../base/diagnostics.ts";
import { Failure } from "../base/errors.ts";
import { counted } from "../base/format.ts";
import { type Cleanup, exitBy, onExit } from "../process/lifecycle.ts";
import { runProgram } from "../process/program.ts";
import { scratchFolder, temporaryRoot } from "../process/scratch.ts";
import { labelIn } from "../source/source.ts";
import { OUT } from "../spec/fields/field.ts";
import { typedText } from "../spec/fields/parse.ts";
import type { Spec } from "../spec/spec.ts";
import type { TemplateEngine } from "../template/engine.ts";
import type { Scope } from "../template/scope.ts";
import { withProgress } from "../terminal/progress.ts";
import { Inventory } from "./inventory.ts";
import { TemplateRendering } from "./render-template.ts";
import { scanOutput } from "./scan-output.ts";
import { encodingsOf } from "./secret-search.ts";
import type { BlobSink, StagedTree } from "./tree.ts";

/** How an operation wants a spec staged. */
export interface StageOptions {
  readonly action: "generate" | "update";
  /** Gets the text files, as bases for later merges. */
  readonly bases: BlobSink | undefined;
  readonly keepFailed: boolean;
  /**
   * Where a runner's stdout goes. "hidden" is for a repeated generation: the runner gets no input,
   * its output is shown only if it fails, and there are no warnings.
   */
  readonly programOutput: "stdout" | "stderr" | "hidden";
  /** For `edit`: project paths that an earlier spec of this update edited, and where that version is. */
  readonly pendingEdits?: ReadonlyMap<string, string>;
}

export interface StageRequest extends StageOptions {
  readonly spec: Spec;
  readonly engine: TemplateEngine;
  readonly answers: readonly Answer[];
  readonly scope: Scope;
  readonly destination: string;
  /** The staging directory's own name, for runners that name a project after `$OUT`. */
  readonly folderName: string;
}

function keepUnlessDismissed(directory: string): Cleanup {
  return onExit(() => {
    const kept = join(mkdtempSync(join(temporaryRoot(), "bootstrap-failed-")), basename(directory));
    renameSync(directory, kept);
    notify(`The staging directory is kept at ${kept}`);
  });
}

/** The variables of a staged spec's `runner` and `finish`. */
export function stagedVariables(
  answers: readonly Answer[],
  out: string,
  destination: string,
): Map<string, string> {
  return variablesOf(answers).set(OUT, out).set("BOOTSTRAP_DEST", destination);
}

async function runRunner(
  { spec, answers, destination }: StageRequest,
  directory: string,
): Promise<void> {
  const { status, interruptedBy } = await runProgram({
    path: "./runner",
    directory: spec.source.directory,
    variables: stagedVariables(answers, directory, destination),
  });
  if (status === 0) return interruptedBy && exitBy(interruptedBy);
  const message = `${labelIn(spec.source, "runner")} ended with status ${status}; nothing was written`;
  const hint = "Its own output is above. --keep-failed keeps what it had made.";
  throw new Failure(interruptedBy ? [] : [{ message, hint }], status);
}

export async function stage(request: StageRequest): Promise<StagedTree> {
  const { spec, answers, scope, bases, folderName } = request;
  const isUsable = /^(?!\.\.?$)[^/\0]+$/.test(folderName) && Buffer.byteLength(folderName) < 256;
  const directory = join(scratchFolder("stage"), isUsable ? folderName : "out");
  mkdirSync(directory);
  const keeper = request.keepFailed ? keepUnlessDismissed(directory) : undefined;
  const secrets = encodingsOf(
    answers.filter(({ isSecret, value }) => isSecret && value).map(({ value }) => typedText(value)),
  );
  const counting = (inventory: Inventory, work: () => Promise<void>): Promise<void> =>
    withProgress(() => `Staging: ${counted(inventory.entries.size, "file")}`, work);

  let inventory = new Inventory(secrets, spec.hasRunner ? undefined : bases);
  if (spec.hasTemplate) {
    const rendering = new TemplateRendering(
      spec.source,
      request.engine,
      scope,
      directory,
      inventory,
    );
    await counting(inventory, () => rendering.run());
  }
  if (spec.hasRunner) {
    await runRunner(request, directory);
    const rendered = inventory.entries;
    inventory = new Inventory(secrets, bases);
    const runnerLabel = labelIn(spec.source, "runner");
    await counting(inventory, () =>
      scanOutput({ staging: directory, runnerLabel, inventory, rendered }),
    );
  }
  return { directory, entries: inventory.entries, markSucceeded: () => keeper?.dismiss() };
}
