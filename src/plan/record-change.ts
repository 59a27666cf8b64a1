import { PLAIN } from "../base/blobs.ts";
import { RECORD_NAME } from "../base/project-paths.ts";
import type { AppliedSpec } from "../record/schema.ts";
import { trackedFilesOf } from "../record/tracked-files.ts";
import { recordText } from "../record/write.ts";
import { basesToCarry, type CarryInput } from "./bases-to-carry.ts";
import type { PlanBuilder } from "./plan-builder.ts";

export interface ChangedEntry extends Pick<CarryInput, "files" | "generation"> {
  /** Without `bases`. */
  readonly applied: AppliedSpec;
}

export interface RecordChange extends Pick<CarryInput, "bases"> {
  readonly before: readonly AppliedSpec[];
  readonly unchanged: readonly AppliedSpec[];
  readonly changed: readonly ChangedEntry[];
}

/**
 * Adds the writing of the record to the plan, and returns whether that was needed. Edits alone
 * never change the record, and so a version 1 record stays as it is until something else does.
 */
export async function planRecord(plan: PlanBuilder, change: RecordChange): Promise<boolean> {
  const { before, unchanged, changed, bases } = change;
  const comparable = (specs: readonly AppliedSpec[]): string =>
    recordText(specs.map(({ bases: _, ...spec }) => spec));
  const after = [...unchanged, ...changed.map(({ applied }) => applied)];
  if (before.length === after.length && comparable(before) === comparable(after)) return false;
  const found = plan.look(RECORD_NAME);
  const writtenAtMs = found.kind === "file" ? found.stats.mtimeMs : 0;
  const specs: AppliedSpec[] = [];
  const others = unchanged.map((applied) => ({
    applied,
    files: trackedFilesOf(applied),
    generation: undefined,
  }));
  for (const { applied, files, generation } of [...others, ...changed]) {
    const carried = await basesToCarry({ files, generation, plan, bases, before, writtenAtMs });
    specs.push(carried ? { ...applied, bases: { ...applied.bases, ...carried } } : applied);
  }
  const content = plan.stage(Buffer.from(recordText(specs)));
  if (found.kind === "file") plan.replace(found, content, PLAIN);
  else plan.add(RECORD_NAME, content);
  return true;
}
