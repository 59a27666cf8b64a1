// A template that generates files, with the settings from its cookiecutter.json.

import { fail } from "../../base/errors.ts";
import type { SpecSource } from "../../source/source.ts";
import { isSupportedExtension } from "../../template/jinja/index.ts";
import type { DataMap } from "./data.ts";
import { EXTENSIONS_SETTING, findProjectFolder, listSetting, type Manifest } from "./manifest.ts";

export interface Template {
  readonly source: SpecSource;
  readonly manifest: Manifest;
  /** The unrendered name of the folder that becomes the project. */
  readonly projectFolder: string;
  readonly jinjaOptions: DataMap;
  /** The start and end of an expression. */
  readonly delimiters: readonly [string, string];
  readonly extensions: readonly string[];
}

/** The extensions that only cookiecutter itself can run. */
export function pythonExtensions(manifest: Manifest): string[] {
  return listSetting(manifest, EXTENSIONS_SETTING).filter((name) => !isSupportedExtension(name));
}

export function readTemplate(manifest: Manifest): Template {
  const { source, variables } = manifest;
  const jinjaOptions = variables.get("_jinja2_env_vars") ?? new Map();
  if (!(jinjaOptions instanceof Map)) {
    const place = manifest.placeOf("_jinja2_env_vars");
    fail("_jinja2_env_vars is not an object", 'Write it like {"trim_blocks": true}.', place);
  }
  const start = String(jinjaOptions.get("variable_start_string") ?? "{{");
  const end = String(jinjaOptions.get("variable_end_string") ?? "}}");
  return {
    source,
    manifest,
    jinjaOptions,
    projectFolder: findProjectFolder(source, start, end),
    delimiters: [start, end],
    extensions: listSetting(manifest, EXTENSIONS_SETTING),
  };
}
