// Collects a plan's changes and notes. Several specs may write one path, so it also shows the
// project as the changes so far would leave it.
import { lstatSync, writeFileSync } from "node:fs";
import { blobId, type FileMode } from "../base/blobs.ts";
import { parentOf } from "../base/project-paths.ts";
import { attempting } from "../base/system-errors.ts";
import { scratchFolder } from "../process/scratch.ts";
import { type Change, replacement, stampOf } from "./change.ts";
import type { DestinationView, Found } from "./destination-view.ts";
import type { Note, Plan } from "./plan.ts";
import { ProjectFile } from "./project-file.ts";

/** Content in a temporary folder. */
export interface Content {
  readonly location: string;
  readonly id: string;
}

type Addition = Pick<Extract<Change, { kind: "add" }>, "permissions" | "owner">;

export class PlanBuilder implements Plan {
  readonly changes: Change[] = [];
  readonly notes: Note[] = [];
  /** By real path: the index of the change that writes it. */
  private readonly written = new Map<string, number>();
  private readonly noted = new Map<string, number>();
  private readonly addedFolders = new Set<string>();
  private scratch: string | undefined;
  private scratchFiles = 0;

  constructor(readonly view: DestinationView) {}

  /** Like the view's `look`, but it sees the planned changes. */
  look(path: string): Found {
    const found = this.view.look(path);
    const change = this.changes[this.written.get(found.path) ?? -1];
    if (change?.kind === "make-folder") return { kind: "folder", path: found.path };
    if (!change || !("from" in change)) return found;
    return new ProjectFile(found.path, change.from, lstatSync(change.from));
  }

  isWritten(realPath: string): boolean {
    return this.written.has(realPath);
  }

  /** The id of the content that the plan writes at this path, if it writes the file by itself. */
  plannedId(realPath: string): string | undefined {
    const change = this.changes[this.written.get(realPath) ?? -1];
    return change && "id" in change ? change.id : undefined;
  }

  /** Such a file is written with its folder, so `look` and `plannedId` do not see it. */
  isInAddedFolder(path: string): boolean {
    const parent = parentOf(path);
    return parent !== "" && (this.addedFolders.has(parent) || this.isInAddedFolder(parent));
  }

  stage(bytes: Buffer): Content {
    this.scratch ??= scratchFolder("merged");
    const location = `${this.scratch}/${this.scratchFiles++}`;
    attempting("stage a merged file", () => writeFileSync(location, bytes));
    return { location, id: blobId(bytes) };
  }

  note(note: Note): void {
    this.noted.set(note.path, this.notes.push(note) - 1);
  }

  /** For a further change to a path: an earlier note keeps its action, and gets the final content. */
  noteAgain(note: Note): void {
    const index = this.noted.get(note.path) ?? -1;
    const earlier = this.notes[index];
    if (!earlier?.contentFile || earlier.newPaths) this.note(note);
    else if (note.action === "conflict") this.notes[index] = { ...earlier, ...note };
    else {
      const secrecy = earlier.secrecy === "none" ? note.secrecy : earlier.secrecy;
      this.notes[index] = { ...earlier, contentFile: note.contentFile, secrecy };
    }
  }

  /** Plans the folder and its parents, where they are absent. Returns whether it was absent. */
  makeFolder(folder: string): boolean {
    const found = this.view.lookForFolder(folder);
    if (found.kind !== "absent" || this.written.has(found.path)) return false;
    this.makeFolder(parentOf(folder));
    this.write({ kind: "make-folder", path: found.path });
    return true;
  }

  add(realPath: string, { location, id }: Content, addition: Addition = {}): void {
    this.makeFolder(parentOf(realPath));
    this.write({ kind: "add", path: realPath, from: location, id, ...addition });
  }

  /** A new folder is moved in whole. The caller may fill `contents` afterwards. */
  addFolder(path: string, from: string, contents: [path: string, id: string][]): void {
    const realPath = this.view.lookForFolder(path).path;
    this.changes.push({ kind: "add-folder", path: realPath, from, contents });
    this.addedFolders.add(path);
  }

  /** `file` comes from `look`. Its permissions are kept, except for the executable bit. */
  replace(file: ProjectFile, { location, id }: Content, mode: FileMode, isPrivate = false): void {
    const index = this.written.get(file.path) ?? this.changes.length;
    const earlier = this.changes[index];
    const isRewrite = earlier?.kind === "add" || earlier?.kind === "replace";
    const change = isRewrite
      ? {
          ...earlier,
          from: location,
          id,
          permissions: earlier.permissions ?? file.stats.mode & 0o777,
        }
      : replacement(file, location, { id, mode });
    const { permissions } = change;
    const restricts = isPrivate && permissions !== undefined;
    this.changes[index] = restricts ? { ...change, permissions: permissions & 0o700 } : change;
    this.written.set(file.path, index);
  }

  chmod({ path, stats }: ProjectFile, permissions: number): void {
    this.write({ kind: "chmod", path, stamp: stampOf(stats), before: stats.mode, permissions });
  }

  remove({ path, stats }: ProjectFile): void {
    this.changes.push({ kind: "remove", path, stamp: stampOf(stats) });
    this.view.assumeRemoved(path);
  }

  private write(change: Change): void {
    this.written.set(change.path, this.changes.push(change) - 1);
  }
}
