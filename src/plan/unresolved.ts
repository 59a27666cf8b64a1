// Conflicts that an earlier update left, and that the user has not resolved yet.

import { readdirSync } from "node:fs";
import { Failure } from "../base/errors.ts";
import { displayPath } from "../base/files.ts";
import { NEW_SUFFIX, parentOf } from "../base/project-paths.ts";
import { maskedPath } from "../base/secrets.ts";
import { attempting } from "../base/system-errors.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import type { TrackedFiles } from "../record/tracked-files.ts";
import type { DestinationView } from "./destination-view.ts";
import { hasOurMarkers } from "./git-merge.ts";
import type { ProjectFile } from "./project-file.ts";
import type { SpecUpdate } from "./spec-update.ts";

const MAX_NAME_BYTES = 255;

export function canPutAside(path: string): boolean {
  return Buffer.byteLength(path.slice(path.lastIndexOf("/") + 1) + NEW_SUFFIX) <= MAX_NAME_BYTES;
}

/** Finds `.bootstrap-new` files. One listing of a folder is cheaper than a look for each file in it. */
export class AsideFinder {
  private readonly hasAny = new Map<string, boolean>();

  constructor(private readonly view: DestinationView) {}

  find(path: string, tracked: TrackedFiles): ProjectFile | undefined {
    if (!this.folderHasAny(parentOf(path)) || !canPutAside(path)) return undefined;
    const found = tracked.has(path + NEW_SUFFIX) ? undefined : this.view.look(path + NEW_SUFFIX);
    return found?.kind === "file" ? found : undefined;
  }

  private folderHasAny(folder: string): boolean {
    let hasAny = this.hasAny.get(folder);
    if (hasAny === undefined) {
      const found = this.view.lookForFolder(folder);
      const location = this.view.location(found.path);
      const list = (): string[] =>
        attempting(`read ${displayPath(location)}`, () => readdirSync(location));
      hasAny = found.kind === "folder" && list().some((name) => name.endsWith(NEW_SUFFIX));
      this.hasAny.set(folder, hasAny);
    }
    return hasAny;
  }
}

/** A further update would nest the markers, or overwrite a `.bootstrap-new` file. */
export async function refuseUnresolved(
  specs: readonly SpecUpdate[],
  view: DestinationView,
  isRestored: (path: string) => boolean,
): Promise<void> {
  const asides = new AsideFinder(view);
  const details = new Set<string>();
  for (const { before, generation } of specs) {
    for (const [path, tracked] of before) {
      if (shouldYield()) await yieldToEventLoop();
      if (isRestored(path) && !tracked.skipped) continue;
      const shown = maskedPath(path, tracked.secrecy);
      if (!isRestored(path) && asides.find(path, before)) {
        details.add(`${shown}${NEW_SUFFIX} is still there`);
      }
      const [found, entry] = [view.look(path), generation.tree.entries.get(path)];
      if (found.kind !== "file" || tracked.skipped) continue;
      // Markers change the size, so files that nobody has touched need not be read.
      if (entry && entry.id === tracked.id && found.stats.size === entry.size) continue;
      if (!found.text || !hasOurMarkers(found.text) || found.matches(tracked)) continue;
      if (found.id !== entry?.id || entry?.editedFrom)
        details.add(`${shown} still has conflict markers`);
    }
  }
  if (details.size === 0) return;
  const message = "conflicts from an earlier update are not resolved yet; nothing was changed";
  const hint = `Remove the conflict markers. Take what you want from each ${NEW_SUFFIX} file, then delete it. Or take the spec's version with --restore PATH.`;
  throw new Failure([{ message, details: [...details], hint }]);
}
