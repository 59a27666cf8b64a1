// Writes generated files into a staging directory, and refuses paths that collide.

import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  symlinkSync,
  unlinkSync,
} from "node:fs";
import { defaultPermissions, type FileMode, FOLDER, LINK, modeOf, PLAIN } from "../base/blobs.ts";
import { readStart, writeAll } from "../base/descriptors.ts";
import { fail } from "../base/errors.ts";
import { quoted } from "../base/format.ts";
import { foldedPath, parentOf } from "../base/project-paths.ts";
import { maskedPath, type Secrecy } from "../base/secrets.ts";
import { attempting, errorCode, failFrom } from "../base/system-errors.ts";
import type { Inventory } from "./inventory.ts";
import type { Entry } from "./tree.ts";
import { WriteQueue } from "./write-queue.ts";

/** Where something is written in the staging directory. */
export interface Target {
  readonly path: string;
  readonly secrecy: Secrecy;
  /** The template file that makes it, as messages show it. */
  readonly maker: string;
}

const shown = ({ path, secrecy }: Target): string => quoted(maskedPath(path, secrecy));

export class TreeWriter {
  private readonly targets = new Map<string, Target>();
  /** The files of earlier layers that the current one has not replaced yet. */
  private replaceable = new Set<string>();
  private readonly queue = new WriteQueue<Target>(({ item, error }) =>
    this.failToCreate(error, item),
  );

  /** `isMerged` says which files are combined with an earlier layer's instead of replacing it. */
  constructor(
    private readonly directory: string,
    private readonly inventory: Inventory,
    private readonly isMerged: (path: string) => boolean = () => false,
  ) {}

  /** A file that `write` makes may replace one of an earlier layer. All are on disk afterwards. */
  async writeLayer(write: () => Promise<void>): Promise<void> {
    this.replaceable = new Set(this.targets.keys());
    try {
      await write();
      await this.queue.finish();
    } finally {
      await this.queue.abandon();
    }
  }

  /** Folders of one name are merged. */
  addFolder(target: Target): void {
    const { path, secrecy } = target;
    if (path === "" || this.inventory.entries.get(path)?.mode === FOLDER) return;
    this.refuseTaken(target);
    this.create(target, (location) => mkdirSync(location));
    this.inventory.addFolder(path, secrecy);
  }

  async copyFile(target: Target, from: string): Promise<void> {
    const read = <T>(action: () => T): T => attempting(`read ${target.maker}`, action);
    const descriptor = read(() => openSync(from, "r"));
    const stats = fstatSync(descriptor);
    const mode = modeOf(stats) ?? PLAIN;
    if (this.mergesWith(target) || WriteQueue.suits(stats.size, this.targets.size)) {
      const bytes = read(() => readStart(descriptor, stats.size));
      closeSync(descriptor);
      if (bytes.length < stats.size)
        fail(`${target.maker} shrank while it was being read`, "Run again.");
      return this.writeFile(target, bytes, mode);
    }
    const copyTo = this.createFile(target, mode);
    const file = { descriptor, size: stats.size, mode, copyTo };
    try {
      await this.inventory.addFile(target.path, file, target.secrecy);
    } catch (error) {
      this.failToStage(error, target);
    }
    closeSync(descriptor);
    closeSync(copyTo);
  }

  async writeFile(target: Target, content: Buffer, mode: FileMode): Promise<void> {
    const earlier = this.mergesWith(target);
    const bytes = earlier ? await this.combined(target, content) : content;
    const secrecy = earlier && target.secrecy === "none" ? earlier.secrecy : target.secrecy;
    if (WriteQueue.suits(bytes.length, this.targets.size)) {
      this.makeRoom(target);
      await this.create(target, (location) =>
        this.queue.add(target, location, bytes, defaultPermissions(mode)),
      );
    } else {
      const descriptor = this.createFile(target, mode);
      try {
        writeAll(descriptor, bytes);
      } catch (error) {
        this.failToStage(error, target);
      }
      closeSync(descriptor);
    }
    this.inventory.addBytes(target.path, mode, bytes, secrecy);
  }

