// The last resort for a merge base: generates the recorded version again, and checks the ids.
import type { GivenAnswers } from "../../answers/given.ts";
import { withoutDiagnostics } from "../../base/diagnostics.ts";
import { Failure, type Problem } from "../../base/errors.ts";
import { textAt } from "../../base/text-files.ts";
import { loadSpec } from "../../generators/formats.ts";
import type { LoadedSpec, StagedGenerator } from "../../generators/generator.ts";
import type { BaseFinder, BaseRequest } from "../../plan/base-finder.ts";
import { type GeneratedFile, generatedFile } from "../../plan/generation.ts";
import { asGenerated } from "../../plan/project-file.ts";
import type { TrackedFile } from "../../record/tracked-files.ts";
import type { Locator } from "../../source/locate.ts";
import type { SpecAtCommit } from "../../source/source.ts";
import { typedText } from "../../spec/fields/parse.ts";
import { isSecret } from "../../spec/fields/types.ts";
import type { StageOptions } from "../../staging/stage.ts";
import { findRandomLines, QUIET_STAGING, type StagedGeneration } from "../generate.ts";
import type { GenerateOptions } from "../options.ts";
import { earlierRunOf } from "./current-spec.ts";
import { type Regenerated, stagedGeneratorOf } from "./regenerate.ts";

export interface RebuildContext {
  readonly project: string;
  readonly locator: Locator;
  readonly bases: BaseFinder;
  readonly options: GenerateOptions;
}

/** After `--source`, the recorded commit may be left only in the new repository. */
async function recordedVersion(
  spec: Regenerated,
  locator: Locator,
): Promise<SpecAtCommit | undefined> {
  const { source: old } = spec.earlier;
  // A local spec has no old version, but today's may give the base with the old answers.
  if (old.kind !== "git") return spec.hasSameAnswers ? undefined : { source: spec.source };
  const { recordedSource: current } = spec;
  const found = await locator.specAtCommit(old);
  if (found.source || current.kind !== "git" || current.url === old.url) return found;
  return locator.specAtCommit({ ...old, url: current.url });
}

/** The record holds no secrets, so the current ones are used. Files that hold them will not match. */
function secretsOf({ generator }: Regenerated): GivenAnswers {
  return generator.answers
    .filter(({ field }) => isSecret(field))
    .map(({ field, value }) => ({ name: field.name, raw: typedText(value) }));
}

function checkedBase(
  rebuilt: GeneratedFile,
  file: TrackedFile,
  isExact: boolean,
): Buffer | undefined {
  const { masked, tracked, location } = rebuilt;
  if (!masked) {
    const text = textAt(location);
    return text && asGenerated(text, file);
  }
  // A run that generated only once has no id for the masked text, so the same commit must be enough.
  const isSameCommit = file.stable === undefined && isExact && file.secrecy === "none";
  return file.stable === tracked.stable || isSameCommit ? masked : undefined;
}

/** Generates an earlier version of a spec, without showing its programs' output. */
export async function generateAgain(
  loaded: LoadedSpec,
  project: string,
): Promise<{ generator: StagedGenerator; generation: StagedGeneration }> {
  const options: StageOptions = { action: "update", ...QUIET_STAGING };
  const generator = await stagedGeneratorOf(loaded, project, true);
  return {
    generator,
    generation: await findRandomLines(generator, await generator.stage(options), options),
  };
}

/** Returns why the recorded version could not be generated, if that is so. */
export async function rebuildBases(
  spec: Regenerated,
  requests: readonly BaseRequest[],
  { project, locator, bases, options }: RebuildContext,
): Promise<Problem | undefined> {
  const version = await recordedVersion(spec, locator);
  if (!version?.source) return version?.problem;
  const isExact = spec.earlier.source.kind === "git";
  try {
    const generation = await withoutDiagnostics(async () => {
      const loaded = await loadSpec(version.source, {
        ...options,
        needsConsent: isExact || spec.needsConsent,
        given: secretsOf(spec),
        ask: undefined,
        programOutput: "hidden",
        earlier: earlierRunOf(spec.earlier),
      });
      return (await generateAgain(loaded, project)).generation;
    });
    for (const { path, file } of requests) {
      const rebuilt = generatedFile(generation, path);
      const base = rebuilt && checkedBase(rebuilt, file, isExact);
      if (base) bases.add(file, base);
    }
    return undefined;
  } catch (error) {
    // A failure without a problem is an interruption.
    if (!(error instanceof Failure && error.problems[0])) throw error;
    return isExact ? error.problems[0] : undefined;
  }
}
