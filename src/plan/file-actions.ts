// Turns the decision about one file into changes and a note.
import { copyFileSync } from "node:fs";
import { EXECUTABLE, type FileMode, LINK, modeOf } from "../base/blobs.ts";
import { fail } from "../base/errors.ts";
import { NEW_SUFFIX } from "../base/project-paths.ts";
import { stricterSecrecy } from "../base/secrets.ts";
import { attempting } from "../base/system-errors.ts";
import type { TrackedFile } from "../record/tracked-files.ts";
import { hasPolicy } from "../staging/tree.ts";
import { withExecutable } from "./change.ts";
import type { GeneratedFile } from "./generation.ts";
import type { Action, Note, Reason } from "./plan.ts";
import type { Content, PlanBuilder } from "./plan-builder.ts";
import type { ProjectFile } from "./project-file.ts";
import { type Resolution, withProjectValues } from "./resolve-content.ts";
import { canPutAside } from "./unresolved.ts";

function permissionsOf({ stats }: ProjectFile, mode: FileMode, isPrivate: boolean): number {
  return withExecutable(stats.mode, mode === EXECUTABLE) & (isPrivate ? 0o700 : 0o777);
}

export class FileActions {
  /** The notes about this file so far. */
  readonly notes: Note[] = [];

  constructor(
    private readonly plan: PlanBuilder,
    private readonly generated: GeneratedFile,
    private readonly before: TrackedFile | undefined,
    /** Set if the spec has renamed the file. */
    private readonly oldPath: string | undefined,
  ) {}

  note(action: Action, reason?: Reason, more: Partial<Note> = {}): void {
    const { path, entry } = this.generated;
    const secrecy = stricterSecrecy(entry.secrecy, this.before?.secrecy);
    const note = { action, path, secrecy, reason, oldPath: this.oldPath, ...more };
    this.notes.push(note);
    this.plan.noteAgain(note);
  }

  create(realPath: string, action: Action): void {
    const content = this.content(undefined);
    this.plan.add(realPath, content);
    this.note(action, undefined, { contentFile: content.location });
  }

  overwrite(file: ProjectFile, action: Action): void {
    const { tracked } = this.generated;
    const content = this.content(withProjectValues(this.generated, file));
    this.plan.replace(file, content, tracked.mode, this.isPrivate);
    this.note(action, undefined, { contentFile: content.location });
  }

  /** Writes the generated file as `NAME.bootstrap-new`. */
  putAside(reason: Reason, file?: ProjectFile): void {
    const aside = this.generated.path + NEW_SUFFIX;
    const found = canPutAside(this.generated.path) ? this.plan.look(aside) : undefined;
    const content = this.content(file && withProjectValues(this.generated, file));
    // Another instance of the spec has put the same file there.
    if (found?.kind === "file" && this.plan.isWritten(found.path) && found.id === content.id)
      return;
    if (found?.kind !== "absent") {
      fail(
        `the new version of ${this.generated.path} cannot be written as ${aside}`,
        "Move that file aside, or update one spec at a time.",
      );
    }
    this.plan.add(found.path, content, this.isPrivate ? { permissions: 0o600 } : {});
    this.note("conflict", reason, { contentFile: content.location, newPaths: [aside] });
  }

  writeInPlace(file: ProjectFile, resolution: Resolution): void {
    const mode = this.mergedMode(file);
    if (resolution.kind === "aside") this.putAside(resolution.reason, file);
    else if (resolution.kind === "unchanged") this.changeMode(file, mode);
    else {
      const content = this.content(resolution.bytes);
      this.plan.replace(file, content, mode, this.isPrivate);
      const reason = resolution.kind === "conflict" ? "markers" : undefined;
      this.note(resolution.kind, reason, { contentFile: content.location });
    }
  }

  /** Writes a renamed file at its new path, with the user's edits, permissions and owner. */
  writeMoved(realPath: string, file: ProjectFile, resolution: Resolution): void {
    const { stats } = file;
    const mode = this.mergedMode(file);
    const isNew = resolution.kind !== "unchanged" && resolution.kind !== "aside";
    const content =
      isNew || !stats.isFile()
        ? this.content(isNew ? resolution.bytes : undefined)
        : this.copyOf(file);
    const permissions = permissionsOf(file, mode, this.isPrivate);
    this.plan.add(realPath, content, {
      permissions: stats.isFile() && mode !== LINK ? permissions : undefined,
      owner: { uid: stats.uid, gid: stats.gid },
    });
    const more = { contentFile: content.location };
    if (resolution.kind === "aside") this.putAside(resolution.reason, file);
    else if (resolution.kind === "conflict") this.note("conflict", "markers", more);
    else this.note("rename", undefined, more);
  }

  private content(bytes: Buffer | undefined): Content {
    const { location, entry } = this.generated;
    return bytes ? this.plan.stage(bytes) : { location, id: entry.id };
  }

  private copyOf(file: ProjectFile): Content {
    const { location } = this.plan.stage(Buffer.alloc(0));
    attempting(`read ${file.path}`, () => copyFileSync(file.location, location));
    return { location, id: file.id ?? "" };
  }

  /** The user's mode stays, unless the spec has changed its own. */
  private mergedMode({ stats }: ProjectFile): FileMode {
    const { mode } = this.generated.tracked;
    const isNew = (this.before && this.before.mode !== mode) || mode === LINK || !stats.isFile();
    return isNew ? mode : (modeOf(stats) ?? mode);
  }

  private get isPrivate(): boolean {
    return hasPolicy(this.generated.entry, "private");
  }

  private changeMode(file: ProjectFile, mode: FileMode): void {
    const { stats } = file;
    if (!stats.isFile() || mode === LINK || this.plan.isWritten(file.path)) return;
    // Git checks a private file out as readable. That alone must not make `--check` fail.
    const hasBecomePrivate = this.isPrivate && this.before?.secrecy === "none";
    const permissions = permissionsOf(file, mode, hasBecomePrivate);
    if (permissions === (stats.mode & 0o777)) return;
    this.plan.chmod(file, permissions);
    const executable = mode === EXECUTABLE ? "now-executable" : "no-longer-executable";
    this.note("update", modeOf(stats) === mode ? "now-private" : executable);
  }
}
