// Chooses the format that reads a spec's folder.

import { failOnErrors } from "../base/errors.ts";
import type { SpecSource } from "../source/source.ts";
import type { Depth, Inspection, SpecInfo } from "../spec/spec.ts";
import type { LoadedSpec, LoadRequest, SpecFormat } from "./generator.ts";
import { nativeFormat } from "./native/format.ts";

async function formatOf(_source: SpecSource): Promise<SpecFormat> {
  return nativeFormat;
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
