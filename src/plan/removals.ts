// The first part of an update: removes the files that were dropped or renamed, and emptied folders.
import { lstatSync, readdirSync } from "node:fs";
import { modeOf } from "../base/blobs.ts";
import { ancestorsOf, childOf } from "../base/project-paths.ts";
import { type Secrecy, stricterSecrecy } from "../base/secrets.ts";
import { foldName } from "../base/spelling.ts";
import { textAt } from "../base/text-files.ts";
import { fingerprint, similarity } from "../merge/similarity.ts";
import type { DestinationView } from "./destination-view.ts";
import type { GeneratedFile } from "./generation.ts";
import { type DroppedFile, mayRemove, type PathChanges } from "./path-changes.ts";
import type { Reason } from "./plan.ts";
import { PlanBuilder } from "./plan-builder.ts";
import type { ProjectFile } from "./project-file.ts";
import { folderMoves, MIN_SIMILARITY, type Renames } from "./renames.ts";
import type { SpecUpdate } from "./spec-update.ts";
import { generatesFolder } from "./spec-update.ts";

/** A file's tracking goes to a new path. With `file`, so does its content. */
export type Move = DroppedFile;

export interface RemovalPlan {
  readonly plan: PlanBuilder;
  /** By new path. */
  readonly moves: ReadonlyMap<string, Move>;
}

function resembles(file: ProjectFile, { location }: GeneratedFile): boolean {
  const text = textAt(location);
  return (
    !!file.text && !!text && similarity(fingerprint(file.text), fingerprint(text)) >= MIN_SIMILARITY
  );
}

/** Returns undefined if the dropped file has to stay where it is. */
function moveOf(
  dropped: DroppedFile,
  target: GeneratedFile,
  mustStay: boolean,
  view: DestinationView,
): Move | undefined {
  const { path, before, file } = dropped;
  const found = view.look(target.path);
  const isMovable = !mustStay && !before.skipped && !before.policy && !target.tracked.policy;
  if (file && found.kind === "file" && found.path === file.path) {
    // Both names lead to one file: the disk folds them, or a folder is a symlink.
    const isRespelled = isMovable && foldName(path) === foldName(target.path);
    return { ...dropped, file: isRespelled ? file : undefined };
  }
  if (!isMovable) return undefined;
  if (file) return file.stats.isFile() || file.equals(before) ? dropped : undefined;
  if (found.kind !== "file" || found.matches(before)) return dropped;
  // The user may have made the same move already, or this may be a file of their own.
  return resembles(found, target)
    ? { ...dropped, before: { ...before, existed: true } }
    : undefined;
}

function keepReason({ before }: DroppedFile, file: ProjectFile): Reason | undefined {
  if (before.policy === "once") return "once";
  if (!mayRemove(before)) return "existed";
  return file.matches(before) && modeOf(file.stats) === before.mode ? undefined : "edited";
}

class RemovalPlanner {
  readonly plan: PlanBuilder;
  /** The folders that may have become empty. */
  private readonly folders = new Set<string>();

  constructor(
    private readonly view: DestinationView,
    private readonly changes: PathChanges,
    private readonly renames: Renames,
  ) {
    this.plan = new PlanBuilder(view);
  }

  run(specs: readonly SpecUpdate[], moves: ReadonlyMap<string, Move>): void {
    for (const dropped of this.changes.dropped.values()) {
      const { path, before, file } = dropped;
      if (!file && mayRemove(before))
        for (const folder of ancestorsOf(path)) this.folders.add(folder);
      if (!file || this.view.isRemoved(file.path)) continue;
      const target = this.renames.pairs.get(path);
      const move = target === undefined ? undefined : moves.get(target);
      if (move && !move.file) continue;
      const isRespelled = move && foldName(path) === foldName(target ?? "");
      if (move && (isRespelled || mayRemove(move.before))) this.remove(path, file);
      else this.removeOrKeep(dropped, file);
    }
    for (const path of specs.flatMap(({ emptyFoldersBefore }) => emptyFoldersBefore)) {
      for (const folder of [path, ...ancestorsOf(path)]) this.folders.add(folder);
    }
    const moved = new Map([...moves].flatMap(([to, { path }]) => folderMoves(path, to)));
    for (const folder of [...this.folders].sort().reverse()) {
      if (!generatesFolder(specs, folder)) this.removeIfEmptied(folder, moved.get(folder));
    }
  }

