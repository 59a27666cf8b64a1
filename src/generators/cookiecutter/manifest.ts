// Reads cookiecutter.json, and finds the project folder and the hooks beside it.

import { readdirSync } from "node:fs";
import { parse } from "node:path";
import { fail, type Place, type Problem } from "../../base/errors.ts";
import { targetAt } from "../../base/files.ts";
import { formatNumber } from "../../base/format.ts";
import { readJsonObject } from "../../base/json-document.ts";
import { limits } from "../../base/limits.ts";
import { attempting } from "../../base/system-errors.ts";
import { labelIn, type SpecSource } from "../../source/source.ts";
import type { Field } from "../../spec/fields/field.ts";
import type { SpecInfo } from "../../spec/spec.ts";
import { locationIn } from "../../template/jinja-host/files.ts";
import { type DataMap, dataOf } from "./data.ts";

export const MANIFEST_NAME = "cookiecutter.json";

/** Bun's `--trim` takes the plain literal for a use of `Module._extensions`, and keeps 15 MB more. */
export const EXTENSIONS_SETTING = "_EXTENSIONS".toLowerCase();

export interface Manifest {
  readonly source: SpecSource;
  /** As written, in order, with the settings whose names start with `_`. */
  readonly variables: DataMap;
  readonly warnings: readonly Problem[];
  placeOf(variable: string): Place;
}

export type HookName = "pre_prompt" | "pre_gen_project" | "post_gen_project";

export function readManifest(source: SpecSource): Manifest {
  const label = labelIn(source, MANIFEST_NAME);
  const location = locationIn(source, MANIFEST_NAME);
  if (!targetAt(location)?.isFile()) fail(`${label} is not a file`, "Make it one.");
  const { members, text, warnings, placeOf } = readJsonObject({ source: location, label });
  if (members.length > limits.fields) {
    const message = `there are more variables than the limit of ${formatNumber(limits.fields)}`;
    fail(message, "Split the template.", { file: label });
  }
  const nodes = new Map(members.map(({ name, value }) => [name, value]));
  return {
    source,
    warnings,
    variables: new Map([...nodes].map(([name, node]) => [name, dataOf(node, text)])),
    placeOf: (variable) => {
      const node = nodes.get(variable);
      return node ? placeOf(node) : { file: label };
    },
  };
}

/** A setting that is a list of strings, such as `_extensions`. */
export function listSetting(manifest: Manifest, name: string, value?: unknown): string[] {
  const list = (value ?? manifest.variables.get(name)) || [];
  if (Array.isArray(list) && list.every((item) => typeof item === "string")) return list;
  fail(`${name} is not a list of strings`, 'Write it like ["a", "b"].', manifest.placeOf(name));
}

function namesIn(source: SpecSource, folder: string): string[] {
  const location = locationIn(source, folder);
  if (!targetAt(location)?.isDirectory()) return [];
  return attempting(`read ${labelIn(source, folder)}`, () => readdirSync(location)).sort();
}

/** The unrendered name of the folder that becomes the project. */
export function findProjectFolder(source: SpecSource, start: string, end: string): string {
  const found = namesIn(source, "").find(
    (name) =>
      ["cookiecutter", start, end].every((part) => name.includes(part)) &&
      targetAt(locationIn(source, name))?.isDirectory(),
  );
  if (found !== undefined) return found;
  fail(
    `${source.label} has no project folder`,
    `Beside ${MANIFEST_NAME}, add a folder with a name like ${start}cookiecutter.name${end}.`,
  );
}

/** The scripts of these hooks, as paths from the template's folder. */
export function findHooks(source: SpecSource, ...hooks: HookName[]): string[] {
  const names = namesIn(source, "hooks").filter((name) => !name.endsWith("~"));
  return hooks
    .flatMap((hook) => names.filter((name) => parse(name).name === hook))
    .map((name) => `hooks/${name}`)
    .filter((path) => targetAt(locationIn(source, path))?.isFile());
}

export function allHooks(source: SpecSource): string[] {
  return findHooks(source, "pre_prompt", "pre_gen_project", "post_gen_project");
}

export function specInfo(source: SpecSource, fields: readonly Field[]): SpecInfo {
  return { source, description: "A cookiecutter template", fields, staged: true, recorded: true };
}
