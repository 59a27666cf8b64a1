// Plans the reverse of a run from the history, last step first, given what is in the destination now.

import type { Stats } from "node:fs";
import { blobId, blobIdAt } from "../base/blobs.ts";
import { displayPath } from "../base/files.ts";
import { parentOf, RECORD_NAME, unsafePathReason } from "../base/project-paths.ts";
import { MASK, type Secrecy } from "../base/secrets.ts";
import { failFrom } from "../base/system-errors.ts";
import { textAt } from "../base/text-files.ts";
import { type Change, stampOf } from "../plan/change.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import { scratchFolder } from "../process/scratch.ts";
import { BaseReader } from "../record/base-store.ts";
import { extractOldFile, type OldFile, type Step, type StoredRun } from "./history-file.ts";
import { secrecyLookup } from "./secret-paths.ts";
import { isOnDisk, UndoView } from "./undo-view.ts";

/** These are part of `--json`, so their spelling is fixed. */
export type UndoReason = "edited" | "created" | "deleted" | "blocked" | "not-empty" | "mode";

/** What the user is told about one path. A folder's path ends in a slash. */
export interface UndoNote {
  /** One "conflict" stops the whole undo. */
  readonly action: "restore" | "remove" | "keep" | "conflict";
  readonly path: string;
  readonly reason?: UndoReason | undefined;
  /** The file that holds the old content, for diffs. */
  readonly contentFile?: string | undefined;
  readonly secrecy: Secrecy;
}

export interface UndoPlan {
  readonly changes: Change[];
  readonly notes: UndoNote[];
}

type StepOf<Kind> = Extract<Step, { kind: Kind }>;

const withLf = (bytes: Buffer): string => bytes.toString("latin1").replaceAll("\r\n", "\n");

class UndoPlanner {
  readonly plan: UndoPlan = { changes: [], notes: [] };
  readonly secrecyOf: (path: string) => Secrecy;
  private readonly bases = new BaseReader();
  /** Folders that this run created, and that hold files which it did not. */
  private readonly kept = new Set<string>();
  /** Folders that a note about something in them already accounts for. */
  private readonly mentioned = new Set<string>();
  private scratch: string | undefined;

  constructor(
    private readonly view: UndoView,
    private readonly historyFile: string,
    run: StoredRun,
  ) {
    this.secrecyOf = secrecyLookup(run.secrets);
  }

  async reverse(step: Step): Promise<void> {
    if (step.kind === "add") this.removeFile(step.path, step.id);
    else if (step.kind === "add-folder") this.removeFolder(step.path);
    else if (step.kind === "chmod") this.restoreMode(step);
    else if (step.kind === "remove-folder") this.restoreFolder(step);
    else await this.restoreFile(step);
  }

  private note(action: UndoNote["action"], path: string, more: Partial<UndoNote> = {}): void {
    this.plan.notes.push({ action, path, secrecy: this.secrecyOf(path), ...more });
    this.mentioned.add(parentOf(path));
  }

  private conflict(path: string, reason: UndoReason): void {
    this.note("conflict", path, { reason });
  }

  /** Whether the file has the content `id`, apart from line ends, which git may have converted. */
  private hasContent(path: string, stats: Stats, id: string): boolean {
    const location = this.view.location(path);
    if (blobIdAt(location, stats) === id) return true;
    const bytes = textAt(location);
    if (!bytes) return false;
    const text = withLf(bytes);
    const forms = [text, text.replaceAll("\n", "\r\n")];
    if (forms.some((form) => blobId(Buffer.from(form, "latin1")) === id)) return true;
    // Mixed line ends cannot be worked out from the converted file.
    const generated = this.bases.find(id);
    return generated !== undefined && withLf(generated) === text;
  }

  private removeFile(path: string, id: string): void {
    const present = this.view.look(path);
    if (present === "blocked") this.conflict(path, "blocked");
    if (!isOnDisk(present)) return;
    if (this.hasContent(path, present, id)) {
      this.plan.changes.push({ kind: "remove", path, stamp: stampOf(present) });
      this.view.assumeRemoved(path, present);
      this.note("remove", path);
    } else this.conflict(path, "edited");
  }

