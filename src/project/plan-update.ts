// Plans an update: what was generated before, what is generated now, and what the user has.
// docs/updating.md has the table that this follows.
import { lstatSync, readdirSync } from "node:fs";
import { Failure, fail } from "../errors/failure.ts";
import { breathe, isOutOfBreath } from "../system/lifecycle.ts";
import { BaseFinder } from "./bases.ts";
import {
  blobId,
  blobIdAt,
  type Entry,
  EXECUTABLE,
  emptyFoldersOf,
  FOLDER,
  LINK,
  modeOf,
  type Tree,
} from "./entry.ts";
import { type Merged, mergeText } from "./merge.ts";
import { childOf, NEW_SUFFIX, parentOf } from "./paths.ts";
import { type Change, type Plan, stampOf, type Verb, withExecutable } from "./plan.ts";
import { replacement } from "./plan-new.ts";
import type { RecordedFile } from "./record-schema.ts";
import type { FoundFile, Survey } from "./survey.ts";
import { textAt } from "./text.ts";

/** One spec's files, then and now. */
export interface Revision {
  readonly before: ReadonlyMap<string, RecordedFile>;
  readonly emptyFoldersBefore: readonly string[];
  readonly tree: Tree;
}

/** A file that the spec has added or changed. */
interface Incoming {
  readonly path: string;
  readonly from: string;
  readonly entry: Entry;
  readonly before: RecordedFile | undefined;
}

function ancestorsOf(path: string): string[] {
  const parent = parentOf(path);
  return parent === "" ? [] : [parent, ...ancestorsOf(parent)];
}

export class UpdatePlanner {
  private readonly plan: Plan = { changes: [], notes: [] };
  private readonly bases: BaseFinder;
  /** Real paths that the plan makes or changes, with the id that a spec brought for each. */
  private readonly written = new Map<string, string>();

  /** `isWanted` tells whether any spec of the project, updated now or not, still generates a path. */
  constructor(
    private readonly survey: Survey,
    private readonly isWanted: (path: string) => boolean,
  ) {
    this.bases = new BaseFinder(survey.root);
  }

  async run(revisions: readonly Revision[]): Promise<Plan> {
    // Removals go first, so that a file can become a folder, and a folder a file.
    for (const revision of revisions) await this.planRemovals(revision, revisions);
    for (const { before, emptyFoldersBefore, tree } of revisions) {
      const knownFolders = new Set(
        [...before.keys(), ...emptyFoldersBefore.map((path) => `${path}/.`)].flatMap(ancestorsOf),
      );
      const emptyFolders = emptyFoldersOf(tree);
      for (const [path, entry] of tree.entries) {
        if (isOutOfBreath()) await breathe();
        const old = before.get(path);
        if (entry.mode === FOLDER) {
          const isMade = !knownFolders.has(path) && this.ensureFolder(path);
          if (isMade && emptyFolders.has(path)) {
            this.plan.notes.push({ verb: "create", path: `${path}/`, secrecy: entry.secrecy });
          }
        } else if (old?.id !== entry.id || old.mode !== entry.mode) {
          this.planIncoming({ path, from: `${tree.directory}/${path}`, entry, before: old });
        }
      }
    }
    return this.plan;
  }

  private isAsGenerated(
    { path, stats }: FoundFile,
    { id, mode }: { id?: string; mode: string },
  ): boolean {
    if (id === undefined || stats.isSymbolicLink() !== (mode === LINK)) return false;
    return blobIdAt(this.survey.location(path), stats) === id;
  }

  private async planRemovals(
    { before, emptyFoldersBefore }: Revision,
    all: readonly Revision[],
  ): Promise<void> {
    const folders = new Set(emptyFoldersBefore.flatMap((path) => [path, ...ancestorsOf(path)]));
    for (const [path, old] of before) {
      if (isOutOfBreath()) await breathe();
      if (this.isWanted(path)) continue;
      const found = this.survey.look(path);
      if (found.kind !== "file") continue;
      const secrecy = old.private ? "content" : "none";
      if (!this.isAsGenerated(found, old) || modeOf(found.stats) !== old.mode) {
        const remark = "the spec no longer has it, but it differs from what was generated";
        this.plan.notes.push({ verb: "keep", path, remark, secrecy });
        continue;
      }
      this.plan.changes.push({ kind: "remove", path: found.path, stamp: stampOf(found.stats) });
      this.plan.notes.push({ verb: "remove", path, secrecy });
      this.survey.assumeRemoved(found.path);
      for (const folder of ancestorsOf(path)) folders.add(folder);
    }
    for (const folder of [...folders].sort().reverse()) {
      const isKept = all.some(({ tree }) => tree.entries.get(folder)?.mode === FOLDER);
      if (!isKept) this.removeIfEmptied(folder);
    }
  }

  private removeIfEmptied(folder: string): void {
    const { kind, path } = this.survey.look(folder);
    if (kind !== "folder") return;
    const location = this.survey.location(path);
    const names = readdirSync(location);
    if (!names.every((name) => this.survey.isRemoved(childOf(path, name)))) return;
    if (names.length === 0)
      this.plan.notes.push({ verb: "remove", path: `${folder}/`, secrecy: "none" });
    this.plan.changes.push({ kind: "remove-folder", path, before: lstatSync(location).mode });
    this.survey.assumeRemoved(path);
  }