  private remove(path: string, file: ProjectFile): void {
    this.plan.remove(file);
    for (const folder of ancestorsOf(path)) this.folders.add(folder);
  }

  private removeOrKeep(dropped: DroppedFile, file: ProjectFile): void {
    const { path, before } = dropped;
    const reason = keepReason(dropped, file);
    if (!reason) {
      this.remove(path, file);
      this.plan.note({ action: "remove", path, secrecy: before.secrecy });
      return;
    }
    const target = this.renames.pairs.get(path);
    const newPaths = target === undefined ? this.renames.ambiguous.get(path) : [target];
    const secrecy = (newPaths ?? []).reduce<Secrecy>(
      (all, other) => stricterSecrecy(all, this.changes.added.get(other)?.entry.secrecy),
      before.secrecy,
    );
    this.plan.note({ action: "keep", path, reason, newPaths, secrecy });
  }

  private removeIfEmptied(folder: string, movedTo: string | undefined): void {
    const { view, plan, changes } = this;
    const { kind, path } = view.look(folder);
    if (kind !== "folder") return;
    const location = view.location(path);
    const names = readdirSync(location);
    const left = names.filter((name) => !view.isRemoved(childOf(path, name)));
    if (left.length === 0) {
      if (names.length === 0) {
        plan.note({ action: "remove", path: `${folder}/`, secrecy: this.secrecyOf(folder) });
      }
      plan.changes.push({ kind: "remove-folder", path, before: lstatSync(location).mode });
      view.assumeRemoved(path);
      return;
    }
    const hasOwnFiles = left.some((name) => {
      const child = childOf(folder, name);
      return !changes.dropped.has(child) && !this.folders.has(child);
    });
    if (!movedTo || !hasOwnFiles || view.look(movedTo).path === path) return;
    const secrecy = this.secrecyOf(folder);
    plan.note({
      action: "keep",
      path: `${folder}/`,
      reason: "moved",
      newPaths: [`${movedTo}/`],
      secrecy,
    });
  }

  /** A secret in the old or new path of a file may be in its folder's name. */
  private secrecyOf(folder: string): Secrecy {
    const { changes, renames } = this;
    const isSecret = changes.dropped.values().some(({ path, before }) => {
      if (!path.startsWith(`${folder}/`)) return false;
      const target = changes.added.get(renames.pairs.get(path) ?? "");
      return before.secrecy === "name" || target?.entry.secrecy === "name";
    });
    return isSecret ? "name" : "none";
  }
}

/** `staying` has the old paths whose content must not follow a rename. */
export function planRemovals(
  specs: readonly SpecUpdate[],
  changes: PathChanges,
  renames: Renames,
  staying: ReadonlySet<string>,
  view: DestinationView,
): RemovalPlan {
  const moves = new Map<string, Move>();
  for (const [from, to] of renames.pairs) {
    const [dropped, target] = [changes.dropped.get(from), changes.added.get(to)];
    const move = dropped && target && moveOf(dropped, target, staying.has(from), view);
    if (move) moves.set(to, move);
  }
  // Only the removals show whether a new path is free. If one is not, its file must stay.
  for (;;) {
    const planner = new RemovalPlanner(view, changes, renames);
    planner.run(specs, moves);
    const blocked = [...moves].filter(([to, { file }]) => file && view.look(to).kind !== "absent");
    if (blocked.length === 0) return { plan: planner.plan, moves };
    for (const [to] of blocked) moves.delete(to);
    view.forgetRemovals();
  }
}
