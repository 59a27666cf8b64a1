// What must hold after a command. `model` and `before` are from before it, and `after` has the files.
import { expect } from "bun:test";
import { isSameFile } from "./model.ts";
import { hasPolicy } from "./specs.ts";
import { ASIDE, isUsers, linesOf, MARKER } from "./user.ts";

const sorted = (items) => [...new Set(items)].sort();

function expectOnlyAddedTo(found, now) {
  const lines = linesOf(found.text);
  const kept = linesOf(now?.text ?? "").filter((line) => lines.includes(line));
  expect(kept, "a `merge` file is only added to").toEqual(lines);
}

export function expectNoLineLost(before, after, mayOverwrite = () => false) {
  const kept = new Set([...after.values()].flatMap(({ text }) => linesOf(text)));
  for (const [path, { text }] of before.files) {
    const lost = linesOf(text).filter((line) => isUsers(line) && !kept.has(line));
    if (!mayOverwrite(path)) expect(lost, `no line is lost: ${path}`).toEqual([]);
  }
}

export function expectOwnFilesKept(model, before, after) {
  for (const [path, ownership] of model.own) {
    const [found, now] = [before.files.get(path), after.get(path)];
    if (model.mayHaveBeenMovedTo(path, before)) continue;
    expect(now, `no file of the user's is removed: ${path}`).toBeDefined();
    const equalsBase = model.basesOf(path).some(({ text }) => text === found.text);
    if (ownership === "existed" || equalsBase || path.endsWith(".list")) continue;
    expect(now, `a skipped file is not changed: ${path}`).toEqual(found);
  }
}

/** Without `--force`, a run only creates files, and adds to those with the `merge` policy. */
export function expectRunKeepsFiles(before, after, mayOverwrite) {
  for (const [path, found] of before.files) {
    if (mayOverwrite(path)) continue;
    const message = `a run keeps the files that were there: ${path}`;
    if (path.endsWith(".list")) expectOnlyAddedTo(found, after.get(path));
    else expect(after.get(path), message).toEqual(found);
  }
}

export function expectPoliciesHonoured(model, before, after) {
  const isOnlyAddedTo = !model.runs.has(0);
  for (const path of before.files.keys().filter(hasPolicy)) {
    const [found, now] = [before.files.get(path), after.get(path)];
    if (path.endsWith(".once")) expect(now, "a `once` file is not changed").toEqual(found);
    else if (isOnlyAddedTo) expectOnlyAddedTo(found, now);
  }
}

/** All lines are unique, so a clean merge can be worked out with sets. */
function expectMerged({ base, ours, theirs }, now, path) {
  const message = `both sides' changes are in ${path}`;
  expect(now, message).toBeDefined();
  const [old, mine, generated] = [base, ours, theirs].map(({ text }) => new Set(linesOf(text)));
  const expected = mine.difference(old.difference(generated)).union(generated.difference(old));
  const lines = linesOf(now.text);
  if (ours.text === base.text) expect(now.text, message).toBe(theirs.text);
  else if (MARKER.test(now.text) || mine.size < linesOf(ours.text).length) {
    expect(lines, message).toEqual(expect.arrayContaining([...expected]));
  } else expect(sorted(lines), message).toEqual(sorted(expected));
  const { isExecutable } = base.isExecutable === theirs.isExecutable ? ours : theirs;
  expect(now.isExecutable, `the mode of ${path}`).toBe(isExecutable);
}

/** `runs` has the new generations. A rename is clear if only the path or only the answer changed. */
export function expectChangesApplied(model, runs, notes, before, after) {
  const others = [...model.runs].flatMap(([slot, run]) => (runs.has(slot) ? [] : run));
  const isGenerated = (path) => [...runs.values(), ...others].some(({ files }) => files.has(path));
  const hasNoBase = (path) => notes.some((note) => note.path === path && note.reason === "no-base");
  for (const [slot, { files }] of runs) {
    for (const [from, base] of model.runs.get(slot).files) {
      const ours = before.files.get(from);
      const [to, theirs] = files.entries().find(([, { id }]) => id === base.id) ?? [];
      if (!model.isCertain(from) || hasNoBase(to)) continue;
      if (!isGenerated(from) && isSameFile(ours, base) && !model.own.has(from)) {
        expect(after.has(from), `a dropped file that is unedited is removed: ${from}`).toBe(false);
      }
      if (to === undefined) continue;
      const isClear = base.text === theirs.text || base.template === theirs.template;
      const isMovable = isClear && !isGenerated(from) && before.isFree(to) && !model.isTracked(to);
      // Instances that ran at different versions can have one file at two paths.
      const hasRival = model.runs
        .values()
        .some((run) =>
          run.files
            .values()
            .some(({ id, template }) => id === base.id && template !== base.template),
        );
      if (to !== from && (!isMovable || hasRival)) continue;
      if (ours) expectMerged({ base, ours, theirs }, after.get(to), to);
      else expect(after.has(to), `a deleted file stays deleted: ${to}`).toBe(false);
    }
    for (const [path, { text, isExecutable }] of files) {
      const isMoved = notes.some((note) => note.path === path && note.oldPath);
      if (model.isTracked(path) || !before.isFree(path) || isMoved || hasPolicy(path)) continue;
      expect(after.get(path), `a new file is created: ${path}`).toEqual({ text, isExecutable });
    }
  }
}

/** A conflict needs a change by a spec. Only a blocked folder is reported again and again. */
export function expectNoNeedlessConflict(model, runs, notes) {
  for (const { path, action, reason } of notes) {
    if (action !== "conflict" || reason === "blocked") continue;
    const isChanged = runs
      .entries()
      .some(
        ([slot, { files }]) => !isSameFile(files.get(path), model.runs.get(slot).files.get(path)),
      );
    expect(isChanged, `no conflict without a change: ${path}`).toBe(true);
  }
}

function statusOf(path, base, files) {
  const found = files.get(path);
  if (files.has(path + ASIDE) || MARKER.test(found?.text ?? "")) return "conflicted";
  if (!found) return "deleted";
  return isSameFile(found, base) ? undefined : "edited";
}

export function expectStatus(model, listed, files) {
  const expected = [...model.runs.values()].flatMap((run) =>
    [...run.files].flatMap(([path, base]) => {
      const action = model.isCertain(path) && statusOf(path, base, files);
      return action ? `${action} ${path}` : [];
    }),
  );
  const certain = listed.filter(({ path }) => model.isCertain(path));
  const actual = certain.map(({ action, path }) => `${action} ${path}`);
  expect(actual.sort(), "status agrees with the model").toEqual(expected.sort());
}
