// What an update does with one generated file. docs/guides/updating.md has the table.
import { modeOf } from "../base/blobs.ts";
import { Failure, fail, failOnConcurrentChange } from "../base/errors.ts";
import { displayPath } from "../base/files.ts";
import { stricterSecrecy } from "../base/secrets.ts";
import { textAt } from "../base/text-files.ts";
import type { TrackedFile } from "../record/tracked-files.ts";
import { hasPolicy } from "../staging/tree.ts";
import type { Found } from "./destination-view.ts";
import { FileActions } from "./file-actions.ts";
import { contentId, type GeneratedFile } from "./generation.ts";
import type { Note } from "./plan.ts";
import type { PlanBuilder } from "./plan-builder.ts";
import type { ProjectFile } from "./project-file.ts";
import type { Move } from "./removals.ts";
import {
  isCurrent,
  type MergeTools,
  mergeTexts,
  resolveAddition,
  resolveContent,
  trackedAfter,
} from "./resolve-content.ts";

export interface FileContext extends MergeTools {
  readonly plan: PlanBuilder;
  /** By id: the versions of `edit` files that runners were given. */
  readonly editInputs: ReadonlyMap<string, string>;
  /** Whether the earlier generation had a folder at this path. */
  wasFolder(path: string): boolean;
}

/** Whether the spec generates what it did last time, so that the project need not be looked at. */
export function isUnchanged({ tracked, entry }: GeneratedFile, before: TrackedFile): boolean {
  const hasBecomePrivate = before.secrecy === "none" && hasPolicy(entry, "private");
  return (
    contentId(before) === contentId(tracked) && before.mode === tracked.mode && !hasBecomePrivate
  );
}

export class FileUpdate {
  private readonly actions: FileActions;

  constructor(
    private readonly context: FileContext,
    private readonly generated: GeneratedFile,
    private readonly before: TrackedFile | undefined,
    private readonly move?: Move | undefined,
  ) {
    this.actions = new FileActions(context.plan, generated, before, move?.path);
  }

  get notes(): readonly Note[] {
    return this.actions.notes;
  }

  /** Returns the file's new entry in the record, or undefined if it is not tracked. */
  plan(): TrackedFile | undefined {
    const { generated, before, move } = this;
    const { tracked, path } = generated;
    if (before && tracked.policy === "once") {
      const secrecy = stricterSecrecy(before.secrecy, tracked.secrecy);
      return { ...(before.policy === "edit" ? tracked : before), policy: "once", secrecy };
    }
    if (before && !move && !before.skipped && isUnchanged(generated, before)) {
      return {
        ...before,
        policy: tracked.policy,
        random: tracked.random,
        secrecy: tracked.secrecy,
      };
    }
    const found = this.context.plan.look(path);
    if (before && move?.file && found.kind === "absent") {
      const resolution = resolveContent(generated, before, move.file, this.context);
      this.actions.writeMoved(found.path, move.file, resolution);
      return trackedAfter(generated, before, move.file, resolution);
    }
    if (found.kind === "file") return this.planOverFile(found);
    if (found.kind === "folder") return this.planOverFolder();
    if (before) return this.keepDeleted(before, found);
    if (found.kind === "absent") {
      this.actions.create(found.path, "create");
      return tracked;
    }
    // A file of the user's that stands for a generated folder counts as deleting that folder.
    const isDeleted = this.context.wasFolder(found.path);
    this.actions.note(isDeleted ? "keep" : "conflict", "blocked");
    return isDeleted ? tracked : undefined;
  }

  /** `--restore`: writes the spec's version, whatever the user did. */
  restore(): TrackedFile | undefined {
    const { generated, before, actions, context } = this;
    const { tracked, path, entry } = generated;
    const found = context.plan.look(path);
    if (found.kind === "blocked") throw new Failure([found.problem]);
    if (found.kind === "folder") {
      const shown = displayPath(context.plan.view.location(found.path));
      fail(`${shown} is a folder, so the file cannot be restored`, "Move it aside and run again.");
    }
    if (found.kind === "absent") {
      actions.create(found.path, "restore");
      return tracked;
    }
    if (tracked.policy === "edit" && entry.editedFrom) return this.planEdit(found);
    const existed = !before || before.existed || before.skipped;
    const addition = tracked.policy === "merge" && resolveAddition(generated, found, undefined);
    if (addition && addition.kind !== "aside") actions.writeInPlace(found, addition);
    else if (!isCurrent(generated, found) || modeOf(found.stats) !== tracked.mode) {
      actions.overwrite(found, "restore");
    }
    return before && isUnchanged(generated, before)
      ? { ...before, existed, skipped: false }
      : { ...tracked, existed };
  }

