// Collects a template's answers, and returns its generator.

import { resolve } from "node:path";
import { isatty } from "node:tty";
import type { Answer } from "../../answers/collect.ts";
import { currentFacts } from "../../answers/facts.ts";
import { matchGiven } from "../../answers/given.ts";
import { STDIN } from "../../base/descriptors.ts";
import { fail } from "../../base/errors.ts";
import { labelIn } from "../../source/source.ts";
import type { Field } from "../../spec/fields/field.ts";
import type { SpecInfo } from "../../spec/spec.ts";
import type { StageOptions } from "../../staging/stage.ts";
import type { StagedTree } from "../../staging/tree.ts";
import { type Context, copyContext } from "../../template/jinja-host/context.ts";
import type { Clock } from "../../template/jinja-host/environment.ts";
import type {
  ConfigureRequest,
  GeneratorState,
  LoadRequest,
  StagedGenerator,
} from "../generator.ts";
import { formatData, parseData, stringsIn } from "./data.ts";
import { currentPaths, fixedPaths, UsedPaths, withRecordedPaths } from "./paths.ts";
import { RandomValues, warnOfLostSecrets } from "./random-values.ts";
import { Renderer } from "./renderer.ts";
import { stageTemplate } from "./stage.ts";
import type { Template } from "./template.ts";
import { withDefaultContext } from "./user-config.ts";
import {
  resolveVariables,
  type StringRenderer,
  type Variables,
  type VariablesRequest,
} from "./variables.ts";

export interface LoadedTemplate {
  readonly spec: SpecInfo;
  readonly template: Template;
  /** The template's own fields, without the choices that led to it. */
  readonly fields: readonly Field[];
  /** Those choices. */
  readonly menuAnswers: readonly Answer[];
  /** Undefined if the template has no hooks. */
  readonly runsHooks: boolean | undefined;
  /** It has Python extensions, so the installed `cookiecutter` generates it. */
  readonly usesInstalledTool: boolean;
}

type Request = LoadRequest & ConfigureRequest;

function clockOfFirstRun({ earlier, facts }: Request): Required<Clock> {
  const day = (earlier?.facts ?? facts)?.date;
  const times = [earlier?.state.now, day && `${day}T00:00:00Z`].map((text) =>
    Date.parse(`${text}`),
  );
  const zone = earlier?.state.timeZone ?? (facts ? "UTC" : Temporal.Now.timeZoneId());
  return { now: new Date(times.find(Number.isFinite) ?? Date.now()), localZone: String(zone) };
}

async function stringRenderer(loaded: LoadedTemplate, renderer: Renderer): Promise<StringRenderer> {
  const { template } = loaded;
  if (loaded.usesInstalledTool) {
    return (await import("./installed.ts")).installedStringRenderer(template, renderer);
  }
  const { source, projectFolder, manifest } = template;
  return (text, name, known) => {
    const place = () =>
      name === projectFolder ? { file: labelIn(source, name) } : manifest.placeOf(name);
    return renderer.renderSnippet(text, place, known);
  };
}

/** The answers of an earlier run in the destination, to offer as defaults. */
async function suggestedAnswers(
  { ask, out, suggestedIn }: Request,
  { projectFolder }: Template,
  renderer: Renderer,
  known: Context,
): ReturnType<VariablesRequest["suggested"]> {
  if (!ask || !suggestedIn) return undefined;
  // Without -o, the project cannot be found until the answers that name it are known.
  const place = () => ({ file: projectFolder });
  const folder = out ?? (await renderer.renderSnippet(projectFolder, place, known).catch(() => ""));
  return folder === "" ? undefined : suggestedIn(resolve(folder));
}

/** For a second generation: only other secrets show the planner which lines hold them. */
async function contextWithNewSecrets(
  request: VariablesRequest,
  first: Variables,
): Promise<Context> {
  const known = first.answers.filter(({ isSecret }) => !isSecret);
  const { context } = await resolveVariables({
    ...request,
    given: [],
    ask: undefined,
    recorded: Object.fromEntries(known.map(({ field, value }) => [field.name, value])),
    wholeDictionaries: first.wholeDictionaries,
    randomValues: new RandomValues(request.randomValues.state(), true),
  });
  return context;
}

