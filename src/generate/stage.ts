// Generates a staged spec in a private directory: the template first, then the runner.
import { mkdirSync, mkdtempSync, renameSync } from "node:fs";
import { basename, join } from "node:path";
import type { Answer } from "../answers/collect.ts";
import { typedText } from "../answers/parse.ts";
import { variablesOf } from "../answers/variables.ts";
import { Failure } from "../errors/failure.ts";
import { Renderer } from "../liquid/renderer.ts";
import type { Scope } from "../liquid/scope.ts";
import type { BaseWriter } from "../project/bases.ts";
import type { Tree } from "../project/entry.ts";
import { labelIn } from "../source/source.ts";
import { OUT, type Spec } from "../spec/spec.ts";
import { type Cleanup, exitBy, onExit } from "../system/lifecycle.ts";
import { printError } from "../system/output.ts";
import { withProgress } from "../system/progress.ts";
import { scratchFolder, temporaryRoot } from "../system/scratch.ts";
import { counted, printable } from "../words.ts";
import { Inventory } from "./inventory.ts";
import { runProgram } from "./program.ts";
import { TemplateRendering } from "./render-template.ts";
import { scanOutput } from "./scan-output.ts";
import { disguisesOf } from "./secret-search.ts";

export interface Staging {
  readonly spec: Spec;
  readonly answers: readonly Answer[];
  readonly scope: Scope;
  readonly destination: string;
  /** The staging directory's own name, for runners that name a project after `$OUT`. */
  readonly folderName: string;
  /** Gets the text files, as bases for later merges. */
  readonly bases: BaseWriter | undefined;
  readonly keepFailed: boolean;
}

export interface Staged extends Tree {
  /** Says that the run went well, so that `--keep-failed` has nothing to keep. */
  succeed(): void;
}

function keepUnlessDismissed(directory: string): Cleanup {
  return onExit(() => {
    const kept = join(mkdtempSync(join(temporaryRoot(), "bootstrap-failed-")), basename(directory));
    renameSync(directory, kept);
    printError(`The staging directory is kept at ${printable(kept)}\n`);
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
  { spec, answers, destination }: Staging,
  directory: string,
): Promise<void> {
  const { status, interruptedBy } = await runProgram({
    path: "./runner",
    directory: spec.source.directory,
    variables: stagedVariables(answers, directory, destination),
  });
  if (status === 0) return interruptedBy && exitBy(interruptedBy);
  const message = `${labelIn(spec.source, "runner")} ended with status ${status}; nothing was written`;
  const mend = "Its own output is above. --keep-failed keeps what it had made.";
  throw new Failure(interruptedBy ? [] : [{ message, mend }], status);
}

export async function stage(staging: Staging): Promise<Staged> {
  const { spec, answers, scope, bases, folderName } = staging;
  const isUsable = /^(?!\.\.?$)[^/\0]+$/.test(folderName) && Buffer.byteLength(folderName) < 256;
  const directory = join(scratchFolder("stage"), isUsable ? folderName : "out");
  mkdirSync(directory);
  const keeper = staging.keepFailed ? keepUnlessDismissed(directory) : undefined;
  const secrets = disguisesOf(
    answers.filter(({ isSecret, value }) => isSecret && value).map(({ value }) => typedText(value)),
  );
  const counting = (inventory: Inventory, work: () => Promise<void>): Promise<void> =>
    withProgress(() => `Staging: ${counted(inventory.entries.size, "file")}`, work);

  let inventory = new Inventory(secrets, spec.hasRunner ? undefined : bases);
  if (spec.hasTemplate) {
    const renderer = new Renderer(spec.source, scope);
    const rendering = new TemplateRendering(spec.source, renderer, directory, inventory);
    await counting(inventory, () => rendering.run());
  }
  if (spec.hasRunner) {
    await runRunner(staging, directory);
    const rendered = inventory.entries;
    inventory = new Inventory(secrets, bases);
    const runnerLabel = labelIn(spec.source, "runner");
    await counting(inventory, () =>
      scanOutput({ staging: directory, runnerLabel, inventory, rendered }),
    );
  }
  return { directory, entries: inventory.entries, succeed: () => keeper?.dismiss() };
}
