// Generates a staged spec in a private directory: the templates first, then the runners.

import { dirname } from "node:path";
import type { Answer } from "../answers/collect.ts";
import { warn } from "../base/diagnostics.ts";
import { pathAndRealPath } from "../base/files.ts";
import { counted, listed, quoted } from "../base/format.ts";
import { ancestorsOf } from "../base/project-paths.ts";
import { MASK, maskedPath } from "../base/secrets.ts";
import { labelIn } from "../source/source.ts";
import { typedText } from "../spec/fields/parse.ts";
import { type Layer, layersWith } from "../spec/spec.ts";
import type { TemplateEngine } from "../template/engine.ts";
import type { Scope } from "../template/scope.ts";
import { withProgress } from "../terminal/progress.ts";
import { stagingDirectory } from "./directory.ts";
import { Inventory } from "./inventory.ts";
import { FilePolicies } from "./policies.ts";
import { runRunner } from "./programs.ts";
import { TemplateRendering } from "./render-template.ts";
import { scanOutput } from "./scan-output.ts";
import { encodingsOf, secretNameTest } from "./secret-search.ts";
import type { BlobSink, Entry, StagedTree } from "./tree.ts";
import { TreeWriter } from "./tree-writer.ts";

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
  /** The layers whose conditions are true, in order. */
  readonly layers: readonly Layer[];
  readonly engine: TemplateEngine;
  readonly answers: readonly Answer[];
  readonly scope: Scope;
  readonly destination: string;
  /** The staging directory's own name. */
  readonly folderName: string;
}

interface StagingJob extends StageRequest {
  readonly directory: string;
  readonly policies: FilePolicies;
}

interface Output extends Pick<StagedTree, "repository" | "isRunnerIdle"> {
  readonly entries: Map<string, Entry>;
}

const MAX_LISTED_FILES = 5;

function withFileCount<T>(inventory: Inventory, work: () => Promise<T>): Promise<T> {
  return withProgress(() => `Staging: ${counted(inventory.entries.size, "file")}`, work);
}

async function renderTemplates(job: StagingJob, bases: BlobSink | undefined): Promise<Output> {
  const { directory, engine, policies } = job;
  // A rendered file is secret if its template read a secret, so nothing is searched here.
  const inventory = new Inventory([], bases);
  const isMerged = (path: string): boolean => policies.policiesOf(path).includes("merge");
  const writer = new TreeWriter(directory, inventory, isMerged);
  await withFileCount(inventory, async () => {
    for (const { source } of job.layers.filter(({ hasTemplate }) => hasTemplate)) {
      const rendering = new TemplateRendering(source, engine, writer, policies);
      await writer.writeLayer(() => rendering.run(job.scope));
    }
  });
  writer.refuseEscapingLinks();
  return { entries: inventory.entries };
}

function hasEditRules({ policies }: StagingJob): boolean {
  return policies.rules.some((rule) => rule.policies.includes("edit"));
}

async function copyProjectFiles(
  job: StagingJob,
  rendered: ReadonlyMap<string, Entry>,
  secrets: readonly Buffer[],
): Promise<ReadonlyMap<string, string>> {
  if (!hasEditRules(job)) return new Map();
  const { copyEditedFiles } = await import("./edited-files.ts");
  const holdsSecret = secretNameTest(secrets);
  return copyEditedFiles({
    project: job.destination,
    staging: job.directory,
    policies: job.policies,
    rendered,
    pendingEdits: job.pendingEdits,
    isQuiet: job.programOutput === "hidden",
    shown: (path) => ([path, ...ancestorsOf(path)].some(holdsSecret) ? MASK : path),
  });
}

function warnOfStagingPath({ filesWithStagingPath: paths, entries }: Inventory): void {
  if (paths.length === 0) return;
  const names = paths
    .slice(0, MAX_LISTED_FILES)
    .map((path) => quoted(maskedPath(path, entries.get(path)?.secrecy ?? "none")));
  if (paths.length > names.length) names.push(counted(paths.length - names.length, "more file"));
  warn(
    `${listed(names, "and")} ${paths.length > 1 ? "contain" : "contains"} the path of the staging directory, which is removed after this run`,
    'The runner can write $BOOTSTRAP_DEST instead of $OUT, or "$files" can ignore the file.',
  );
}

async function runRunners(job: StagingJob, rendered: ReadonlyMap<string, Entry>): Promise<Output> {
  const { directory, policies, answers } = job;
  const secrets = encodingsOf(
    answers.filter(({ isSecret, value }) => isSecret && value).map(({ value }) => typedText(value)),
  );
  const stagingPaths = pathAndRealPath(dirname(directory)).map((path) => Buffer.from(path));
  const editedIds = await copyProjectFiles(job, rendered, secrets);
  const sources = layersWith(job.layers, "runner").map(({ source }) => source);
  for (const source of sources) await runRunner(source, directory, job);

  const inventory = new Inventory(secrets, job.bases, stagingPaths);
  const labels = sources.map((source) => labelIn(source, "runner"));
  const runnerLabel = listed(labels, "or") || "the spec";
  const { repository } = await withFileCount(inventory, () =>
    scanOutput({ staging: directory, runnerLabel, inventory, rendered, policies }),
  );
  if (job.programOutput !== "hidden") warnOfStagingPath(inventory);
  const { entries } = inventory;
  for (const [path, editedFrom] of editedIds) {
    const entry = entries.get(path);
    if (entry?.id) entries.set(path, { ...entry, editedFrom });
  }
  const isUntouched = ([path, { id }]: [string, Entry]): boolean =>
    id === "" || id === (editedIds.get(path) ?? rendered.get(path)?.id);
  const isRunnerIdle = sources.length > 0 && entries.entries().every(isUntouched);
  return { entries, repository, isRunnerIdle };
}

export async function stage(request: StageRequest): Promise<StagedTree> {
  const { layers, folderName, keepFailed } = request;
  const hasRunner = layersWith(layers, "runner").length > 0;
  const { directory, markSucceeded } = stagingDirectory(folderName, keepFailed, hasRunner);
  const policies = await FilePolicies.of(layers.flatMap(({ manifest }) => manifest.files));
  const job = { ...request, directory, policies };
  const isScanned = hasRunner || hasEditRules(job);
  const rendered = await renderTemplates(job, isScanned ? undefined : request.bases);
  const output = isScanned ? await runRunners(job, rendered.entries) : rendered;
  policies.applyTo(directory, output.entries);
  return {
    ...output,
    directory,
    markSucceeded,
    isIgnored: (path) => policies.isIgnored(path, false),
  };
}
