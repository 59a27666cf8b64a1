// Chooses the format that reads a spec's folder.

import { join } from "node:path";
import { failOnErrors } from "../base/errors.ts";
import { entryAt } from "../base/files.ts";
import type { SpecSource } from "../source/source.ts";
import type { Depth, Inspection, SpecInfo } from "../spec/spec.ts";
import type { LoadedSpec, LoadRequest, SpecFormat } from "./generator.ts";
import { nativeFormat } from "./native/format.ts";

export function isCookiecutter({ directory }: SpecSource): boolean {
  const has = (name: string): boolean => entryAt(join(directory, name)) !== undefined;
  return !has("spec.json") && !has("runner") && has("cookiecutter.json");
}

async function formatOf(source: SpecSource): Promise<SpecFormat> {
  if (!isCookiecutter(source)) return nativeFormat;
  return (await import("./cookiecutter/format.ts")).cookiecutterFormat;
}

export async function inspectSpec(source: SpecSource, depth: Depth): Promise<Inspection> {
  return (await formatOf(source)).inspect(source, depth);
}

/** The spec's description and fields, or a failure that lists the errors in its manifest. */
export async function describeSpec(source: SpecSource): Promise<SpecInfo> {
  const { spec, problems } = await inspectSpec(source, "describe");
  failOnErrors(problems);
  return spec;
}

export async function loadSpec(source: SpecSource, request: LoadRequest): Promise<LoadedSpec> {
  return (await formatOf(source)).load(source, request);
}
