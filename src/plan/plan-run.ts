// Plans a run: each generated file is either created, or compared with the one that is there.

import { FOLDER, modeOf } from "../base/blobs.ts";
import { failOnConcurrentChange, failOnErrors, type Problem } from "../base/errors.ts";
import { displayPath } from "../base/files.ts";
import { parentOf } from "../base/project-paths.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import type { TrackedFile, TrackedFiles } from "../record/tracked-files.ts";
import { emptyFoldersOf, hasPolicy } from "../staging/tree.ts";
import type { BaseFinder } from "./base-finder.ts";
import { refuseCollisions } from "./collisions.ts";
import { type ConflictPolicy, type Decision, decideConflicts } from "./conflicts.ts";
import type { DestinationView } from "./destination-view.ts";
import { contentId, type GeneratedFile, type Generation, generatedFile } from "./generation.ts";
import type { Action, Note, Reason } from "./plan.ts";
import { PlanBuilder } from "./plan-builder.ts";
import type { ProjectFile } from "./project-file.ts";
import { isCurrent, resolveAddition, withProjectValues } from "./resolve-content.ts";

export interface RunInput {
  readonly generation: Generation;
  readonly view: DestinationView;
  readonly policy: ConflictPolicy;
  /** The files of an earlier run of this spec here. */
  readonly before: TrackedFiles;
  /** The files of the project's other specs. */
  readonly others: readonly TrackedFiles[];
  readonly bases: BaseFinder;
}

export interface RunPlan {
  readonly plan: PlanBuilder;
  readonly files: TrackedFiles;
  /** The notes of the user's files that `merge` or `edit` changes, even without `--force`. */
  readonly userFileEdits: readonly Note[];
}

/** A folder that is new as a whole, and so is moved in with one rename. */
interface NewFolder {
  readonly path: string;
  readonly contents: [path: string, id: string][];
}

interface Conflict {
  readonly generated: GeneratedFile;
  readonly file: ProjectFile;
  readonly note: Note;
}

function noteOf({ path, entry }: GeneratedFile, action: Action, reason?: Reason): Note {
  return { action, path, secrecy: entry.secrecy, reason };
}

class RunPlanner implements RunPlan {
  readonly plan: PlanBuilder;
  readonly files = new Map<string, TrackedFile>();
  readonly userFileEdits: Note[] = [];
  private readonly conflicts: Conflict[] = [];
  private readonly problems = new Set<Problem>();
  /** By the path of each folder in them. */
  private readonly newFolders = new Map<string, NewFolder>();

  constructor(private readonly input: RunInput) {
    this.plan = new PlanBuilder(input.view);
  }

  async run(): Promise<void> {
    const { generation, policy, view } = this.input;
    const { tree } = generation;
    for (const [path, { id, mode }] of tree.entries) {
      if (shouldYield()) await yieldToEventLoop();
      const generated = generatedFile(generation, path);
      const outer = this.newFolders.get(parentOf(path));
      outer?.contents.push([path.slice(outer.path.length + 1), id]);
      if (outer && mode === FOLDER) this.newFolders.set(path, outer);
      else if (!generated) this.planFolder(path);
      else if (outer) this.noteCreated(generated);
      else this.planFile(generated);
    }
    failOnErrors([...this.problems]);
    for (const path of emptyFoldersOf(tree)) {
      const secrecy = tree.entries.get(path)?.secrecy ?? "none";
      if (this.newFolders.has(path))
        this.plan.note({ action: "create", path: `${path}/`, secrecy });
    }
    const notes = this.conflicts.map(({ note }) => note);
    const decisions = await decideConflicts(notes, policy, view.root);
    for (const [index, decision] of decisions.entries()) {
      this.settle(this.conflicts[index] as Conflict, decision);
    }
  }

  private planFolder(path: string): void {
    const found = this.input.view.lookForFolder(path);
    if (found.kind === "blocked" && this.input.policy !== "adopt") this.problems.add(found.problem);
    if (found.kind !== "absent") return;
    const contents: NewFolder["contents"] = [];
    this.newFolders.set(path, { path, contents });
    const from = `${this.input.generation.tree.directory}/${path}`;
    this.plan.addFolder(path, from, contents);
  }

  private planFile(generated: GeneratedFile): void {
    const { path, location, entry } = generated;
    const { view, policy } = this.input;
    const found = view.look(path);
    if (found.kind === "file") this.planOverFile(generated, found);
    else if (found.kind === "absent") {
      this.plan.add(found.path, { location, id: entry.id });
      this.noteCreated(generated);
    } else if (policy === "adopt" || (found.kind === "folder" && hasPolicy(entry, "once"))) {
      this.skip(generated, found.kind);
    } else if (found.kind === "blocked") this.problems.add(found.problem);
    else {
      this.problems.add({
        message: `${displayPath(view.location(path))} is a folder, where the spec makes a file`,
        hint: "Move it aside and run again. --force never deletes a folder.",
      });
    }
  }

  private noteCreated(generated: GeneratedFile): void {
    const { path, location, entry, tracked } = generated;
    this.plan.notes.push({ action: "create", path, contentFile: location, secrecy: entry.secrecy });
    this.files.set(path, tracked);
  }

