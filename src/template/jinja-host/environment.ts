// The Jinja environment of a template. It is built from plain data, so a child process can build it too.

import type { Problem } from "../../base/errors.ts";
import { targetAt } from "../../base/files.ts";
import { labelIn, type SpecSource } from "../../source/source.ts";
import { type Dict, JinjaEnvironment } from "../jinja/index.ts";
import { type Packed, type PackedContext, packContext, unpack, unpackContext } from "./context.ts";
import { locationIn, readTemplateText } from "./files.ts";

/** What `{% now %}` shows. */
export interface Clock {
  readonly now: Date;
  readonly localZone?: string;
}

export interface EnvironmentSettings {
  readonly source: SpecSource;
  /** Where includes are looked up, in order. */
  readonly searchFolders: readonly string[];
  /** `_jinja2_env_vars`. */
  readonly options: Packed;
  readonly extensions: string[];
  readonly clock: Clock;
}

export function createEnvironment(settings: EnvironmentSettings): JinjaEnvironment {
  const { source, searchFolders, options, extensions, clock } = settings;
  const loader = (name: string): { text: string; file: string } | undefined => {
    const parts = name.split("/").filter((part) => part !== "" && part !== ".");
    if (parts.includes("..") || name.includes("\0")) return undefined;
    const path = searchFolders
      .map((folder) => [folder, ...parts].join("/"))
      .find((candidate) => targetAt(locationIn(source, candidate))?.isFile());
    if (path === undefined) return undefined;
    return { text: readTemplateText(source, path), file: labelIn(source, path) };
  };
  return new JinjaEnvironment({ options: unpack(options) as Dict, extensions, ...clock, loader });
}

export interface CheckTask {
  readonly settings: EnvironmentSettings;
  readonly text: string;
  readonly file: string;
}

/** Parses in the child process. */
export function runCheckTask({ settings, text, file }: CheckTask): Problem[] {
  return createEnvironment(settings).check(text, file);
}

export interface RenderTask extends CheckTask {
  readonly context: PackedContext;
}

export interface RenderResult {
  readonly text: string;
  /** Set by a child process, whose changes to these must be copied back. */
  readonly effects?: { readonly context: PackedContext; readonly usedRandom: boolean };
}

/** Renders in the child process that takes over slow or large templates. */
export function runTask(task: RenderTask): RenderResult {
  const environment = createEnvironment(task.settings);
  const context = unpackContext(task.context);
  const text = environment.render(task.text, task.file, context);
  return { text, effects: { context: packContext(context), usedRandom: environment.usedRandom } };
}