  private removeFolder(path: string): void {
    const present = this.view.look(path);
    if (!isOnDisk(present) || !present.isDirectory()) return;
    const remaining = this.view.remainingIn(path);
    if (remaining.length === 0) {
      this.plan.changes.push({ kind: "remove-folder", path, before: present.mode });
      this.view.assumeRemoved(path, present);
      if (!this.mentioned.has(path)) this.note("remove", path, { path: `${path}/` });
      this.mentioned.add(parentOf(path));
      return;
    }
    this.kept.add(path);
    if (remaining.every((name) => this.kept.has(`${path}/${name}`))) return;
    this.note("keep", path, { path: `${path}/`, reason: "not-empty" });
  }

  private restoreMode({ path, before, permissions }: StepOf<"chmod">): void {
    const present = this.view.look(path);
    if (!isOnDisk(present) || !present.isFile() || (present.mode ^ permissions) & 0o100) return;
    const modes = { before: present.mode, permissions: before & 0o7777 };
    this.plan.changes.push({ kind: "chmod", path, stamp: stampOf(present), ...modes });
    this.note("restore", path, { reason: "mode" });
  }

  private makeParentsOf(path: string): void {
    const parent = parentOf(path);
    if (parent === "" || this.view.look(parent) !== "absent") return;
    this.makeParentsOf(parent);
    this.plan.changes.push({ kind: "make-folder", path: parent });
    this.view.assumeFolder(parent);
  }

  private restoreFolder({ path, before, owner }: StepOf<"remove-folder">): void {
    const present = this.view.look(path);
    if (present === "absent") {
      this.makeParentsOf(path);
      this.plan.changes.push({ kind: "make-folder", path, permissions: before & 0o7777, owner });
      this.view.assumeFolder(path);
      this.note("restore", path, { path: `${path}/` });
    } else if (present === "blocked") this.conflict(path, "blocked");
    else if (isOnDisk(present) && !present.isDirectory()) this.conflict(path, "created");
  }

  private async restoreFile(step: StepOf<"replace" | "remove">): Promise<void> {
    const { path, old } = step;
    const present = this.view.look(path);
    if (present === "absent") {
      // Without its record the folder may not be the same project any more.
      if (path === RECORD_NAME && step.kind === "replace") return this.conflict(path, "deleted");
      this.makeParentsOf(path);
      this.plan.changes.push({ kind: "add", ...(await this.restored(path, old)) });
    } else if (!isOnDisk(present)) this.conflict(path, "blocked");
    else if (step.kind === "replace" && this.isUnchangedSinceRun(step, present)) {
      const stamp = stampOf(present);
      this.plan.changes.push({ kind: "replace", stamp, ...(await this.restored(path, old)) });
    } else if (!this.hasContent(path, present, old.id)) {
      this.conflict(path, step.kind === "replace" ? "edited" : "created");
    }
  }

  /** A checkout resets permissions, all but the executable bit. */
  private isUnchangedSinceRun(
    { path, id, permissions }: StepOf<"replace">,
    present: Stats,
  ): boolean {
    const hasSameMode = permissions === undefined || !((present.mode ^ permissions) & 0o100);
    return hasSameMode && this.hasContent(path, present, id);
  }

  private async restored(
    path: string,
    old: OldFile,
  ): Promise<Omit<Extract<Change, { kind: "replace" }>, "kind" | "stamp">> {
    this.scratch ??= scratchFolder("undo");
    const from = `${this.scratch}/${this.plan.changes.length}`;
    await extractOldFile(this.historyFile, old, from);
    this.note("restore", path, { contentFile: from });
    const permissions = old.isLink ? undefined : old.permissions;
    return { path, from, id: old.id, permissions, owner: old.owner };
  }
}

/** One step for each file and folder, parents first. */
function flattened(step: Step): Step[] {
  if (step.kind !== "add-folder") return [step];
  const inner = step.contents.map(([name, id]): Step => {
    const path = `${step.path}/${name}`;
    return id === "" ? { kind: "add-folder", path, contents: [] } : { kind: "add", path, id };
  });
  return [step, ...inner];
}

export async function planUndo(
  run: StoredRun,
  historyFile: string,
  destination: string,
): Promise<UndoPlan> {
  const view = new UndoView(destination);
  const planner = new UndoPlanner(view, historyFile, run);
  for (const step of run.steps.flatMap(flattened).reverse()) {
    if (shouldYield()) await yieldToEventLoop();
    try {
      // A repository that a generator made has the user's commits by now.
      if (!unsafePathReason(step.path)) await planner.reverse(step);
    } catch (error) {
      const isSecret = planner.secrecyOf(step.path) === "name";
      failFrom(error, `undo ${isSecret ? MASK : displayPath(view.location(step.path))}`);
    }
  }
  return planner.plan;
}
