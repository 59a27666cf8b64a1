// Plays a history through the binary, and checks the invariants after each command.
import { expect } from "bun:test";
import { Checkout } from "./checkout.ts";
import { choose } from "./history.ts";
import * as invariants from "./invariants.ts";
import { Model } from "./model.ts";
import { hasPolicy, Specs } from "./specs.ts";
import { isFree, User } from "./user.ts";

/** The runs that a project can have, and the names that each can take. */
const SLOTS = [
  { spec: "app", names: ["shop", "store", "Shop", "web-shop"] },
  { spec: "part", names: ["button", "knob", "Button"] },
  { spec: "part", names: ["card", "tile"] },
];

const UNRESOLVED = /conflicts from an earlier update/;
const IN_THE_WAY = /with what already exists|where the spec (needs a folder|makes a file)/;

export class Player {
  specs = new Specs();
  user = new User();
  model = new Model();
  /** For each command that `undo` can revert: the trees around it, and the model before it. */
  undoable = [];
  /** What happened, to show with a failure. */
  log = [];

  constructor(box, history, count) {
    Object.assign(this, { box, history, count });
    this.project = new Checkout(box, "project").init(history.projectFormat);
    this.source = new Checkout(box, "specs");
    if (history.source === "git") this.source.init(history.sourceFormat);
    if (history.source === "root") box.env.BOOTSTRAP_ROOT_DIR = this.source.root;
  }

  async play() {
    for (const step of [...this.history.firstSteps, ...this.history.steps]) {
      this.editSpecs(step.specEdits);
      // Most edits make `undo` refuse, so it usually comes without any.
      const isEdited = this.history.hasUser && (step.action !== "undo" || step.pick % 3 === 0);
      if (isEdited) this.editProject(step.userEdits);
      await this[this.model.runs.size === 0 ? "generate" : step.action](step);
      if (step.commits) this.commit();
    }
  }

  editSpecs(edits) {
    for (const edit of edits) this.specs.edit(edit);
    this.box.write(this.specs.tree(), "specs");
    if (this.history.source === "git") this.source.commit();
  }

  editProject(edits) {
    const { model, project } = this;
    const coming = new Map(SLOTS.flatMap((_, slot) => [...this.render(slot).files]));
    for (const edit of edits) {
      this.user.edit(edit, project, { coming, isTracked: (path) => model.isTracked(path) });
      model.noteEdit();
      model.observe(project.files());
    }
  }

  commit() {
    this.project.commit();
    this.model.hasUncommittedRun = false;
    this.log.push("git commit");
  }

  render(slot, name = this.model.runs.get(slot)?.name ?? SLOTS[slot].names[0]) {
    const { spec } = SLOTS[slot];
    const files = [...this.specs.render(spec, name)];
    return {
      spec,
      name,
      files: new Map(files.map(([path, file]) => [this.project.fold(path), file])),
    };
  }

  look() {
    const { project, model } = this;
    const [files, folders] = [project.files(), project.folders()];
    model.observe(files);
    const exact = project.exact();
    return { files, exact, model: model.copy(), isFree: (path) => isFree(path, files, folders) };
  }

  async run(args, code, checkout = this.project) {
    const result = await checkout.run(args, code);
    const listed = result.report?.files.map(({ path, oldPath, ...file }) => ({
      path: checkout.fold(path),
      oldPath: oldPath && checkout.fold(oldPath),
      ...file,
    }));
    const lines =
      listed?.map((file) => `\n    ${Object.values(file).filter(Boolean).join(" ")}`) ?? [];
    this.log.push(
      `${checkout.name}$ ${args.join(" ")}: ${result.code} ${result.stderr}${lines.join("")}`,
    );
    this.count("commands");
    return { ...result, notes: listed };
  }

  generateArguments({ spec, name }) {
    const address = {
      git: `file://${this.source.root}//${spec}`,
      path: `../specs/${spec}`,
      root: spec,
    };
    return [address[this.history.source], "--set", `name=${name}`, "--trust"];
  }

  async finishCommand(before) {
    const { project, model } = this;
    const after = project.exact();
    if (!Bun.deepEquals(after, before.exact)) {
      this.undoable.push({ before, after });
      model.hasUncommittedRun = true;
    }
    const { notes } = await this.run(["status"], 0);
    invariants.expectStatus(model, notes, project.files());
  }

  async generate({ pick, flag }) {
    const slot = pick % SLOTS.length;
    const run = this.render(slot);
    const before = this.look();
    const { code, stderr } = await this.run([
      ...this.generateArguments(run),
      ...(flag ? [flag] : []),
    ]);
    if (code === 1) {
      expect(stderr).toMatch(IN_THE_WAY);
      expect(this.project.exact(), "a refused run writes nothing").toEqual(before.exact);
      return;
    }
    const mayOverwrite = (path) =>
      flag === "--force" && run.files.has(path) && !path.endsWith(".once");
    invariants.expectRunKeepsFiles(before, this.project.files(), mayOverwrite);
    this.model.noteGenerate(slot, run, flag, before);
    this.count(`generate ${flag}`);
    await this.finishCommand(before);
  }

  update() {
    return this.updateSlots([...this.model.runs.keys()], []);
  }

  updateOne({ pick }, renames = false) {
    const slot = choose([...this.model.runs.keys()], pick);
    const { spec, name } = this.model.runs.get(slot);
    const newName = renames ? choose(SLOTS[slot].names, Math.floor(pick / 6)) : undefined;
    return this.updateSlots([slot], [spec === "app" ? spec : `${spec}:${name}`], newName);
  }

  rename(step) {
    return this.updateOne(step, true);
  }