  private planOverFile(generated: GeneratedFile, file: ProjectFile): void {
    const { path, entry, tracked } = generated;
    const { policy, before } = this.input;
    const earlier = before.get(path);
    if (entry.editedFrom === entry.id) {
      if (earlier) this.track(generated);
      return;
    }
    // `--force` promises the exact bytes, unless git converted a file that the spec already tracks.
    const isSame =
      policy === "overwrite" && !earlier ? file.equals(tracked) : isCurrent(generated, file);
    const hasSameMode = modeOf(file.stats) === entry.mode;
    const keepsFiles = policy === "skip" || policy === "adopt";
    if (isSame && (hasSameMode || tracked.policy || policy === "adopt")) {
      this.plan.note(noteOf(generated, "identical"));
      const isUnchanged = earlier?.id && contentId(earlier) === contentId(tracked);
      this.track(generated, isUnchanged ? { id: earlier.id, lf: earlier.lf } : {});
    } else if (tracked.policy === "once") this.skip(generated, "once");
    else if (!keepsFiles && entry.editedFrom) this.edit(generated, file);
    else if (!keepsFiles && tracked.policy === "merge") {
      if (!this.addTo(generated, file)) this.addConflict(generated, file, "not-mergeable");
    } else this.addConflict(generated, file, isSame ? "mode-differs" : undefined);
  }

  private addConflict(
    generated: GeneratedFile,
    file: ProjectFile,
    reason: Reason | undefined,
  ): void {
    const note = { ...noteOf(generated, "conflict", reason), contentFile: generated.location };
    this.conflicts.push({ generated, file, note });
  }

  private edit(generated: GeneratedFile, file: ProjectFile): void {
    const { entry, location, tracked } = generated;
    if (file.id !== entry.editedFrom) failOnConcurrentChange(displayPath(file.location));
    this.plan.replace(file, { location, id: entry.id }, tracked.mode);
    this.noteUserFileEdit(generated, "update", location);
  }

  /** Returns false if the two files cannot be combined. */
  private addTo(generated: GeneratedFile, file: ProjectFile): boolean {
    const earlier = this.input.before.get(generated.path);
    const previous = earlier && !earlier.skipped ? this.input.bases.find(earlier) : undefined;
    const resolution = resolveAddition(generated, file, previous);
    if (resolution.kind === "aside") return false;
    if (resolution.kind === "unchanged" || !resolution.bytes) {
      this.plan.note(noteOf(generated, "identical"));
      this.track(generated);
      return true;
    }
    const content = this.plan.stage(resolution.bytes);
    const mode = modeOf(file.stats) ?? generated.tracked.mode;
    this.plan.replace(file, content, mode, hasPolicy(generated.entry, "private"));
    this.noteUserFileEdit(generated, "merge", content.location);
    return true;
  }

  private noteUserFileEdit(generated: GeneratedFile, action: Action, contentFile: string): void {
    const note = { ...noteOf(generated, action), contentFile };
    this.plan.note(note);
    this.userFileEdits.push(note);
    this.track(generated);
  }

  private settle({ generated, file, note }: Conflict, decision: Decision): void {
    const { path, location, entry, tracked } = generated;
    const earlier = this.input.before.get(path);
    // Adopting a tracked file would replace its base, and hide the spec's changes from updates.
    const isTracked = earlier !== undefined && !earlier.skipped && earlier.policy !== "edit";
    if (decision === "skip" || (decision === "adopt" && isTracked))
      this.skip(generated, note.reason);
    else if (decision === "report") this.plan.note(note);
    else if (decision === "adopt") {
      this.plan.note(noteOf(generated, "adopt"));
      this.track(generated);
    } else {
      const filled = earlier && withProjectValues(generated, file);
      const content = filled ? this.plan.stage(filled) : { location, id: entry.id };
      this.plan.replace(file, content, tracked.mode, hasPolicy(entry, "private"));
      this.plan.note({ ...note, action: "replace", contentFile: content.location });
      this.track(generated);
    }
  }

  /** A file that the spec already tracks keeps its entry, and so its merge base. */
  private skip(generated: GeneratedFile, reason: Reason | undefined): void {
    const { path, tracked } = generated;
    const earlier = this.input.before.get(path);
    this.plan.note(noteOf(generated, "skip", reason));
    const kept = earlier && { ...earlier, policy: tracked.policy };
    this.files.set(
      path,
      kept && (kept.id || kept.secrecy !== "none") ? kept : { ...tracked, skipped: true },
    );
  }

  /** Tracks a file that is already there. It was the user's, unless a spec created it. */
  private track({ path, tracked }: GeneratedFile, ids: Partial<TrackedFile> = {}): void {
    const { before, others, view } = this.input;
    const found = view.look(path);
    const isCreatedBy = (file: TrackedFile | undefined): boolean =>
      file !== undefined && !file.existed && !file.skipped;
    const isShared = (other: TrackedFile | undefined): boolean =>
      isCreatedBy(other) && !other?.policy && other?.id === tracked.id && found.kind === "file";
    const wasCreated = before.has(path)
      ? isCreatedBy(before.get(path))
      : others.some((files) => isShared(files.get(path)));
    this.files.set(path, { ...tracked, ...ids, existed: !wasCreated });
  }
}

export async function planRun(input: RunInput): Promise<RunPlan> {
  refuseCollisions([input.generation.tree], input.view.root);
  const planner = new RunPlanner(input);
  await planner.run();
  return planner;
}