export async function configure(
  loaded: LoadedTemplate,
  request: Request,
): Promise<StagedGenerator> {
  const { spec, template, fields, usesInstalledTool, runsHooks = false } = loaded;
  const { earlier, out, ignoresPersonalDefaults } = request;
  const earlierState = earlier?.state ?? {};
  const recorded = earlier?.answers ?? {};
  const clock = clockOfFirstRun(request);
  const renderer = new Renderer(template, clock);
  const renderString = await stringRenderer(loaded, renderer);
  const randomValues = new RandomValues(earlierState);
  const answered = [...matchGiven(request.given, fields).keys(), ...Object.keys(recorded)];
  const variablesRequest: VariablesRequest = {
    ...request,
    manifest: ignoresPersonalDefaults
      ? template.manifest
      : await withDefaultContext(template.manifest, answered),
    fields,
    renderer,
    renderString,
    randomValues,
    recorded,
    ignoresPersonalDefaults,
    wholeDictionaries: stringsIn(parseData(String(earlierState.wholeDictionaries)) ?? []),
    suggested: (known) => suggestedAnswers(request, template, renderer, known),
  };
  const variables = await resolveVariables(variablesRequest);
  if (!request.isDryRun && !request.facts) randomValues.saveSecrets();

  const ownPaths = request.facts ? fixedPaths(spec.source) : currentPaths(spec.source, out);
  const paths = Object.entries(withRecordedPaths(ownPaths, earlierState));
  const { origin } = spec.source;
  const withPaths = (context: Context): Context => {
    const copy = copyContext(context);
    for (const [name, path] of paths) copy.cookiecutter.set(name, path);
    // Templates that were written for cruft may use this one.
    if (earlierState.cruft && origin.kind === "git")
      copy.cookiecutter.set("_commit", origin.commit);
    return copy;
  };
  const { projectFolder } = template;
  const projectName = await renderString(
    projectFolder,
    projectFolder,
    withPaths(variables.context),
  );
  if (projectName === "" && out === undefined) {
    const hint = "Answer the question that names the project, or choose a folder with -o.";
    const file = labelIn(template.source, projectFolder);
    fail("the name of the project's folder renders as empty text", hint, { file });
  }
  const destination = out ?? resolve(projectName);

  const usedPaths = new UsedPaths(paths, earlierState);
  renderer.onOutput = (text) => usedPaths.search(text);

  const runsCode = runsHooks || usesInstalledTool;
  const isTrusted = runsCode || !spec.source.checkout || request.trust;
  const stage = async (options: StageOptions): Promise<StagedTree> => {
    const isRepeat = options.programOutput === "hidden";
    const context =
      isRepeat && randomValues.hasSecrets
        ? await contextWithNewSecrets(variablesRequest, variables)
        : variables.context;
    const tree = await stageTemplate({
      ...options,
      template,
      renderer,
      context: withPaths(context),
      projectName,
      destination,
      runsHooks,
      usesInstalledTool,
      isInteractive: isatty(STDIN),
      hasRandomVariables: variables.usedRandom,
    });
    if (request.needsConsent && !runsCode && !request.trust) {
      const { refuseGitRepository } = await import("../../staging/git-layout.ts");
      refuseGitRepository(tree.entries, destination, spec.source.label);
    }
    if (!isRepeat) warnOfLostSecrets(randomValues.lost, tree, destination);
    return tree;
  };

  return {
    kind: "staged",
    spec,
    answers: [...loaded.menuAnswers, ...variables.answers],
    facts: request.facts ?? earlier?.facts ?? currentFacts(() => destination),
    get state(): GeneratorState {
      const whole = [...variables.wholeDictionaries];
      return {
        now: clock.now.toISOString(),
        timeZone: clock.localZone,
        ...(loaded.runsHooks !== undefined && { hooks: runsHooks }),
        ...(whole.length > 0 && { wholeDictionaries: formatData(whole) }),
        ...(earlierState.cruft && { cruft: true }),
        ...randomValues.state(),
        ...usedPaths.recorded,
      };
    },
    destination,
    isDestinationFromSpec: out === undefined,
    isTrusted,
    isRepeatable: !runsCode,
    stage,
  };
}
