// Prepares a template for its questions: consent, `pre_prompt`, and the choice of a nested template.

import { join, relative } from "node:path";
import type { Answer } from "../../answers/collect.ts";
import { validateGivenAnswers } from "../../answers/given.ts";
import { notify, reportProblems } from "../../base/diagnostics.ts";
import { fail } from "../../base/errors.ts";
import { targetAt } from "../../base/files.ts";
import type { SpecSource } from "../../source/source.ts";
import type { LoadedSpec, LoadRequest } from "../generator.ts";
import { askFields } from "./ask.ts";
import { configure } from "./configure.ts";
import { declaredFields } from "./fields.ts";
import {
  allHooks,
  findHooks,
  MANIFEST_NAME,
  type Manifest,
  readManifest,
  specInfo,
} from "./manifest.ts";
import { type Menu, menuOf } from "./nested.ts";
import { pythonExtensions, readTemplate } from "./template.ts";

/** The module of an extension if the template contains it, or else the file that names it. */
function extensionFile({ directory }: SpecSource, extension: string): string {
  const module = extension.split(/[.:]/).slice(0, -1).join("/");
  const files = [`${module}.py`, `${module}/__init__.py`];
  return files.find((file) => targetAt(join(directory, file))?.isFile()) ?? MANIFEST_NAME;
}

class TemplateLoader {
  readonly menuAnswers: Answer[] = [];
  /** Undefined until a hook is found. */
  runsHooks: boolean | undefined;
  private hasConsent = false;

  constructor(
    private readonly outermost: SpecSource,
    private readonly request: LoadRequest,
  ) {}

  /** Returns the manifest of the template that generates the files. `folder` leads to `source`. */
  async open(source: SpecSource, folder: string): Promise<Manifest> {
    const depth = this.menuAnswers.length;
    let manifest = readManifest(source);
    const isMenu = menuOf(manifest, depth) !== undefined;
    const found = isMenu ? findHooks(source, "pre_prompt") : allHooks(source);
    if (found.length > 0) this.runsHooks ??= this.decideOnHooks();
    const hooks = this.runsHooks ? found : [];
    await this.allowCode(manifest, folder, hooks, isMenu ? [] : pythonExtensions(manifest));
    if (hooks.length > 0) {
      const { prepareHooks } = await import("./hooks.ts");
      manifest = readManifest(await prepareHooks(source, this.request.programOutput));
    }
    reportProblems(manifest.warnings);
    const menu = menuOf(manifest, depth);
    if (!menu) {
      // `pre_prompt` may have added extensions.
      await this.allowCode(manifest, folder, [], pythonExtensions(manifest));
      return manifest;
    }
    const nested = await this.choose(menu);
    return this.open(nested, join(folder, relative(manifest.source.directory, nested.directory)));
  }

  private decideOnHooks(): boolean {
    const { noHooks, earlier, trust } = this.request;
    if (noHooks && earlier?.state.hooks === true) {
      fail(
        `--no-hooks cannot be used here, because the project was made with the hooks of ${this.outermost.label}`,
        "Without them, the update would undo their changes. Leave out --no-hooks.",
      );
    }
    if (noHooks || trust || earlier?.state.hooks !== false) return !noHooks;
    notify("The hooks are skipped, as they were when the project was made. --trust runs them.");
    return false;
  }

  /** Fails if a program that the code needs is missing, or if the user does not consent. */
  private async allowCode(
    manifest: Manifest,
    folder: string,
    hooks: readonly string[],
    extensions: readonly string[],
  ): Promise<void> {
    const { source } = manifest;
    if (extensions.length > 0) (await import("./installed.ts")).requireCookiecutter(manifest);
    if (hooks.length > 0) (await import("./hooks.ts")).requirePython(source, hooks);
    const files = new Set([...hooks, ...extensions.map((name) => extensionFile(source, name))]);
    if (this.hasConsent || files.size === 0) return;
    const { requireHookConsent } = await import("./consent.ts");
    const programs = [...files].map((file) => join(folder, file));
    const code = { source: this.outermost, programs, isOnlyHooks: extensions.length === 0 };
    await requireHookConsent(code, this.request);
    this.hasConsent = true;
  }

  private async choose({ field, open }: Menu): Promise<SpecSource> {
    const { ask, earlier } = this.request;
    const given = this.request.given.filter(({ name }) => name.toLowerCase() === field.name);
    await validateGivenAnswers(given, [field]);
    const recorded = new Map(Object.entries(earlier?.answers ?? {}));
    const request = { fields: [field], given, ask, recorded, ignoresPersonalDefaults: true };
    const answers = await askFields(request);
    this.menuAnswers.push(...answers);
    return open(String(answers[0]?.value));
  }
}

export async function loadTemplate(source: SpecSource, request: LoadRequest): Promise<LoadedSpec> {
  const loader = new TemplateLoader(source, request);
  const manifest = await loader.open(source, "");
  const { menuAnswers, runsHooks } = loader;
  const answered = request.given.map(({ name }) => name);
  const fields = declaredFields(
    manifest,
    answered.concat(Object.keys(request.earlier?.answers ?? {})),
  );
  const spec = specInfo(source, [...menuAnswers.map(({ field }) => field), ...fields]);
  const usesInstalledTool = pythonExtensions(manifest).length > 0;
  if (usesInstalledTool) await (await import("./installed.ts")).refuseOldCookiecutter(manifest);
  const loaded = {
    spec,
    template: readTemplate(manifest),
    fields,
    menuAnswers,
    runsHooks,
    usesInstalledTool,
  };
  return { spec, configure: (options) => configure(loaded, { ...request, ...options }) };
}