  addLink(target: Target, pointsTo: string): void {
    this.makeRoom(target);
    this.create(target, (location) => symlinkSync(pointsTo, location));
    this.inventory.addLink(target.path, pointsTo, target.secrecy);
  }

  refuseEscapingLinks(): void {
    this.inventory.refuseEscapingLinks((path) => this.targets.get(path)?.maker ?? path);
  }

  private mergesWith({ path }: Target): Entry | undefined {
    const entry = this.replaceable.has(path) ? this.inventory.entries.get(path) : undefined;
    const isFile = entry !== undefined && entry.mode !== FOLDER && entry.mode !== LINK;
    return isFile && this.isMerged(path) ? entry : undefined;
  }

  private async combined(target: Target, later: Buffer): Promise<Buffer> {
    const { combineLayers } = await import("./combine-layers.ts");
    const earlier = readFileSync(`${this.directory}/${target.path}`);
    return (
      combineLayers(earlier, later, /\.json$/i.test(target.path)) ??
      fail(
        `${this.targets.get(target.path)?.maker} and ${target.maker} cannot be combined into ${shown(target)}`,
        'The policy "merge" needs text files, and for .json two valid documents of the same type.',
      )
    );
  }

  /** The spec's own permissions are not copied, because it may be read-only. */
  private createFile(target: Target, mode: FileMode): number {
    this.makeRoom(target);
    return this.create(target, (location) => openSync(location, "wx", defaultPermissions(mode)));
  }

  private makeRoom(target: Target): void {
    const { path } = target;
    if (this.replaceable.delete(path) && this.inventory.entries.get(path)?.mode !== FOLDER) {
      unlinkSync(`${this.directory}/${path}`);
    } else this.refuseTaken(target);
  }

  private refuseTaken(target: Target): void {
    const other = this.targets.get(target.path);
    if (!other) return;
    const path = shown(other.secrecy === "name" ? other : target);
    if (other.maker === target.maker) {
      const hint = "Use the item in the name, and give each item only once.";
      fail(`${target.maker} makes ${path} more than once`, hint);
    }
    const hint = "Rename one, or put it under a condition.";
    fail(`${other.maker} and ${target.maker} both make ${path}`, hint);
  }

  private create<T>(target: Target, action: (location: string) => T): T {
    const parent = parentOf(target.path);
    if (parent !== "" && this.inventory.entries.get(parent)?.mode !== FOLDER) {
      const secrecy = target.secrecy === "name" ? "name" : "none";
      this.addFolder({ path: parent, secrecy, maker: target.maker });
    }
    try {
      const result = action(`${this.directory}/${target.path}`);
      this.targets.set(target.path, target);
      return result;
    } catch (error) {
      return this.failToCreate(error, target);
    }
  }

  private failToCreate(error: unknown, target: Target): never {
    if (errorCode(error) === "EEXIST") this.refuseSimilarName(target);
    this.failToStage(error, target);
  }

  /** The staging directory is on a file system that ignores case or Unicode normalisation. */
  private refuseSimilarName(target: Target): void {
    const name = foldedPath(target.path);
    const other = this.targets
      .values()
      .find((one) => one !== target && foldedPath(one.path) === name);
    if (!other) return;
    const secrecy = [other.secrecy, target.secrecy].includes("name") ? "name" : "none";
    const both = [other, target].map((one) => `${shown({ ...one, secrecy })} from ${one.maker}`);
    fail(
      `${both.join(" and ")} are the same name in the temporary folder, which ignores case`,
      "Rename one, or set TMPDIR to a folder on a case-sensitive file system.",
    );
  }

  private failToStage(error: unknown, target: Target): never {
    failFrom(error, `stage ${target.maker} as ${shown(target)}`);
  }
}
