// Plans an update: what was generated before, what is generated now, and what the user has.
// docs/updating.md has the table that this follows.

import { blobId, EXECUTABLE, FOLDER, LINK, modeOf } from "../base/blobs.ts";
import { Failure, fail } from "../base/errors.ts";
import { ancestorsOf, NEW_SUFFIX, parentOf } from "../base/project-paths.ts";
import { textAt } from "../base/text-files.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import { BaseFinder } from "../record/base-store.ts";
import type { AppliedSpec, RecordedFile } from "../record/schema.ts";
import { type Entry, emptyFoldersOf } from "../staging/tree.ts";
import { type Change, replacement, stampOf, withExecutable } from "./change.ts";
import type { DestinationView, FoundFile } from "./destination-view.ts";
import { type Merged, mergeText } from "./git-merge.ts";
import type { Plan, Revision, Verb } from "./plan.ts";
import { planRemovals } from "./removals.ts";
import { refuseLeftovers } from "./unresolved.ts";

/** A file that the spec has added or changed. */
interface Incoming {
  readonly path: string;
  readonly from: string;
  readonly entry: Entry;
  readonly before: RecordedFile | undefined;
}

class IncomingPlanner {
  private readonly bases: BaseFinder;
  /** Real paths that the plan makes or changes, with the id that a spec brought for each. */
  private readonly written = new Map<string, string>();

  constructor(
    private readonly view: DestinationView,
    private readonly plan: Plan,
  ) {
    this.bases = new BaseFinder(view.root);
  }

  async add({ before, emptyFoldersBefore, tree }: Revision): Promise<void> {
    const outer = [...before.keys(), ...emptyFoldersBefore].flatMap(ancestorsOf);
    const knownFolders = new Set([...emptyFoldersBefore, ...outer]);
    const emptyFolders = emptyFoldersOf(tree);
    for (const [path, entry] of tree.entries) {
      if (shouldYield()) await yieldToEventLoop();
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

  /** Says whether it had to be made. */
  private ensureFolder(folder: string): boolean {
    const found = this.view.lookForFolder(folder);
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
    const found = this.view.look(path);
    if (found.kind === "blocked") throw new Failure([found.problem]);
    if (this.written.has(found.path)) {
      if (this.written.get(found.path) !== entry.id) this.putAside(incoming, "two specs change it");
    } else if (found.kind === "file") this.planOverFile(incoming, found);
    else if (found.kind === "folder") this.putAside(incoming, "you have a folder of that name");
    else if (before) {
      const change = before.id === undefined ? "may have changed" : "changed";
      this.tell("keep", incoming, `the spec ${change} it, but it stays deleted`);
    } else {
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
    if (this.view.holds(found, entry)) this.planMode(incoming, found, mode);
    else if (isOnlyMode) {
      if (!before.skipped) this.planMode(incoming, found, mode);
    } else if (before && this.view.holds(found, before)) {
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
    const [ours, theirs] = [textAt(this.view.location(found.path)), textAt(from)];
    if (!ours || !theirs || before.mode === LINK) return "you changed it, and it is not text";
    const base = before.id === undefined ? undefined : this.bases.find(before.id);
    if (!base || base.includes(0)) return "there is no base to merge your changes from";
    return mergeText({ ours, base, theirs }, path) ?? "merging your changes needs git";
  }

  private putAside(incoming: Incoming, reason: string): void {
    const aside = incoming.path + NEW_SUFFIX;
    const { kind, path } = this.view.look(aside);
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

/** `others` are the project's specs that this update leaves alone. */
export async function planUpdate(
  revisions: readonly Revision[],
  others: readonly AppliedSpec[],
  view: DestinationView,
): Promise<Plan> {
  await refuseLeftovers(revisions, view);
  // Removals go first, so that a file can become a folder, and a folder a file.
  const plan = await planRemovals(revisions, others, view);
  const incoming = new IncomingPlanner(view, plan);
  for (const revision of revisions) await incoming.add(revision);
  return plan;
}
