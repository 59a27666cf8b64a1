// An update on top of an unfinished one would nest its markers or overwrite a `.bootstrap-new`.
import { Failure } from "../errors/failure.ts";
import { breathe, isOutOfBreath } from "../system/lifecycle.ts";
import { hasOurMarkers } from "./merge.ts";
import { NEW_SUFFIX } from "./paths.ts";
import type { Revision } from "./plan.ts";
import type { Survey } from "./survey.ts";
import { textAt } from "./text.ts";

const LONGEST_NAME = 255;

export async function refuseLeftovers(
  revisions: readonly Revision[],
  survey: Survey,
): Promise<void> {
  const details = new Set<string>();
  for (const { before, tree } of revisions) {
    for (const [path, { id }] of before) {
      if (isOutOfBreath()) await breathe();
      const aside = path + NEW_SUFFIX;
      const canExist = Buffer.byteLength(aside.slice(aside.lastIndexOf("/") + 1)) <= LONGEST_NAME;
      if (canExist && !before.has(aside) && survey.look(aside).kind === "file") {
        details.add(`${aside} is still there`);
      }
      const [found, entry] = [survey.look(path), tree.entries.get(path)];
      if (found.kind !== "file") continue;
      // Markers change the size, which spares reading every file that nobody has touched.
      if (entry && entry.id === id && found.stats.size === entry.size) continue;
      const text = textAt(survey.location(found.path));
      if (text && hasOurMarkers(text) && !(entry && survey.holds(found, entry))) {
        details.add(`${path} still has conflict markers`);
      }
    }
  }
  if (details.size === 0) return;
  const message = "conflicts from an earlier update are not resolved yet; nothing was changed";
  const mend = `Edit out the markers. Take what you want from each ${NEW_SUFFIX} file, then delete it.`;
  throw new Failure([{ message, details: [...details], mend }]);
}
