// `bootstrap check` for a cookiecutter template: everything that can be found without running code.

import { readFileSync } from "node:fs";
import type { Problem } from "../../base/errors.ts";
import { targetAt } from "../../base/files.ts";
import { listed, quoted } from "../../base/format.ts";
import { limits } from "../../base/limits.ts";
import { placeAt } from "../../base/positions.ts";
import { didYouMean } from "../../base/suggest.ts";
import { problemsOf } from "../../base/system-errors.ts";
import { shouldYield, yieldToEventLoop } from "../../process/lifecycle.ts";
import { labelIn } from "../../source/source.ts";
import { readTemplateText } from "../../template/jinja-host/files.ts";
import { stringsIn } from "./data.ts";
import { isPrivate, isUnrendered } from "./fields.ts";
import { textToRender } from "./file-content.ts";
import { fnmatchAny } from "./fnmatch.ts";
import {
  EXTENSIONS_SETTING,
  findHooks,
  listSetting,
  type Manifest,
  readManifest,
} from "./manifest.ts";
import { menuOf } from "./nested.ts";
import { PATH_VARIABLES } from "./paths.ts";
import { type Item, itemsIn } from "./project-folder.ts";
import { Renderer } from "./renderer.ts";
import { pythonExtensions, readTemplate, type Template } from "./template.ts";

/** Only an output that is nothing but a variable: anything more may be guarded, as by `default`. */
const PLAIN_OUTPUT = /\{\{-?\s*cookiecutter\.(\w+)\s*-?\}\}/g;
const UNRENDERED_PART = /\{%[-+]?\s*raw\b.*?\bendraw\s*[-+]?%\}|\{#.*?#\}/gs;
const ADDS_VARIABLES = /cookiecutter\.(update|setdefault|__setitem__)\b/;

class TemplateLinter {
  readonly problems: Problem[] = [];
  private readonly renderer: Renderer;
  private readonly isCopied: (path: string) => boolean;
  private readonly unknownVariables: Problem[] = [];
  private mayAddVariables: boolean;

  constructor(private readonly template: Template) {
    this.renderer = new Renderer(template, { now: new Date() });
    this.isCopied = fnmatchAny(listSetting(template.manifest, "_copy_without_render"));
    this.mayAddVariables = findHooks(template.source, "pre_prompt").length > 0;
  }

  async run(): Promise<Problem[]> {
    const { source, manifest, projectFolder } = this.template;
    for (const [name, value] of manifest.variables) {
      if (isUnrendered(name) || name === "__prompts__") continue;
      const at = manifest.placeOf(name);
      for (const text of stringsIn(value))
        this.problems.push(...this.renderer.checkSnippet(text, at));
      if (Array.isArray(value) && value.length === 0 && !isPrivate(name)) {
        this.problems.push({ message: `${quoted(name)} has no choices`, hint: "Add one.", at });
      }
    }
    await this.checkName(projectFolder, labelIn(source, projectFolder));
    for (const hook of findHooks(source, "pre_gen_project", "post_gen_project")) {
      await this.collecting(() =>
        this.checkText(readTemplateText(source, hook), labelIn(source, hook)),
      );
    }
    await this.checkFolder("");
    return this.problems.concat(this.mayAddVariables ? [] : this.unknownVariables);
  }

  private async collecting(work: () => Promise<void>): Promise<void> {
    if (shouldYield()) await yieldToEventLoop();
    await work().catch((error) => this.problems.push(...problemsOf(error)));
  }

  private async checkFolder(folder: string): Promise<void> {
    for (const item of itemsIn(this.template, folder)) {
      await this.checkName(item.name, item.label);
      if (this.isAlwaysEmpty(item.name)) continue;
      if (this.isCopied(item.path) || (item.isFolder && item.isLinked)) continue;
      await this.collecting(() =>
        item.isFolder ? this.checkFolder(item.path) : this.checkFile(item),
      );
    }
  }

  /** A template that also serves other tools hides their files under such a name. */
  private isAlwaysEmpty(name: string): boolean {
    const variable = /^\{\{ *cookiecutter\.(_\w+) *\}\}$/.exec(name)?.[1];
    return variable !== undefined && this.template.manifest.variables.get(variable) === "";
  }

  private async checkFile({ location, label }: Item): Promise<void> {
    if ((targetAt(location)?.size ?? 0) > limits.templateBytes) return;
    const text = textToRender(readFileSync(location), label);
    if (text !== undefined) await this.checkText(text, label);
  }

  private async checkName(name: string, file: string): Promise<void> {
    this.problems.push(...this.renderer.checkSnippet(name, { file }));
    await this.findUnknownVariables(name, () => ({ file }));
  }

  private async checkText(text: string, file: string): Promise<void> {
    this.problems.push(...(await this.renderer.checkFile(text, file)));
    this.mayAddVariables ||= ADDS_VARIABLES.test(text);
    await this.findUnknownVariables(text, (offset) => placeAt(file, text, offset));
  }

  private async findUnknownVariables(
    text: string,
    placeOf: (offset: number) => Problem["at"],
  ): Promise<void> {
    const { manifest, delimiters } = this.template;
    if (delimiters[0] !== "{{") return;
    const names = [...manifest.variables.keys(), ...PATH_VARIABLES];
    const rendered = text.replace(UNRENDERED_PART, (part) => " ".repeat(part.length));
    for (const { 1: name = "", index } of rendered.matchAll(PLAIN_OUTPUT)) {
      if (names.includes(name)) continue;
      this.unknownVariables.push({
        // Behind a condition, it may never be reached.
        warning: text.lastIndexOf("{%", index) !== -1,
        message: `cookiecutter.json has no variable ${quoted(name)}`,
        hint: (await didYouMean(name, names)) ?? "Add it there.",
        at: placeOf(index),
      });
    }
  }
}

export async function lintManifest(manifest: Manifest, depth = 0): Promise<Problem[]> {
  const menu = menuOf(manifest, depth);
  if (menu) {
    const problems: Problem[] = [];
    for (const { value } of menu.field.choices) {
      try {
        const nested = readManifest(menu.open(value));
        problems.push(...nested.warnings, ...(await lintManifest(nested, depth + 1)));
      } catch (error) {
        return [...problems, ...problemsOf(error)];
      }
    }
    return problems;
  }
  const template = readTemplate(manifest);
  const extensions = pythonExtensions(manifest);
  if (extensions.length === 0) return new TemplateLinter(template).run();
  const message = `the files are not checked, because they need Python extensions (${listed(extensions, "and")})`;
  const hint = "Users of this template must have cookiecutter installed.";
  return [{ warning: true, message, hint, at: manifest.placeOf(EXTENSIONS_SETTING) }];
}