  /** Says whether it had to be made. */
  private ensureFolder(folder: string): boolean {
    const found = this.survey.lookForFolder(folder);
    if (found.kind === "blocked") throw new Failure([found.problem]);
    if (found.kind !== "absent" || this.written.has(found.path)) return false;
    this.ensureFolder(parentOf(folder));
    this.write({ kind: "make-folder", path: found.path }, "");
    return true;
  }

  private write(change: Change, id: string): void {
    this.plan.changes.push(change);
    this.written.set(change.path, id);
  }

  private tell(verb: Verb, { path, from, entry, before }: Incoming, remark?: string): void {
    const secrecy = entry.secrecy === "none" && before?.private ? "content" : entry.secrecy;
    this.plan.notes.push({
      verb,
      path,
      secrecy,
      ...(verb !== "keep" && { from }),
      ...(remark && { remark }),
    });
  }

  private planIncoming(incoming: Incoming): void {
    const { path, from, entry, before } = incoming;
    const found = this.survey.look(path);
    if (found.kind === "blocked") throw new Failure([found.problem]);
    if (this.written.has(found.path)) {
      if (this.written.get(found.path) !== entry.id) this.putAside(incoming, "two specs change it");
    } else if (found.kind === "file") this.planOverFile(incoming, found);
    else if (found.kind === "folder") this.putAside(incoming, "you have a folder of that name");
    else if (before?.id !== undefined)
      this.tell("keep", incoming, "the spec changed it, but it stays deleted");
    else if (before)
      this.tell("keep", incoming, "it holds a secret and is not here, so it stays deleted");
    else {
      this.ensureFolder(parentOf(path));
      this.write({ kind: "add", path: found.path, from, id: entry.id }, entry.id);
      this.tell("create", incoming);
    }
  }

  private planOverFile(incoming: Incoming, found: FoundFile): void {
    const { from, entry, before } = incoming;
    // The mode is merged too: the user's stays, unless the spec has changed its own.
    const isModeNew = before?.mode !== entry.mode || entry.mode === LINK || !found.stats.isFile();
    const mode = isModeNew ? entry.mode : (modeOf(found.stats) ?? entry.mode);
    const isOnlyMode = before?.id === entry.id && before.mode !== LINK && entry.mode !== LINK;
    if (this.isAsGenerated(found, entry)) this.planMode(incoming, found, mode);
    else if (isOnlyMode) {
      if (!before.skipped) this.planMode(incoming, found, mode);
    } else if (before && this.isAsGenerated(found, before)) {
      this.write(replacement(found, from, { id: entry.id, mode }), entry.id);
      this.tell("update", incoming);
    } else this.planMerge(incoming, found, mode);
  }

  private planMode(incoming: Incoming, { path, stats }: FoundFile, mode: Entry["mode"]): void {
    if (!stats.isFile() || modeOf(stats) === mode) return;
    const { id, secrecy } = incoming.entry;
    const permissions = withExecutable(stats.mode, mode === EXECUTABLE);
    this.write({ kind: "chmod", path, stamp: stampOf(stats), before: stats.mode, permissions }, id);
    const remark = mode === EXECUTABLE ? "now executable" : "no longer executable";
    this.plan.notes.push({ verb: "update", path: incoming.path, remark, secrecy });
  }

  private planMerge(incoming: Incoming, found: FoundFile, mode: Entry["mode"]): void {
    const merged = this.merge(incoming, found);
    if (typeof merged === "string") {
      this.putAside(incoming, merged);
      return;
    }
    const { location, bytes, hasConflicts } = merged;
    this.write(replacement(found, location, { id: blobId(bytes), mode }), incoming.entry.id);
    const result = { ...incoming, from: location };
    if (hasConflicts) this.tell("conflict", result, "edit it to resolve the conflict markers");
    else this.tell("merge", result);
  }

  /** The merge, or the reason why there can be none. */
  private merge({ path, from, before }: Incoming, found: FoundFile): Merged | string {
    if (!before || before.skipped) return "you have a different file of that name";
    const [ours, theirs] = [textAt(this.survey.location(found.path)), textAt(from)];
    if (!ours || !theirs || before.mode === LINK) return "you changed it, and it is not text";
    const base = before.id === undefined ? undefined : this.bases.find(before.id);
    if (!base || base.includes(0)) return "there is no base to merge your changes from";
    return mergeText({ ours, base, theirs }, path) ?? "merging your changes needs git";
  }

  private putAside(incoming: Incoming, reason: string): void {
    const aside = incoming.path + NEW_SUFFIX;
    const { kind, path } = this.survey.look(aside);
    if (kind !== "absent" || this.written.has(path)) {
      fail(
        `${aside} is in the way of the new ${incoming.path}`,
        "Move it aside, or update one spec at a time.",
      );
    }
    this.write(
      { kind: "add", path, from: incoming.from, id: incoming.entry.id },
      incoming.entry.id,
    );
    this.tell("conflict", incoming, `${reason}; the new version is ${aside}`);
  }
}
