// Hands a template with Python extensions to the installed `cookiecutter`.

import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Failure, fail } from "../../base/errors.ts";
import { listed } from "../../base/format.ts";
import type { Program } from "../../process/program.ts";
import { scratchFolder } from "../../process/scratch.ts";
import { type Dict, dumpJson } from "../../template/jinja/index.ts";
import type { Context } from "../../template/jinja-host/context.ts";
import { type Data, type DataMap, formatData, parseData } from "./data.ts";
import { isUnrendered } from "./fields.ts";
import { runOrFail } from "./hooks.ts";
import { findHooks, MANIFEST_NAME, type Manifest } from "./manifest.ts";
import { PATH_VARIABLES } from "./paths.ts";
import type { Renderer } from "./renderer.ts";
import { pythonExtensions, type Template } from "./template.ts";
import type { StringRenderer } from "./variables.ts";

const RESULT = "bootstrap_result";

export function requireCookiecutter(manifest: Manifest): void {
  if (Bun.which("cookiecutter")) return;
  const extensions = pythonExtensions(manifest);
  fail(
    `the template needs Python extensions (${listed(extensions, "and")}), which only cookiecutter can run`,
    "Install cookiecutter 2, for example with `pipx install cookiecutter`, and any of these extensions that the template does not contain.",
    manifest.placeOf("_extensions"),
  );
}

/** Cookiecutter renders each value again, so a string is written as an expression that gives it. */
function literal(data: Data, template: Template): Data {
  const [start, end] = template.delimiters;
  const text = (plain: string): string =>
    /^[\w .-]*$/.test(plain) ? plain : `${start} ${JSON.stringify(plain)} ${end}`;
  if (Array.isArray(data)) return data.map((item) => literal(item, template));
  if (!(data instanceof Map)) return typeof data === "string" ? text(data) : data;
  return new Map([...data].map(([key, item]) => [text(key), literal(item, template)]));
}

/** The variables of a cookiecutter.json whose defaults are the values in `known`. */
function answeredVariables(template: Template, known: Dict): DataMap {
  const written = template.manifest.variables;
  const variables: DataMap = new Map();
  for (const [key, value] of known.entries()) {
    const name = String(key);
    if (PATH_VARIABLES.some((path) => path === name)) continue;
    const data = parseData(dumpJson(value, {})) ?? null;
    const original = written.get(name);
    if (isUnrendered(name)) variables.set(name, data);
    else if (Array.isArray(original) && !name.startsWith("__")) {
      const others = original.filter((choice) => formatData(choice) !== formatData(data));
      // A choice that has tags could depend on variables that `known` lacks.
      const isPlain = (choice: Data): boolean => literal(choice, template) === choice;
      variables.set(name, [literal(data, template), ...others.filter(isPlain)]);
    } else variables.set(name, literal(data, template));
  }
  for (const name of ["_extensions", "_jinja2_env_vars"]) {
    const setting = written.get(name);
    if (setting !== undefined) variables.set(name, setting);
  }
  return variables;
}

interface Run {
  readonly variables: DataMap;
  /** What is left out of the template. */
  readonly omitted: readonly string[];
  /** Adds to the template's folder. */
  prepare(folder: string): void;
  readonly outputFolder: string;
  readonly output: NonNullable<Program["output"]>;
}

/** Runs cookiecutter on a folder of links to the template. Returns the folder of its replay file. */
async function runCookiecutter({ source }: Template, run: Run): Promise<string> {
  const scratch = scratchFolder("cookiecutter");
  const [folder, replay, config] = [
    `${scratch}/template`,
    `${scratch}/replay`,
    `${scratch}/config`,
  ];
  mkdirSync(folder);
  for (const name of readdirSync(source.directory)) {
    if (name === MANIFEST_NAME || run.omitted.includes(name)) continue;
    symlinkSync(join(source.directory, name), join(folder, name));
  }
  writeFileSync(join(folder, MANIFEST_NAME), formatData(run.variables));
  writeFileSync(config, JSON.stringify({ replay_dir: replay, cookiecutters_dir: replay }));
  run.prepare(folder);
  const args = ["--no-input", "--overwrite-if-exists", "--config-file", config, "--output-dir"];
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
    "Its own output is above. Install an extension that it cannot load with `pipx inject cookiecutter PACKAGE`, or with pip.",
  );
  return replay;
}

async function renderWithCookiecutter(
  template: Template,
  text: string,
  known: Dict,
): Promise<string> {
  const [start, end] = template.delimiters;
  const variables = answeredVariables(template, known).set(RESULT, text).set("_empty", "empty");
  const replay = await runCookiecutter(template, {
    variables,
    omitted: ["hooks", template.projectFolder],
    prepare: (folder) => mkdirSync(join(folder, `${start}cookiecutter._empty${end}`)),
    outputFolder: scratchFolder("output"),
    output: "hidden",
  });
  return JSON.parse(readFileSync(join(replay, "template.json"), "utf8")).cookiecutter[RESULT];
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

export interface HandOver {
  readonly context: Context;
  /** Named as cookiecutter will name the project. */
  readonly staging: string;
  readonly runsHooks: boolean;
  readonly output: Run["output"];
}

export async function generateWithCookiecutter(template: Template, job: HandOver): Promise<void> {
  const { source } = template;
  // `pre_prompt` has run already.
  const hooks = job.runsHooks ? findHooks(source, "pre_gen_project", "post_gen_project") : [];
  await runCookiecutter(template, {
    variables: answeredVariables(template, job.context.cookiecutter),
    omitted: ["hooks"],
    prepare: (folder) => {
      mkdirSync(join(folder, "hooks"));
      for (const hook of hooks) symlinkSync(join(source.directory, hook), join(folder, hook));
    },
    outputFolder: dirname(job.staging),
    output: job.output,
  });
}
