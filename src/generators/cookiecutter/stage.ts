// Generates a cookiecutter template in a staging directory.

import { basename, dirname } from "node:path";
import { FOLDER } from "../../base/blobs.ts";
import { notify } from "../../base/diagnostics.ts";
import { Failure } from "../../base/errors.ts";
import { counted } from "../../base/format.ts";
import { labelIn } from "../../source/source.ts";
import { stagingDirectory } from "../../staging/directory.ts";
import { Inventory } from "../../staging/inventory.ts";
import type { StageOptions } from "../../staging/stage.ts";
import type { Policy, StagedTree } from "../../staging/tree.ts";
import { type Context, copyContext } from "../../template/jinja-host/context.ts";
import { withProgress } from "../../terminal/progress.ts";
import type { HookScan } from "./hook-output.ts";
import { findHooks, type HookName } from "./manifest.ts";
import type { HookOutput } from "./relocate.ts";
import { renderProject } from "./render-files.ts";
import type { Renderer } from "./renderer.ts";
import type { Template } from "./template.ts";

export interface StageRequest extends StageOptions {
  readonly template: Template;
  readonly renderer: Renderer;
  readonly context: Context;
  /** The rendered name of the project folder. */
  readonly projectName: string;
  readonly destination: string;
  readonly runsHooks: boolean;
  readonly usesInstalledTool: boolean;
  readonly hasRandomVariables: boolean;
  /** Whether a hook can ask the user questions. */
  readonly isInteractive: boolean;
}

interface StageAttempt extends StageRequest {
  /** Where the output of hooks goes. */
  readonly output: StageOptions["programOutput"];
}

/** A hook uses these paths to find the project and the template, so it must get the real ones. */
async function runHook(name: HookName, request: StageAttempt, staging: string): Promise<void> {
  const { template, renderer, context, output } = request;
  const { source } = template;
  const paths = Object.entries({ _output_dir: dirname(staging), _repo_dir: source.directory });
  const before = paths.map(([key]) => [key, context.cookiecutter.get(key) ?? null] as const);
  for (const [key, path] of paths) context.cookiecutter.set(key, path);
  const hooks = await import("./hooks.ts");
  await hooks.runHook(name, { source, renderer, context, staging, output });
  for (const [key, path] of before) context.cookiecutter.set(key, path);
}

async function scan(
  request: StageRequest,
  staging: string,
  made: Pick<HookOutput, "label" | "rendered">,
  copy: string | undefined,
): Promise<HookScan> {
  const { scanHookOutput } = await import("./hook-output.ts");
  const isQuiet = request.programOutput === "hidden";
  const original = String(request.context.cookiecutter.get("_repo_dir"));
  const templateCopy = copy === undefined ? undefined : ([copy, original] as const);
  return scanHookOutput({ ...request, ...made, staging, templateCopy, isQuiet });
}

async function generate(request: StageAttempt, staging: string): Promise<HookScan> {
  const { template, runsHooks, programOutput } = request;
  const { source } = template;
  const hooks = runsHooks ? findHooks(source, "pre_gen_project", "post_gen_project") : [];
  const label = labelIn(source, hooks.at(-1) ?? "");
  if (request.usesInstalledTool) {
    const { generateWithCookiecutter } = await import("./installed.ts");
    const copy = await generateWithCookiecutter(template, {
      ...request,
      staging,
    });
    const scanned = await scan(
      request,
      staging,
      { label: source.label, rendered: new Map() },
      copy,
    );
    return hooks.length > 0 ? scanned : { ...scanned, ignored: new Set() };
  }
  if (hooks.length > 0) await runHook("pre_gen_project", request, staging);
  const inventory = new Inventory([], hooks.length > 0 ? undefined : request.bases);
  const { entries } = inventory;
  await withProgress(
    () => `Staging: ${counted(entries.size, "file")}`,
    () =>
      renderProject({
        ...request,
        staging,
        inventory,
        hasHooks: hooks.length > 0,
        isQuiet: programOutput === "hidden",
      }),
  );
  if (hooks.length === 0) return { entries, repository: undefined, ignored: new Set() };
  await runHook("post_gen_project", request, staging);
  const isCopy = source.checkout !== undefined || findHooks(source, "pre_prompt").length > 0;
  return scan(
    request,
    staging,
    { label, rendered: entries },
    isCopy ? source.directory : undefined,
  );
}

async function attemptStaging(request: StageAttempt): Promise<StagedTree> {
  const { renderer, projectName, keepFailed } = request;
  const runsCode = request.runsHooks || request.usesInstalledTool;
  const { directory, markSucceeded } = stagingDirectory(
    basename(projectName),
    keepFailed,
    runsCode,
  );
  renderer.reset();
  renderer.usedRandom = false;
  const { entries, repository, ignored } = await generate(request, directory);
  const isRandom = runsCode || request.hasRandomVariables || renderer.usedRandom;
  for (const [path, entry] of isRandom ? entries : []) {
    const policies: Policy[] = ignored.has(path) ? ["once", "random"] : ["random"];
    if (entry.mode !== FOLDER) entries.set(path, { ...entry, policies });
  }
  return { directory, entries, repository, markSucceeded };
}

export async function stageTemplate(request: StageRequest): Promise<StagedTree> {
  const { programOutput, runsHooks, isInteractive } = request;
  const attempt = (output: StageAttempt["output"]): Promise<StagedTree> =>
    attemptStaging({ ...request, output, context: copyContext(request.context) });
  try {
    return await attempt(programOutput);
  } catch (error) {
    // A repeated generation has no input, which makes a hook fail if it asks questions.
    const mayNeedInput = programOutput === "hidden" && runsHooks && isInteractive;
    if (!mayNeedInput || !(error instanceof Failure) || error.exitCode !== 1) throw error;
    notify("The hooks run once more, to find the random lines. Give them the same answers.");
    return attempt("stderr");
  }
}
