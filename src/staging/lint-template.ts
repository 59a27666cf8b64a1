// What `check` can find in a `template/` without any answers, in every branch.

import { readlinkSync } from "node:fs";
import type { Place, Problem } from "../base/errors.ts";
import { quoted } from "../base/format.ts";
import { placeAt } from "../base/positions.ts";
import { childOf, forbiddenPathReason } from "../base/project-paths.ts";
import { problemsOf } from "../base/system-errors.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import type { SpecSource } from "../source/source.ts";
import { listTestsInTemplate } from "../spec/fields/lint-list-tests.ts";
import type { TemplateEngine } from "../template/engine.ts";
import { readTemplate } from "../template/template-file.ts";
import { escapingLinks } from "./links.ts";
import type { FilePolicies } from "./policies.ts";
import { type TemplateItem, templateItems } from "./template-folder.ts";
import {
  EACH_HINT,
  eachMistake,
  eachTagOf,
  FOR_LOOP_MESSAGE,
  hasForLoop,
  withoutSuffix,
} from "./template-name.ts";
import { unrenderedFileWarning } from "./unrendered-file.ts";

/** A path that a template can generate. It still contains the Liquid of its names. */
export interface TemplatePath {
  readonly path: string;
  readonly isFolder: boolean;
}

export interface TemplateLintRequest {
  readonly source: SpecSource;
  readonly engine: TemplateEngine;
  /** The names of the fields. */
  readonly known: readonly string[];
  /** Those of them that hold a list. */
  readonly lists: readonly string[];
  readonly policies: FilePolicies;
  /** A runner may fill in placeholders itself. */
  readonly hasRunner: boolean;
}

class TemplateLint {
  readonly problems: Problem[] = [];
  readonly paths: TemplatePath[] = [];
  private readonly makers = new Map<string, TemplateItem>();
  private readonly links = new Map<string, string>();

  constructor(private readonly request: TemplateLintRequest) {}

  async run(): Promise<void> {
    await this.visit("template", "", this.request.known);
    const makerOf = (path: string): string => this.makers.get(path)?.label ?? path;
    for (const problem of escapingLinks(this.links, makerOf)) this.problems.push(problem);
  }

  private async visit(folder: string, into: string, known: readonly string[]): Promise<void> {
    for (const item of templateItems(this.request.source, folder)) {
      if (shouldYield()) await yieldToEventLoop();
      try {
        await this.lintItem(item, into, known);
      } catch (error) {
        this.problems.push(...problemsOf(error, `read ${item.label}`));
      }
    }
  }

  private async lintItem(
    item: TemplateItem,
    into: string,
    outer: readonly string[],
  ): Promise<void> {
    const isFolder = item.kind === "folder";
    const name = isFolder ? item.name : withoutSuffix(item.name);
    if (name === "") return;
    const path = childOf(into, name);
    this.paths.push({ path, isFolder });
    if (this.request.policies.isIgnored(path, isFolder)) return;
    const known = await this.lintName(name, item, outer);
    if (!this.claim(path, item)) return;
    if (isFolder) await this.visit(item.path, path, known);
    else if (item.kind === "link") {
      const target = readlinkSync(item.location);
      this.links.set(path, target);
      await this.lintLiquid(target, item, known);
    } else if (name !== item.name) {
      await this.lintLiquid(readTemplate(item.location, item.label), item, known, item.location);
    } else if (!this.request.hasRunner) {
      this.problems.push(...unrenderedFileWarning(item, known));
    }
  }

  /** Returns the variables that the item sees, which include those of its `each` tags. */
  private async lintName(
    name: string,
    item: TemplateItem,
    known: readonly string[],
  ): Promise<readonly string[]> {
    const each = eachTagOf(name);
    if (each) {
      await this.lintLiquid(each.listTemplate, item, known);
      return this.lintName(each.rest, item, [...known, each.variable]);
    }
    const at = { file: item.label };
    const mistake = eachMistake(name);
    if (mistake) this.problems.push({ message: mistake, hint: EACH_HINT, at });
    else await this.lintLiquid(name, item, known);
    // A complete loop is valid Liquid, and can be meant to join the items into one name.
    if (!mistake && hasForLoop(name)) {
      this.problems.push({ message: FOR_LOOP_MESSAGE, hint: EACH_HINT, at, warning: true });
    }
    return known;
  }

  /** Returns false if the path cannot be generated. */
  private claim(path: string, item: TemplateItem): boolean {
    const at = { file: item.label };
    const reason = forbiddenPathReason(path);
    if (reason) {
      this.problems.push({ message: `${quoted(path)} ${reason}`, hint: "Remove it.", at });
    }
    const other = this.makers.get(path);
    if (other) {
      const message = `${other.label} makes ${quoted(path)} too`;
      this.problems.push({ message, hint: "Rename one, or put it under a condition.", at });
    }
    this.makers.set(path, item);
    return reason === undefined;
  }

  /** `file` is left out for a name, which has no lines to point at. */
  private async lintLiquid(
    text: string,
    item: TemplateItem,
    known: readonly string[],
    file?: string,
  ): Promise<void> {
    const place = (): Place => ({ file: item.label });
    const found = await this.request.engine.lint({ text, place, file }, { known });
    const placeOf = (offset: number): Place => (file ? placeAt(item.label, text, offset) : place());
    const listTests = listTestsInTemplate(text, this.request.lists, placeOf);
    for (const problem of found.concat(listTests)) this.problems.push(problem);
  }
}

export async function lintTemplate(
  request: TemplateLintRequest,
): Promise<{ problems: Problem[]; paths: TemplatePath[] }> {
  const lint = new TemplateLint(request);
  await lint.run();
  return lint;
}
