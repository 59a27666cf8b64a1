import { FOLDER } from "../base/blobs.ts";
import type { TrackedFiles } from "../record/tracked-files.ts";
import type { Generation } from "./generation.ts";

/** One spec's part in an update: its files then and now. */
export interface SpecUpdate {
  readonly before: TrackedFiles;
  readonly emptyFoldersBefore: readonly string[];
  readonly generation: Generation;
  /** Text answers that have changed. They may have changed paths too. */
  readonly changedAnswers: readonly (readonly [before: string, after: string])[];
  /** Whether the project has asked that updates leave this path alone. */
  isExcluded(path: string): boolean;
}

export function generatesFolder(specs: readonly SpecUpdate[], path: string): boolean {
  return specs.some(({ generation }) => generation.tree.entries.get(path)?.mode === FOLDER);
}
