// Step one of a staged run: `template/` into the staging directory.

import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { EXECUTABLE, type FileMode, FOLDER, modeOf, PLAIN } from "../base/blobs.ts";
import { fail } from "../base/errors.ts";
import { quoted } from "../base/format.ts";
import { childOf, forbiddenPathReason, parentOf } from "../base/project-paths.ts";
import type { Secrecy } from "../base/secrets.ts";
import { attempting, failFrom } from "../base/system-errors.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import { labelIn, type SpecSource } from "../source/source.ts";
import type { Rendering, TemplateEngine } from "../template/engine.ts";
import type { Scope } from "../template/scope.ts";
import { readTemplate, TEMPLATE_SUFFIX } from "../template/template-file.ts";
import type { Inventory } from "./inventory.ts";
import { type TemplateItem, templateItems } from "./template-folder.ts";

/** Where an item lands in the staging directory. */
interface Target {
  readonly path: string;
  readonly secrecy: Secrecy;
}

/** The umask takes its share of these. The spec's own bits are not copied: it may be read-only. */
const permissions = (mode: FileMode): number => (mode === EXECUTABLE ? 0o777 : 0o666);

export class TemplateRendering {
  /** Which item of the template made each path. */
  private readonly makers = new Map<string, string>();

  constructor(
    private readonly source: SpecSource,
    private readonly engine: TemplateEngine,
    private readonly scope: Scope,
    private readonly staging: string,
    private readonly inventory: Inventory,
  ) {}

  async run(): Promise<void> {
    await this.renderFolder("template", { path: "", secrecy: "none" });
    this.inventory.refuseEscapingLinks((path) => this.label(this.makers.get(path) ?? path));
  }

  private label(path: string): string {
    return labelIn(this.source, path);
  }

  private render(text: string, item: TemplateItem, file?: string): Promise<Rendering> {
    const place = () => ({ file: this.label(item.path) });
    return this.engine.render(file ? { text, place, file } : { text, place }, this.scope);
  }

  private async renderFolder(folder: string, into: Target): Promise<void> {
    for (const item of templateItems(this.source, folder)) {
      if (shouldYield()) await yieldToEventLoop();
      const target = await this.targetOf(item, into);
      if (!target) continue;
      try {
        this.claim(target, item, item.kind === "folder");
        if (item.kind === "folder") await this.renderFolder(item.path, target);
        else if (item.kind === "copy") await this.copyFile(item, target);
        else if (item.kind === "template") await this.renderFile(item, target);
        else await this.renderLink(item, target);
      } catch (error) {
        failFrom(error, `stage ${this.label(item.path)} as ${quoted(target.path)}`);
      }
    }
  }

  /** An answer may bring slashes into a name, as a Java package does, and so make folders. */
  private async targetOf(item: TemplateItem, into: Target): Promise<Target | undefined> {
    const { text: name, reads } = await this.render(item.name, item);
    if (name === "" || (name !== item.name && name.trim() === "")) return undefined;
    const isSecret = this.scope.anySecret(reads);
    const parts = name.split("/").filter((part, index) => part !== "." && (part !== "" || !index));
    if (parts.length === 0 && item.kind === "folder") return into;
    const path = childOf(into.path, parts.join("/"));
    const reason = forbiddenPathReason(path);
    if (reason) {
      const hint = "Rename it, or change the answer that went into the name.";
      const message = `the name comes out as ${quoted(childOf(into.path, name))}, which ${reason}`;
      fail(message, hint, { file: this.label(item.path) });
    }
    return { path, secrecy: isSecret ? "name" : into.secrecy };
  }

  /** Folders of one name are merged; anything else may be made only once. */
  private claim({ path, secrecy }: Target, item: TemplateItem, isFolder: boolean): void {
    if (path === "") return;
    const maker = this.makers.get(path);
    if (maker !== undefined) {
      if (isFolder && this.inventory.entries.get(path)?.mode === FOLDER) return;
      const message = `${this.label(maker)} and ${this.label(item.path)} both make ${quoted(path)}`;
      fail(message, "Rename one, or put it under a condition.");
    }
    this.claim({ path: parentOf(path), secrecy }, item, true);
    this.makers.set(path, item.path);
    if (!isFolder) return;
    mkdirSync(`${this.staging}/${path}`);
    this.inventory.addFolder(path, secrecy);
  }

  private secrecyOf({ secrecy }: Target, { reads }: Rendering): Secrecy {
    return secrecy === "none" && this.scope.anySecret(reads) ? "content" : secrecy;
  }

  private async copyFile(item: TemplateItem, { path, secrecy }: Target): Promise<void> {
    const descriptor = attempting(`read ${this.label(item.path)}`, () =>
      openSync(item.location, "r"),
    );
    const stats = fstatSync(descriptor);
    const mode = modeOf(stats) ?? PLAIN;
    const copyTo = openSync(`${this.staging}/${path}`, "wx", permissions(mode));
    await this.inventory.addFile(path, { descriptor, size: stats.size, mode, copyTo }, secrecy);
    closeSync(descriptor);
    closeSync(copyTo);
  }

  private async renderFile(item: TemplateItem, target: Target): Promise<void> {
    const template = readTemplate(item.location, this.label(item.path));
    const rendering = await this.render(template, item, item.location);
    const mode = modeOf(statSync(item.location)) ?? PLAIN;
    const bytes = Buffer.from(rendering.text);
    writeFileSync(`${this.staging}/${target.path}`, bytes, { flag: "wx", mode: permissions(mode) });
    this.inventory.addBytes(target.path, mode, bytes, this.secrecyOf(target, rendering));
  }

  /** The link's target is renamed as the file that it points to is. */
  private async renderLink(item: TemplateItem, target: Target): Promise<void> {
    const written = readlinkSync(item.location);
    const plain = written.endsWith(TEMPLATE_SUFFIX)
      ? written.slice(0, -TEMPLATE_SUFFIX.length)
      : written;
    const rendering = await this.render(plain, item);
    symlinkSync(rendering.text, `${this.staging}/${target.path}`);
    this.inventory.addLink(target.path, rendering.text, this.secrecyOf(target, rendering));
  }
}
