// The part of an update that takes away: files that no spec makes any more, and their folders.
import { lstatSync, readdirSync } from "node:fs";
import { FOLDER, modeOf } from "../base/blobs.ts";
import { ancestorsOf, childOf } from "../base/project-paths.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import type { AppliedSpec, RecordedFile } from "../record/schema.ts";
import { stampOf } from "./change.ts";
import type { DestinationView } from "./destination-view.ts";
import type { Plan, Revision } from "./plan.ts";

/** Says whether the file goes. */
function removeIfUntouched(
  path: string,
  old: RecordedFile,
  view: DestinationView,
  plan: Plan,
): boolean {
  const found = view.look(path);
  if (found.kind !== "file") return false;
  const secrecy = old.private ? "content" : "none";
  if (!view.holds(found, old) || modeOf(found.stats) !== old.mode) {
    const remark = "the spec no longer has it, but it differs from what was generated";
    plan.notes.push({ verb: "keep", path, remark, secrecy });
    return false;
  }
  plan.changes.push({ kind: "remove", path: found.path, stamp: stampOf(found.stats) });
  plan.notes.push({ verb: "remove", path, secrecy });
  view.assumeRemoved(found.path);
  return true;
}

function removeIfEmptied(folder: string, view: DestinationView, plan: Plan): void {
  const { kind, path } = view.look(folder);
  if (kind !== "folder") return;
  const location = view.location(path);
  const names = readdirSync(location);
  if (!names.every((name) => view.isRemoved(childOf(path, name)))) return;
  if (names.length === 0) plan.notes.push({ verb: "remove", path: `${folder}/`, secrecy: "none" });
  plan.changes.push({ kind: "remove-folder", path, before: lstatSync(location).mode });
  view.assumeRemoved(path);
}

export async function planRemovals(
  revisions: readonly Revision[],
  others: readonly AppliedSpec[],
  view: DestinationView,
): Promise<Plan> {
  const plan: Plan = { changes: [], notes: [] };
  const modesAt = (path: string): string[] =>
    revisions.flatMap(({ tree }) => tree.entries.get(path)?.mode ?? []);
  const isStillMade = (path: string): boolean =>
    modesAt(path).some((mode) => mode !== FOLDER) ||
    others.some(({ files }) => Object.hasOwn(files, path) && !files[path]?.skipped);
  const folders = new Set<string>();
  for (const { before, emptyFoldersBefore } of revisions) {
    for (const path of emptyFoldersBefore) {
      for (const folder of [path, ...ancestorsOf(path)]) folders.add(folder);
    }
    for (const [path, old] of before) {
      if (shouldYield()) await yieldToEventLoop();
      if (isStillMade(path) || !removeIfUntouched(path, old, view, plan)) continue;
      for (const folder of ancestorsOf(path)) folders.add(folder);
    }
  }
  for (const folder of [...folders].sort().reverse()) {
    if (!modesAt(folder).includes(FOLDER)) removeIfEmptied(folder, view, plan);
  }
  return plan;
}
