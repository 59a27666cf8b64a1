// Renders one spec's `template/` into the staging directory.

import { readlinkSync } from "node:fs";
import { fail } from "../base/errors.ts";
import { formatNumber, quoted } from "../base/format.ts";
import { limits } from "../base/limits.ts";
import { childOf, forbiddenPathReason } from "../base/project-paths.ts";
import { maskedPath } from "../base/secrets.ts";
import { attempting } from "../base/system-errors.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import type { SpecSource } from "../source/source.ts";
import type { Value } from "../spec/fields/field.ts";
import { hasMarkup } from "../spec/markup.ts";
import type { Rendering, TemplateEngine } from "../template/engine.ts";
import type { Scope } from "../template/scope.ts";
import { readTemplateFile } from "../template/template-file.ts";
import { type FilePolicies, isJunk } from "./policies.ts";
import { type TemplateItem, templateItems } from "./template-folder.ts";
import {
  EACH_HINT,
  type EachTag,
  eachMistake,
  eachTagOf,
  readSuffixMark,
  withoutSuffix,
  withSuffixMarked,
} from "./template-name.ts";
import type { Target, TreeWriter } from "./tree-writer.ts";

/** The output folder that items are written into, and the variables that they see. */
interface Parent {
  readonly path: string;
  readonly hasSecretName: boolean;
  readonly scope: Scope;
}

function parseList(json: string): Value[] | undefined {
  // A blank or skipped field is the empty string.
  if (json === '""') return [];
  try {
    const value: unknown = JSON.parse(json);
    return Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export class TemplateRendering {
  private eachCount = 0;

  constructor(
    private readonly source: SpecSource,
    private readonly engine: TemplateEngine,
    private readonly writer: TreeWriter,
    private readonly policies: FilePolicies,
  ) {}

  run(scope: Scope): Promise<void> {
    return this.renderFolder("template", { path: "", hasSecretName: false, scope });
  }

  private render(
    text: string,
    item: TemplateItem,
    scope: Scope,
    file?: string,
  ): Promise<Rendering> {
    const place = () => ({ file: item.label });
    return this.engine.render(file ? { text, place, file } : { text, place }, scope);
  }

  private async renderFolder(folder: string, parent: Parent): Promise<void> {
    for (const item of templateItems(this.source, folder)) {
      const isFolder = item.kind === "folder";
      // An editor's backup of a file may have a name that does not render.
      const path = childOf(parent.path, item.name);
      if (isJunk(item.name) && this.policies.isIgnored(path, isFolder)) continue;
      await this.renderItem(item, isFolder ? item.name : withSuffixMarked(item.name), parent);
    }
  }

  private async renderItem(item: TemplateItem, name: string, parent: Parent): Promise<void> {
    if (shouldYield()) await yieldToEventLoop();
    if (!hasMarkup(name)) return this.write(item, name, parent);
    const each = eachTagOf(name);
    if (each) return this.renderEach(item, each, parent);
    const mistake = eachMistake(name);
    if (mistake) fail(mistake, EACH_HINT, { file: item.label });
    const { text, reads } = await this.render(name, item, parent.scope);
    if (readSuffixMark(text).name.trim() === "") return;
    const hasSecretName = parent.hasSecretName || parent.scope.anySecret(reads);
    return this.write(item, text, { ...parent, hasSecretName });
  }

  private async renderEach(item: TemplateItem, each: EachTag, parent: Parent): Promise<void> {
    const { text, reads } = await this.render(each.listTemplate, item, parent.scope);
    const values = parseList(text);
    if (!values) {
      const hint = 'Use a "list" or "multiselect" field, or the filter "split".';
      const message = `{% each %} needs a list, and ${quoted(each.expression)} is not one`;
      fail(message, hint, { file: item.label });
    }
    // Items whose names come out empty would escape the limit on staged files.
    this.eachCount += values.length;
    if (this.eachCount > limits.stagedEntries) {
      const message = `{% each %} has more items than the limit of ${formatNumber(limits.stagedEntries)}`;
      fail(message, "Shorten its list.", { file: item.label });
    }
    const isSecret = parent.scope.anySecret(reads);
    for (const value of values) {
      const scope = parent.scope.with(each.variable, value, isSecret);
      await this.renderItem(item, each.rest, { ...parent, scope });
    }
  }

  /** An answer can add slashes to a name, as a Java package does, and so make folders. */
  private targetOf(item: TemplateItem, name: string, parent: Parent): Target | undefined {
    const secrecy = parent.hasSecretName ? "name" : "none";
    const isFolder = item.kind === "folder";
    const parts = name.split("/").filter((part, index) => part !== "." && (part !== "" || !index));
    if (parts.length === 0 && isFolder) return { path: parent.path, secrecy, maker: item.label };
    const path = childOf(parent.path, parts.join("/"));
    const reason = forbiddenPathReason(path);
    const canMatch = !reason || !/(^|\/)\.{0,2}(\/|$)/.test(path);
    if (canMatch && this.policies.isIgnored(path, isFolder)) return undefined;
    if (reason) {
      const shown = quoted(maskedPath(childOf(parent.path, name), secrecy));
      const hint = "Rename it, or change the answer that went into the name.";
      fail(`the name renders as ${shown}, which ${reason}`, hint, { file: item.label });
    }
    return { path, secrecy, maker: item.label };
  }

  private async write(item: TemplateItem, markedName: string, parent: Parent): Promise<void> {
    const { name, hasSuffix } = readSuffixMark(markedName);
    const target = name === "" ? undefined : this.targetOf(item, name, parent);
    if (!target) return;
    const { scope } = parent;
    const withSecrecyOf = ({ reads }: Rendering): Target =>
      target.secrecy === "none" && scope.anySecret(reads)
        ? { ...target, secrecy: "content" }
        : target;
    if (item.kind === "folder") {
      this.writer.addFolder(target);
      await this.renderFolder(item.path, { ...parent, path: target.path });
    } else if (item.kind === "link") {
      // The link's target is renamed in the same way as the file that it points to.
      const written = attempting(`read ${item.label}`, () => readlinkSync(item.location));
      const rendering = await this.render(withoutSuffix(written), item, scope);
      this.writer.addLink(withSecrecyOf(rendering), rendering.text);
    } else if (hasSuffix) {
      const { text, mode } = readTemplateFile(item.location, item.label);
      const rendering = await this.render(text, item, scope, item.location);
      await this.writer.writeFile(withSecrecyOf(rendering), Buffer.from(rendering.text), mode);
    } else await this.writer.copyFile(target, item.location);
  }
}
