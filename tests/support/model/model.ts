// What the project should be like, worked out from the history and never from the record.
import { hasPolicy } from "./specs.ts";

/** Reasons for which an update cannot put a generated file in its place. */
const DISPUTES = ["blocked", "folder", "different-file", "two-specs"];

export const isSameFile = (one, other) =>
  one?.text === other?.text && one?.isExecutable === other?.isExecutable;

export class Model {
  /** By slot: the `spec`, its `name`, and the `files` that are the base of the next merge. */
  runs = new Map();
  /** The user's files: "existed" if a spec may change one, and "skipped" if none may. */
  own = new Map();
  /** Paths that several parties claim. Only the invariants about losses are checked for them. */
  disputed = new Set();
  /** Nobody has edited the project, and no run has left a file behind. */
  isPristine = true;
  /** Each run was committed before the next edit, so git's history has what it wrote. */
  isCommittedInTime = true;
  hasUncommittedRun = false;

  copy() {
    return Object.assign(new Model(), structuredClone({ ...this }));
  }

  basesOf(path) {
    return [...this.runs.values()].flatMap(({ files }) => files.get(path) ?? []);
  }

  isTracked(path) {
    return this.basesOf(path).length > 0;
  }

  /** Whether the model knows exactly what an update does with the file. */
  isCertain(path) {
    return !hasPolicy(path) && !this.disputed.has(path) && this.own.get(path) !== "skipped";
  }

  /** Whatever no spec tracks is the user's. */
  observe(files) {
    for (const [path, ownership] of this.own) {
      if (files.has(path)) continue;
      this.own.delete(path);
      if (ownership === "skipped" && this.isTracked(path)) this.disputed.add(path);
    }
    for (const path of files.keys()) {
      if (this.isTracked(path)) continue;
      this.own.set(path, "skipped");
      this.isPristine = false;
    }
  }

  noteEdit() {
    this.isPristine = false;
    if (this.hasUncommittedRun) this.isCommittedInTime = false;
  }

  /** `before` has the project's files as the command found them. */
  noteGenerate(slot, run, flag, before) {
    const files = new Map(run.files);
    const keepsFiles = flag === "--skip-existing" || flag === "--adopt";
    for (const [path, generated] of run.files) {
      const found = before.files.get(path);
      const earlier = this.runs.get(slot)?.files.get(path);
      const isSkipped = this.own.get(path) === "skipped";
      if (!found) {
        if (before.isFree(path)) continue;
        this.disputed.add(path);
        if (earlier) files.set(path, earlier);
        continue;
      }
      const isSame =
        flag === "--adopt" ? found.text === generated.text : isSameFile(found, generated);
      const isAdopted = isSkipped && flag === "--adopt";
      if (earlier && keepsFiles && !isSame && !isAdopted) files.set(path, earlier);
      if (flag === "--adopt" && !isSame) this.isPristine = false;
      if (!earlier && !isSame && !isSkipped) this.disputed.add(path);
      if (isSkipped && (isSame || flag === "--force" || flag === "--adopt")) {
        if (this.isTracked(path)) this.disputed.add(path);
        this.own.set(path, "existed");
      }
    }
    this.runs.set(slot, { ...run, files });
    this.#noteDisagreements();
  }

  noteUpdate(runs, notes, before) {
    for (const { path, reason } of notes) if (DISPUTES.includes(reason)) this.disputed.add(path);
    for (const { path, oldPath } of notes) {
      // The copy of a file that was the user's is theirs too.
      if (oldPath && this.own.has(oldPath)) this.own.set(path, "existed");
      if (this.disputed.has(oldPath)) this.disputed.add(path);
    }
    for (const { files } of runs.values()) {
      for (const [path, generated] of files) {
        const found = before.files.get(path);
        if (!found && !before.isFree(path)) this.disputed.add(path);
        if (this.own.get(path) !== "skipped") continue;
        if (this.mayHaveBeenMovedTo(path, before)) {
          this.own.delete(path);
          this.disputed.add(path);
        } else if ([generated, ...this.basesOf(path)].some(({ text }) => text === found.text)) {
          if (this.isTracked(path)) this.disputed.add(path);
          this.own.set(path, "existed");
        }
      }
    }
    for (const [slot, run] of runs) this.runs.set(slot, run);
    this.#noteDisagreements();
  }

  /** A user who deletes a file, and writes a similar one where the spec moves it, has moved it too. */
  mayHaveBeenMovedTo(path, before) {
    const lines = new Set(before.files.get(path).text.split("\n"));
    const isSimilar = ({ text }) => text.split("\n").filter((line) => lines.has(line)).length > 1;
    return (
      !this.isTracked(path) &&
      this.runs
        .values()
        .some(({ files }) =>
          files.entries().some(([old, base]) => !before.files.has(old) && isSimilar(base)),
        )
    );
  }

  #noteDisagreements() {
    for (const { files } of this.runs.values()) {
      for (const [path, base] of files) {
        if (this.basesOf(path).some((other) => !isSameFile(other, base))) this.disputed.add(path);
      }
    }
  }
}
