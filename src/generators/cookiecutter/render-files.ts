// Renders the project folder into the staging directory. The order is cookiecutter's, because a
// later file replaces an earlier one of the same name, and sees the changes that it made to the context.

import { closeSync, fchmodSync, fstatSync, mkdirSync, openSync, rmSync, type Stats } from "node:fs";
import { normalize } from "node:path";
import { defaultPermissions, FOLDER, modeOf, PLAIN } from "../../base/blobs.ts";
import { readStart, writeAll } from "../../base/descriptors.ts";
import { warn } from "../../base/diagnostics.ts";
import { fail } from "../../base/errors.ts";
import { quoted } from "../../base/format.ts";
import { failOnLargeTemplate, KIB, limits } from "../../base/limits.ts";
import { childOf, forbiddenPathReason, parentOf } from "../../base/project-paths.ts";
import { failFrom } from "../../base/system-errors.ts";
import { shouldYield, yieldToEventLoop } from "../../process/lifecycle.ts";
import type { Inventory } from "../../staging/inventory.ts";
import type { Context } from "../../template/jinja-host/context.ts";
import {
  COPY_INSTEAD,
  lineEndOf,
  startsAsBinary,
  textToRender,
  wideEncodingWithTags,
} from "./file-content.ts";
import { fnmatchAny } from "./fnmatch.ts";
import { listSetting } from "./manifest.ts";
import { type Item, itemsIn, refuseLinkToParent } from "./project-folder.ts";
import type { Renderer } from "./renderer.ts";
import type { Template } from "./template.ts";

export interface RenderJob {
  readonly template: Template;
  readonly renderer: Renderer;
  readonly context: Context;
  readonly staging: string;
  readonly inventory: Inventory;
  readonly isQuiet: boolean;
  /** A hook may have made files already, and the inventory is made again afterwards. */
  readonly hasHooks: boolean;
}

const LINE_ENDS: readonly unknown[] = ["\n", "\r\n", "\r"];

class ProjectRendering {
  private readonly isCopied: (path: string) => boolean;
  private readonly umask = process.umask();

  constructor(private readonly job: RenderJob) {
    const name = "_copy_without_render";
    // A hook may have changed the list.
    const patterns = job.context.cookiecutter.get(name);
    this.isCopied = fnmatchAny(listSetting(job.template.manifest, name, patterns));
  }

  async renderFolder(folder: string, into: string): Promise<void> {
    const items = itemsIn(this.job.template, folder);
    const subfolders: [Item, string][] = [];
    for (const item of items.filter(({ isFolder }) => isFolder)) {
      const target = await this.targetOf(item, into);
      if (target === undefined) continue;
      await this.stageItem(item, target, () => this.makeFolder(target));
      if (this.isCopied(item.path)) await this.copyFolder(item, target);
      // Cookiecutter leaves a linked folder empty.
      else if (!item.isLinked) subfolders.push([item, target]);
    }
    for (const item of items) {
      const target = item.isFolder ? undefined : await this.targetOf(item, into);
      if (target !== undefined) await this.addFile(item, target, this.isCopied(item.path));
    }
    for (const [item, target] of subfolders) await this.renderFolder(item.path, target);
  }

  private async copyFolder(folder: Item, into: string): Promise<void> {
    refuseLinkToParent(folder);
    for (const item of itemsIn(this.job.template, folder.path)) {
      const target = this.checked(item, childOf(into, item.name));
      if (item.isFolder) {
        await this.stageItem(item, target, () => this.makeFolder(target));
        await this.copyFolder(item, target);
      } else await this.addFile(item, target, true);
    }
  }

  /** Returns undefined if the name is empty. */
  private async targetOf(item: Item, into: string): Promise<string | undefined> {
    const { renderer, context } = this.job;
    if (!renderer.hasTags(item.name)) return this.checked(item, childOf(into, item.name));
    const name = await renderer.renderSnippet(item.name, () => ({ file: item.label }), context);
    if (name === "" || (!item.isFolder && name.endsWith("/"))) return undefined;
    const path = normalize(childOf(into, name)).replace(/(?<=.)\/$/, "");
    return path === "." ? "" : this.checked(item, path);
  }