  /** Returns what the update made of the project, before the user resolved any conflict. */
  async updateSlots(slots, operands, newName) {
    const { project, model } = this;
    const args = [
      "update",
      ...operands,
      "--trust",
      ...(newName ? ["--set", `name=${newName}`] : []),
    ];
    const runs = new Map(slots.map((slot) => [slot, this.render(slot, newName)]));
    const before = this.look();
    const option = this.log.length % 2 ? "--check" : "--dry-run";
    const preview = await this.run([...args, option]);
    expect(project.exact(), "a preview writes nothing").toEqual(before.exact);
    const { code, notes, stderr } = await this.run(args);
    expect(notes, `an update is not refused: ${stderr}`).toBeDefined();
    const after = project.files();
    const withoutRecord = ({ ".bootstrap.json": _, ...tree }) => tree;
    const hasChanged = !Bun.deepEquals(withoutRecord(project.exact()), withoutRecord(before.exact));
    const hasConflicts = notes.some(({ action }) => action === "conflict");
    expect(code).toBe(Number(hasConflicts));
    expect(preview.notes, "a preview lists what the update does").toEqual(notes);
    expect(preview.code, `the exit code of ${option}`).toBe(
      Number(option === "--check" && (hasChanged || hasConflicts)),
    );

    const lacksBase = notes.some(({ reason }) => reason === "no-base");
    const hasBases = project.name === "project" || this.areBasesPromised();
    if (hasBases) expect(lacksBase, "no base is missing").toBe(false);
    invariants.expectNoLineLost(before, after);
    invariants.expectOwnFilesKept(before.model, before, after);
    invariants.expectPoliciesHonoured(before.model, before, after);
    invariants.expectChangesApplied(before.model, runs, notes, before, after);
    invariants.expectNoNeedlessConflict(before.model, runs, notes);
    model.noteUpdate(runs, notes, before);
    for (const { action, reason } of notes) this.count(`${action} ${reason ?? ""}`);
    await this.finishCommand(before);
    if (model.isPristine && operands.length === 0) await this.expectFreshGeneration();
    const again = operands.map((name) => (newName ? name.replace(/:.*/, `:${newName}`) : name));
    await this.expectSettled(["update", ...again, "--trust"], hasConflicts);
    return { notes, after };
  }

  async expectSettled(args, hasConflicts) {
    const expectNoChange = async () => {
      const tree = this.project.exact();
      const result = await this.run(args);
      expect(this.project.exact(), "a second update changes nothing").toEqual(tree);
      return result;
    };
    if (hasConflicts) {
      const { notes, stderr } = await expectNoChange();
      if (!notes) expect(stderr).toMatch(UNRESOLVED);
      this.user.resolveConflicts(this.project);
      this.model.isPristine = false;
    }
    const { notes } = await expectNoChange();
    // Only the user can clear the way for a folder, so that conflict is reported until they do.
    expect(
      notes?.filter(({ reason }) => reason !== "blocked"),
      "a second update is quiet",
    ).toEqual([]);
  }

  async expectFreshGeneration() {
    const fresh = new Checkout(this.box, `fresh-${this.log.length}`);
    // `app` goes first, because `part` adds to one of its files.
    for (const slot of [...this.model.runs.keys()].sort()) {
      await this.run(this.generateArguments(this.model.runs.get(slot)), 0, fresh);
    }
    const comparable = (checkout) =>
      Object.entries(checkout.exact())
        .filter(([path]) => !hasPolicy(path) && path !== ".bootstrap.json")
        .map(([path, { mode, bytes = "" }]) => `${path} ${mode} ${bytes.replaceAll("\r", "")}`);
    expect(comparable(this.project), "an unedited project equals a fresh generation").toEqual(
      comparable(fresh),
    );
    this.count("fresh generation");
  }

  areBasesPromised() {
    return this.history.source === "git" || this.model.isCommittedInTime;
  }

  /** A teammate clones the project and updates it. The history goes on in their clone. */
  async clone(step) {
    const original = this.project;
    const kind = step.clone === "shallow" && this.history.source !== "git" ? "full" : step.clone;
    original.removeEmptyFolders();
    this.commit();
    this.project = original.clone(`${kind}-${this.log.length}`, kind);
    this.undoable = [];
    const isPromised = this.areBasesPromised();
    const { notes, after } = await this.update();
    if (!isPromised) return;
    const expected = await this.run(["update", "--trust"], [0, 1], original);
    expect(notes, "a clone reports what the original does").toEqual(expected.notes);
    expect(after, "a clone gets what the original does").toEqual(original.files());
    this.count(`clone ${kind}`);
  }

  async undo({ pick }) {
    const { project } = this;
    const last = this.undoable.at(-1);
    const now = this.look();
    const isUntouched = Bun.deepEquals(now.exact, last?.after);
    const { code } = await this.run(["undo"], !last ? 1 : isUntouched ? 0 : [0, 1]);
    if (code === 1) {
      expect(project.exact(), "a refused undo changes nothing").toEqual(now.exact);
      this.count("undo refused");
      return;
    }
    this.undoable.pop();
    invariants.expectNoLineLost(now, project.files());
    if (isUntouched)
      expect(project.exact(), "undo restores the exact tree").toEqual(last.before.exact);
    this.model = last.before.model;
    if (!isUntouched) {
      this.model.noteEdit();
      // A file that the user has written since may now stand where a tracked one was deleted.
      for (const path of project.files().keys()) {
        if (!last.before.files.has(path)) this.model.disputed.add(path);
      }
    }
    this.count(isUntouched ? "undo" : "undo after edits");
    if (pick % 2 && isUntouched) await this.undo({ pick: pick >> 1 });
  }
}
