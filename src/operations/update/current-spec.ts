// Finds and loads today's version of each chosen spec.
import { matchGiven, validateGivenAnswers } from "../../answers/given.ts";
import { fail } from "../../base/errors.ts";
import { quoted } from "../../base/format.ts";
import { loadSpec } from "../../generators/formats.ts";
import type { EarlierRun, LoadedSpec } from "../../generators/generator.ts";
import { type RecordedSource, recordedSource, sourceKey } from "../../record/identity.ts";
import type { AppliedSpec } from "../../record/schema.ts";
import type { Locator } from "../../source/locate.ts";
import type { GenerateOptions } from "../options.ts";
import { type Relocated, relocate } from "./recorded-source.ts";

export interface SourceRequest {
  readonly locator: Locator;
  /** `--ref`. */
  readonly ref?: string | undefined;
  /** `--source`. */
  readonly source?: string | undefined;
}

export interface CurrentSpec extends Relocated {
  readonly earlier: AppliedSpec;
  readonly loaded: LoadedSpec;
  /** What the record will say. */
  readonly name: string;
  readonly recordedSource: RecordedSource;
}

export function earlierRunOf({
  answers,
  secrets = [],
  bootstrap,
  state = {},
}: AppliedSpec): EarlierRun {
  return { answers, secrets, facts: bootstrap, state };
}

function refuseAmbiguousOptions(chosen: readonly AppliedSpec[], request: SourceRequest): void {
  const hint = "Run `bootstrap update NAME`.";
  if (request.source !== undefined) {
    const isOneSpec = new Set(chosen.map(({ source }) => sourceKey(source))).size === 1;
    if (!isOneSpec) fail("--source is ambiguous: the project has several specs", hint);
    return;
  }
  const urls = new Set(chosen.flatMap(({ source }) => (source.kind === "git" ? [source.url] : [])));
  if (request.ref === undefined || urls.size === 1) return;
  if (urls.size === 0) fail("--ref is for specs from git, and this one is not", "Leave it out.");
  fail("--ref is ambiguous: the specs come from several repositories", hint);
}

async function locateNewSource(name: string, { locator, ref }: SourceRequest): Promise<Relocated> {
  const source = await locator.locate(name);
  if (ref === undefined) return { source, needsConsent: source.checkout !== undefined };
  if (source.origin.kind !== "git") {
    fail(`--ref is for specs from git, and ${source.label} is not`, "Leave it out.");
  }
  return { source: await locator.specAtRef({ ...source.origin, ref }), needsConsent: true };
}

function refuseSharedInstanceAnswer(specs: readonly CurrentSpec[], options: GenerateOptions): void {
  for (const group of Map.groupBy(specs, (spec) => sourceKey(spec.recordedSource)).values()) {
    const { name, loaded } = group[0] as CurrentSpec;
    const fields = loaded.spec.fields.filter((field) => field.name === loaded.spec.instanceField);
    if (group.length === 1 || matchGiven(options.given, fields).size === 0) continue;
    fail(
      `${quoted(loaded.spec.instanceField ?? "")} tells the instances of ${name} apart, so it cannot be set for all of them`,
      `To rename one, run \`bootstrap update ${name}:VALUE\` with that answer.`,
    );
  }
}

export async function loadCurrentSpecs(
  chosen: readonly AppliedSpec[],
  project: string,
  request: SourceRequest,
  options: GenerateOptions,
): Promise<CurrentSpec[]> {
  refuseAmbiguousOptions(chosen, request);
  const moved =
    request.source === undefined ? undefined : await locateNewSource(request.source, request);
  // The instances of one spec must get the same commit, from one fetch.
  const found = new Map<string, Relocated>();
  const specs: CurrentSpec[] = [];
  for (const earlier of chosen) {
    const key = JSON.stringify({ ...earlier.source, commit: undefined });
    const relocated = moved ?? found.get(key) ?? (await relocate(earlier, { ...request, project }));
    found.set(key, relocated);
    const { source, needsConsent } = relocated;
    const loaded = await loadSpec(source, {
      ...options,
      needsConsent,
      earlier: earlierRunOf(earlier),
    });
    const isNewSource = moved || (earlier.source.kind === "git" && source.origin.kind === "git");
    specs.push({
      ...relocated,
      earlier,
      loaded,
      name: moved ? source.name : earlier.name,
      recordedSource: isNewSource ? recordedSource(source, project) : earlier.source,
    });
  }
  await validateGivenAnswers(
    options.given,
    specs.flatMap(({ loaded }) => loaded.spec.fields),
  );
  refuseSharedInstanceAnswer(specs, options);
  return specs;
}
