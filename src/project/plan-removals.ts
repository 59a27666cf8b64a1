// The part of an update that takes away: files that no spec makes any more, and their folders.
import { lstatSync, readdirSync } from "node:fs";
import { breathe, isOutOfBreath } from "../system/lifecycle.ts";
import { FOLDER, modeOf } from "./entry.ts";
import { ancestorsOf, childOf } from "./paths.ts";
import { type Plan, type Revision, stampOf } from "./plan.ts";
import type { AppliedSpec, RecordedFile } from "./record-schema.ts";
import type { Survey } from "./survey.ts";

/** Says whether the file goes. */
function removeIfUntouched(path: string, old: RecordedFile, survey: Survey, plan: Plan): boolean {
  const found = survey.look(path);
  if (found.kind !== "file") return false;
  const secrecy = old.private ? "content" : "none";
  if (!survey.holds(found, old) || modeOf(found.stats) !== old.mode) {
    const remark = "the spec no longer has it, but it differs from what was generated";
    plan.notes.push({ verb: "keep", path, remark, secrecy });
    return false;
  }
  plan.changes.push({ kind: "remove", path: found.path, stamp: stampOf(found.stats) });
  plan.notes.push({ verb: "remove", path, secrecy });
  survey.assumeRemoved(found.path);
  return true;
}

function removeIfEmptied(folder: string, survey: Survey, plan: Plan): void {
  const { kind, path } = survey.look(folder);
  if (kind !== "folder") return;
  const location = survey.location(path);
  const names = readdirSync(location);
  if (!names.every((name) => survey.isRemoved(childOf(path, name)))) return;
  if (names.length === 0) plan.notes.push({ verb: "remove", path: `${folder}/`, secrecy: "none" });
  plan.changes.push({ kind: "remove-folder", path, before: lstatSync(location).mode });
  survey.assumeRemoved(path);
}

export async function planRemovals(
  revisions: readonly Revision[],
  others: readonly AppliedSpec[],
  survey: Survey,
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
      if (isOutOfBreath()) await breathe();
      if (isStillMade(path) || !removeIfUntouched(path, old, survey, plan)) continue;
      for (const folder of ancestorsOf(path)) folders.add(folder);
    }
  }
  for (const folder of [...folders].sort().reverse()) {
    if (!modesAt(folder).includes(FOLDER)) removeIfEmptied(folder, survey, plan);
  }
  return plan;
}
