import { blobId } from "../base/blobs.ts";
import type { StagedGenerator } from "../generators/generator.ts";
import { compareGenerations, type Generation, hasRandomFiles } from "../plan/generation.ts";
import type { StageOptions } from "../staging/stage.ts";
import type { StagedTree } from "../staging/tree.ts";

export interface StagedGeneration extends Generation {
  readonly tree: StagedTree;
}

/** For a generation that is only compared with another: it shows nothing and stores nothing. */
export const QUIET_STAGING = {
  bases: undefined,
  keepFailed: false,
  programOutput: "hidden",
} as const;

/** Generates once more, if that is needed to find the lines of `random` files that differ each time. */
export async function findRandomLines(
  generator: StagedGenerator,
  tree: StagedTree,
  options: StageOptions,
): Promise<StagedGeneration> {
  if (!hasRandomFiles(tree)) return { tree, masked: new Map() };
  const second = await generator.stage({ ...options, ...QUIET_STAGING });
  const { masked } = compareGenerations(tree, second);
  for (const bytes of masked?.values() ?? []) options.bases?.add(blobId(bytes), bytes);
  return { tree, masked };
}

/** Whether the spec made any file itself. Files that were only copied in for `edit` do not count. */
export function hasOwnFiles({ entries }: StagedTree): boolean {
  return entries.values().some(({ id, editedFrom }) => id !== "" && id !== editedFrom);
}