  private checked({ label }: Item, path: string): string {
    const reason = forbiddenPathReason(path);
    if (!reason) return path;
    const hint = "Rename it, or change the answer that went into the name.";
    fail(`the name renders as ${quoted(path)}, which ${reason}`, hint, { file: label });
  }

  private async stageItem(item: Item, target: string, work: () => unknown): Promise<void> {
    if (shouldYield()) await yieldToEventLoop();
    try {
      await work();
    } catch (error) {
      failFrom(error, `stage ${item.label} as ${quoted(target)}`);
    }
  }

  private isFolder(path: string): boolean {
    return path === "" || this.job.inventory.entries.get(path)?.mode === FOLDER;
  }

  private makeFolder(path: string): void {
    if (this.isFolder(path)) return;
    this.makeFolder(parentOf(path));
    mkdirSync(`${this.job.staging}/${path}`, { recursive: this.job.hasHooks });
    this.job.inventory.addFolder(path, "none");
  }

  private addFile(item: Item, target: string, isCopied: boolean): Promise<void> {
    return this.stageItem(item, target, async () => {
      if (this.isFolder(target)) return;
      this.makeFolder(parentOf(target));
      const descriptor = openSync(item.location, "r");
      const stats = fstatSync(descriptor);
      const mode = modeOf(stats) ?? PLAIN;
      const isHugeBinary =
        stats.size > limits.textBytes && startsAsBinary(readStart(descriptor, KIB));
      const bytes =
        isCopied || isHugeBinary
          ? undefined
          : await this.contentOf(item, readStart(descriptor, stats.size));
      const copyTo = this.create(target, stats);
      const { inventory } = this.job;
      if (bytes) {
        writeAll(copyTo, bytes);
        inventory.addBytes(target, mode, bytes, "none");
      } else
        await inventory.addFile(target, { descriptor, size: stats.size, mode, copyTo }, "none");
      closeSync(descriptor);
      closeSync(copyTo);
    });
  }

  /** Git knows only whether a file is executable. A local file's other permissions are kept too. */
  private create(path: string, stats: Stats): number {
    const { staging, inventory, template, hasHooks } = this.job;
    const location = `${staging}/${path}`;
    if (hasHooks || inventory.entries.has(path)) rmSync(location, { force: true });
    const usual = defaultPermissions(modeOf(stats)) & ~this.umask;
    const descriptor = openSync(location, "wx", usual);
    const own = (stats.mode & 0o777) | 0o600;
    if (own !== usual && !template.source.checkout) fchmodSync(descriptor, own);
    return descriptor;
  }

  private async contentOf({ label }: Item, bytes: Buffer): Promise<Buffer> {
    const { renderer, context, isQuiet } = this.job;
    if (bytes.length > limits.templateBytes) {
      if (!renderer.hasTags(bytes) || textToRender(bytes, label) === undefined) return bytes;
      failOnLargeTemplate(label, `Split it, or ${COPY_INSTEAD}.`);
    }
    const text = textToRender(bytes, label);
    if (text === undefined) {
      const encoding = isQuiet ? undefined : wideEncodingWithTags(bytes);
      if (encoding) {
        warn(`${label} is ${encoding}, so its tags are not rendered`, "Save it as UTF-8.");
      }
      return bytes;
    }
    const rendered = await renderer.renderFile(text, label, context);
    const lineEnd = this.configuredLineEnd() ?? lineEndOf(bytes);
    if (lineEnd === "\n" && rendered === text) return bytes;
    return Buffer.from(lineEnd === "\n" ? rendered : rendered.replaceAll("\n", lineEnd));
  }

  private configuredLineEnd(): string | undefined {
    const value = this.job.context.cookiecutter.get("_new_lines");
    if (!value) return undefined;
    if (LINE_ENDS.includes(value)) return String(value);
    const place = this.job.template.manifest.placeOf("_new_lines");
    fail("_new_lines is not a line end", 'Use "\\n" or "\\r\\n".', place);
  }
}

export function renderProject(job: RenderJob): Promise<void> {
  return new ProjectRendering(job).renderFolder("", "");
}
