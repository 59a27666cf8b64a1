// An update on top of an unfinished one would nest its markers or overwrite a `.bootstrap-new`.
import { Failure } from "../base/errors.ts";
import { NEW_SUFFIX } from "../base/project-paths.ts";
import { textAt } from "../base/text-files.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import type { DestinationView } from "./destination-view.ts";
import { hasOurMarkers } from "./git-merge.ts";
import type { Revision } from "./plan.ts";

const LONGEST_NAME = 255;

export async function refuseLeftovers(
  revisions: readonly Revision[],
  view: DestinationView,
): Promise<void> {
  const details = new Set<string>();
  for (const { before, tree } of revisions) {
    for (const [path, { id }] of before) {
      if (shouldYield()) await yieldToEventLoop();
      const aside = path + NEW_SUFFIX;
      const canExist = Buffer.byteLength(aside.slice(aside.lastIndexOf("/") + 1)) <= LONGEST_NAME;
      if (canExist && !before.has(aside) && view.look(aside).kind === "file") {
        details.add(`${aside} is still there`);
      }
      const [found, entry] = [view.look(path), tree.entries.get(path)];
      if (found.kind !== "file") continue;
      // Markers change the size, which spares reading every file that nobody has touched.
      if (entry && entry.id === id && found.stats.size === entry.size) continue;
      const text = textAt(view.location(found.path));
      if (text && hasOurMarkers(text) && !(entry && view.holds(found, entry))) {
        details.add(`${path} still has conflict markers`);
      }
    }
  }
  if (details.size === 0) return;
  const message = "conflicts from an earlier update are not resolved yet; nothing was changed";
  const hint = `Edit out the markers. Take what you want from each ${NEW_SUFFIX} file, then delete it.`;
  throw new Failure([{ message, details: [...details], hint }]);
}
