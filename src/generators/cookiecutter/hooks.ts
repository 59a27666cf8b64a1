// Runs a template's hooks.

import { chmodSync, cpSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Failure, fail } from "../../base/errors.ts";
import { targetAt } from "../../base/files.ts";
import { listed } from "../../base/format.ts";
import { attempting } from "../../base/system-errors.ts";
import { exitBy } from "../../process/lifecycle.ts";
import { type Program, runProgram } from "../../process/program.ts";
import { executableScratchFolder } from "../../process/scratch.ts";
import { labelIn, type SpecSource } from "../../source/source.ts";
import type { Context } from "../../template/jinja-host/context.ts";
import { readTemplateText } from "../../template/jinja-host/files.ts";
import { findHooks, type HookName } from "./manifest.ts";
import type { Renderer } from "./renderer.ts";

type Output = NonNullable<Program["output"]>;

const isPython = (hook: string): boolean => hook.endsWith(".py");

export function requirePython(source: SpecSource, hooks: readonly string[]): void {
  const names = hooks.filter(isPython);
  if (names.length === 0 || Bun.which("python3")) return;
  fail(
    `${source.label} needs python3 for ${listed(names, "and")}, and it is not on PATH`,
    "Install Python 3, or add --no-hooks to generate the files without the hooks' changes.",
  );
}

/** Fails unless the program succeeds. `name` is what messages call it. */
export async function runOrFail(program: Program, name: string, hint: string): Promise<void> {
  // Python would leave __pycache__ folders in the template and in the project.
  const variables = new Map([...program.variables, ["PYTHONDONTWRITEBYTECODE", "1"]]);
  const { status, interruptedBy, hiddenOutput } = await runProgram({ ...program, variables });
  if (status === 0) return interruptedBy && exitBy(interruptedBy);
  if (interruptedBy) throw new Failure([], status);
  const message = `${name} ended with status ${status}; nothing was written`;
  throw new Failure([{ message, details: hiddenOutput, hint }]);
}

function runScript(
  script: string,
  label: string,
  directory: string,
  output: Output,
): Promise<void> {
  chmodSync(script, 0o700);
  const command = isPython(script) ? { path: "python3", args: [script] } : { path: script };
  const hint = isPython(script)
    ? "Its own output is above. If a module is missing, install it for the python3 on your PATH."
    : "Its own output is above.";
  return runOrFail({ ...command, directory, output, variables: new Map() }, label, hint);
}

/** A copy of the template that code may change. */
async function privateCopy(source: SpecSource): Promise<SpecSource> {
  if (source.checkout) {
    const { disposableCopy } = await import("../../source/git-source.ts");
    return disposableCopy(source, source.checkout);
  }
  const directory = join(executableScratchFolder("template"), basename(source.directory));
  attempting(`copy ${source.label}`, () =>
    cpSync(source.directory, directory, {
      recursive: true,
      dereference: true,
      filter: (path) => targetAt(path) !== undefined,
    }),
  );
  return { ...source, directory };
}

/**
 * Returns the template that the other hooks get: a copy, if it is in the cache or has `pre_prompt`.
 * That hook is not rendered, and may change the copy.
 */
export async function prepareHooks(source: SpecSource, output: Output): Promise<SpecSource> {
  const hooks = findHooks(source, "pre_prompt");
  if (hooks.length === 0 && !source.checkout) return source;
  const copy = await privateCopy(source);
  for (const hook of hooks) {
    await runScript(join(copy.directory, hook), labelIn(source, hook), copy.directory, output);
  }
  return copy;
}

export interface HookJob {
  readonly source: SpecSource;
  readonly renderer: Renderer;
  readonly context: Context;
  readonly staging: string;
  readonly output: Output;
}

/** Renders each script of a hook, and runs it in the staging directory. */
export async function runHook(name: HookName, job: HookJob): Promise<void> {
  const { source, renderer, context, staging, output } = job;
  for (const hook of findHooks(source, name)) {
    const label = labelIn(source, hook);
    const text = await renderer.renderFile(readTemplateText(source, hook), label, context);
    const script = join(executableScratchFolder("hook"), basename(hook));
    // The system would not find the #! line behind a byte-order mark.
    writeFileSync(script, text.replace(/^\ufeff/, ""));
    await runScript(script, label, staging, output);
  }
}
