// Hands a template with Python extensions to the installed `cookiecutter`.

import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Failure, fail } from "../../base/errors.ts";
import { listed } from "../../base/format.ts";
import { type Program, runProgram } from "../../process/program.ts";
import { scratchFolder } from "../../process/scratch.ts";
import { Dict, dumpJson } from "../../template/jinja/index.ts";
import type { Context } from "../../template/jinja-host/context.ts";
import { runOrFail } from "./hooks.ts";
import { EXTENSIONS_SETTING, findHooks, MANIFEST_NAME, type Manifest } from "./manifest.ts";
import type { Renderer } from "./renderer.ts";
import { pythonExtensions, type Template } from "./template.ts";
import { jinjaValue } from "./values.ts";
import type { StringRenderer } from "./variables.ts";

/** Cookiecutter 1 would silently ignore these. */
const VERSION_2_SETTINGS = ["_jinja2_env_vars", "_new_lines"];

export function requireCookiecutter(manifest: Manifest): void {
  if (Bun.which("cookiecutter")) return;
  const extensions = pythonExtensions(manifest);
  fail(
    `the template needs Python extensions (${listed(extensions, "and")}), which only cookiecutter can run`,
    "Install cookiecutter 2, for example with `pipx install cookiecutter`, and any of these extensions that the template does not contain.",
    manifest.placeOf(EXTENSIONS_SETTING),
  );
}

export async function refuseOldCookiecutter({ variables, placeOf }: Manifest): Promise<void> {
  const setting = VERSION_2_SETTINGS.find((name) => variables.has(name));
  if (setting === undefined) return;
  const { hiddenOutput } = await runProgram({
    path: "cookiecutter",
    args: ["--version"],
    directory: "/",
    variables: new Map(),
    output: "hidden",
  });
  if (!hiddenOutput.some((line) => /^Cookiecutter [01]\./.test(line))) return;
  fail(
    `the template needs cookiecutter for its Python extensions, but the installed version is too old for ${setting}`,
    "Install cookiecutter 2, for example with `pipx install cookiecutter`.",
    placeOf(setting),
  );
}

interface Run {
  readonly variables: Dict;
  /** What is left out of the template. */
  readonly omitted: readonly string[];
  /** Adds to the template's folder. */
  prepare(folder: string): void;
  readonly outputFolder: string;
  readonly output: NonNullable<Program["output"]>;
}

/**
 * Runs cookiecutter on a folder of links to the template. The variables go in a replay file,
 * because that is the only way to pass them without having them rendered again. Returns the folder.
 */
async function runCookiecutter({ source }: Template, run: Run): Promise<string> {
  const scratch = scratchFolder("cookiecutter");
  const [folder, config] = [join(scratch, "template"), join(scratch, "config.yaml")];
  mkdirSync(folder);
  for (const name of readdirSync(source.directory)) {
    if (name === MANIFEST_NAME || run.omitted.includes(name)) continue;
    symlinkSync(join(source.directory, name), join(folder, name));
  }
  writeFileSync(join(folder, MANIFEST_NAME), "{}");
  writeFileSync(`${folder}.json`, dumpJson(new Dict([["cookiecutter", run.variables]]), {}));
  writeFileSync(config, JSON.stringify({ replay_dir: scratch, cookiecutters_dir: scratch }));
  run.prepare(folder);
  const args = ["--replay", "--overwrite-if-exists", "--config-file", config, "--output-dir"];
  // Before version 2, cookiecutter does not look for extensions in the template.
  const pythonPath = [process.env.PYTHONPATH, folder].filter(Boolean).join(":");
  await runOrFail(
    {
      path: "cookiecutter",
      args: [...args, run.outputFolder, folder],
      directory: scratch,
      variables: new Map([["PYTHONPATH", pythonPath]]),
      output: run.output,
    },
    `cookiecutter, which runs ${source.label},`,
    "Its own output is above. If it cannot load an extension, install that with `pipx inject cookiecutter PACKAGE` or with pip.",
  );
  return folder;
}

/** Has cookiecutter generate a project whose only file is `text`. */
async function renderWithCookiecutter(
  template: Template,
  text: string,
  known: Dict,
): Promise<string> {
  const [start, end] = template.delimiters;
  const variables = new Dict(known.entries());
  for (const name of [EXTENSIONS_SETTING, "_jinja2_env_vars"]) {
    const setting = template.manifest.variables.get(name);
    if (setting !== undefined) variables.set(name, jinjaValue(setting));
  }
  for (const name of ["_copy_without_render", "_new_lines"]) variables.delete(name);
  variables.set("_folder", "out");
  const outputFolder = scratchFolder("output");
  await runCookiecutter(template, {
    variables,
    omitted: ["hooks", template.projectFolder],
    prepare: (folder) => {
      const project = join(folder, `${start}cookiecutter._folder${end}`);
      mkdirSync(project);
      writeFileSync(join(project, "value.txt"), text);
    },
    outputFolder,
    output: "hidden",
  });
  return readFileSync(join(outputFolder, "out/value.txt"), "utf8");
}

/** Starting Python is slow, so it gets only the strings in which an extension may play a part. */
export function installedStringRenderer(template: Template, renderer: Renderer): StringRenderer {
  return async (text, name, known) => {
    if (!renderer.hasTags(text) || !text.includes("|")) {
      try {
        return await renderer.renderSnippet(text, () => template.manifest.placeOf(name), known);
      } catch (error) {
        if (!(error instanceof Failure) || error.exitCode !== 1) throw error;
      }
    }
    const rendered = await renderWithCookiecutter(template, text, known.cookiecutter);
    renderer.usedRandom ||= /random|uuid/.test(text);
    return rendered;
  };
}

export interface InstalledToolJob {
  readonly context: Context;
  /** Named as cookiecutter will name the project. */
  readonly staging: string;
  readonly runsHooks: boolean;
  readonly output: Run["output"];
}

/** Returns the folder that cookiecutter took for the template. */
export function generateWithCookiecutter(
  template: Template,
  job: InstalledToolJob,
): Promise<string> {
  const { source } = template;
  // `pre_prompt` has run already.
  const hooks = job.runsHooks ? findHooks(source, "pre_gen_project", "post_gen_project") : [];
  return runCookiecutter(template, {
    variables: job.context.cookiecutter,
    omitted: ["hooks"],
    prepare: (folder) => {
      mkdirSync(join(folder, "hooks"));
      for (const hook of hooks) symlinkSync(join(source.directory, hook), join(folder, hook));
    },
    outputFolder: dirname(job.staging),
    output: job.output,
  });
}