  private keepDeleted(before: TrackedFile, found: Found): TrackedFile {
    const { tracked, masked } = this.generated;
    // Without the earlier ids of an edit or random file, nothing shows that the spec changed it.
    const isComparable = tracked.policy !== "edit" && (!masked || before.stable !== undefined);
    if (!isComparable && !this.move) return { ...before, policy: tracked.policy };
    if (this.move || !isUnchanged(this.generated, before)) {
      this.actions.note("keep", found.kind === "blocked" ? "blocked" : "deleted");
    }
    return { ...tracked, existed: before.existed, skipped: before.skipped };
  }

  private planOverFolder(): TrackedFile {
    const { generated, before } = this;
    const { tracked } = generated;
    const isQuiet =
      tracked.policy === "once" ||
      (before && (tracked.policy === "edit" || isUnchanged(generated, before)));
    if (!isQuiet) this.actions.putAside("folder");
    return { ...tracked, existed: before?.existed, skipped: !before || before.skipped };
  }

  private planOverFile(file: ProjectFile): TrackedFile | undefined {
    const { generated, actions, context } = this;
    const { tracked, entry } = generated;
    const before = this.entryFor(file);
    if (!before?.skipped && entry.editedFrom) return this.planEdit(file);
    if (!before?.skipped && tracked.policy === "merge") {
      const resolution = resolveAddition(generated, file, before && context.bases.find(before));
      actions.writeInPlace(file, resolution);
      return before
        ? trackedAfter(generated, before, file, resolution)
        : { ...tracked, existed: true };
    }
    if (!before?.skipped && context.plan.isWritten(file.path)) {
      const isSame = isCurrent(generated, file);
      if (!isSame) actions.putAside("two-specs");
      return { ...tracked, existed: before?.existed, skipped: !before && !isSame };
    }
    if (before && !before.skipped && before.policy !== "edit") {
      const resolution = resolveContent(generated, before, file, context);
      actions.writeInPlace(file, resolution);
      return trackedAfter(generated, before, file, resolution);
    }
    if (isCurrent(generated, file)) return { ...tracked, existed: true };
    if (tracked.policy === "once") actions.note("skip", "once");
    else if (before && (tracked.policy === "edit" || this.isSameAsSkipped(before))) {
      return { ...before, secrecy: tracked.secrecy };
    } else actions.putAside("different-file", file);
    return { ...tracked, skipped: true };
  }

  /** A skipped file is tracked once the user has made it equal to what the spec generated. */
  private entryFor(file: ProjectFile): TrackedFile | undefined {
    const { before } = this;
    const isTakenOver =
      before?.skipped && !this.context.plan.isWritten(file.path) && file.matches(before);
    return isTakenOver ? { ...before, existed: true, skipped: false } : before;
  }

  /** Where there is no id to compare, the user is not asked about a file of their own again. */
  private isSameAsSkipped(before: TrackedFile): boolean {
    const { masked, tracked } = this.generated;
    if (!before.skipped) return false;
    const isComparable = before.id !== undefined && (!masked || before.stable !== undefined);
    return !isComparable || contentId(before) === contentId(tracked);
  }

  /** If another spec has changed the file since the runner was given it, the changes are merged. */
  private planEdit(file: ProjectFile): TrackedFile | undefined {
    const { generated, before, actions, context } = this;
    const { path, entry, tracked, location } = generated;
    if (entry.editedFrom === entry.id) return before && { ...tracked, existed: before.existed };
    if (file.id === entry.editedFrom) actions.writeInPlace(file, { kind: "update" });
    else {
      const onDisk = context.plan.view.look(path);
      const input =
        onDisk.kind === "file" && onDisk.id === entry.editedFrom
          ? onDisk.location
          : context.editInputs.get(entry.editedFrom ?? "");
      if (input === undefined)
        failOnConcurrentChange(displayPath(context.plan.view.location(path)));
      const { git } = context;
      actions.writeInPlace(file, mergeTexts({ path, file, git }, textAt(input), textAt(location)));
    }
    return { ...tracked, existed: before ? before.existed : true };
  }
}
