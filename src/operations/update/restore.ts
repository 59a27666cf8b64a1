import { join, relative, resolve } from "node:path";
import { FOLDER } from "../../base/blobs.ts";
import { fail } from "../../base/errors.ts";
import { quoted } from "../../base/format.ts";
import { didYouMean } from "../../base/suggest.ts";
import type { SpecUpdate } from "../../plan/spec-update.ts";

/** A folder does not cover the files in it that are the user's own. They have to be named. */
function filesAt(target: string, specs: readonly SpecUpdate[]): string[] | undefined {
  const isGenerated = specs.some(({ generation }) => generation.tree.entries.has(target));
  if (!isGenerated && target !== "") return undefined;
  return specs.flatMap(({ generation, before, isExcluded }) =>
    [...generation.tree.entries].flatMap(([path, { mode }]) => {
      const isBelow = target === "" || path.startsWith(`${target}/`);
      const isTracked = before.has(path) && !before.get(path)?.skipped && !isExcluded(path);
      return mode !== FOLDER && (path === target || (isBelow && isTracked)) ? path : [];
    }),
  );
}

/** The generated files that `--restore` names. A path starts at the project, or else at the caller's directory. */
export async function restoredPaths(
  given: readonly string[],
  specs: readonly SpecUpdate[],
  project: string,
): Promise<Set<string>> {
  const restored = new Set<string>();
  for (const path of given) {
    const targets = [resolve(project, path), resolve(path)].map((one) => relative(project, one));
    const files = targets.map((target) => filesAt(target, specs)).find(Boolean);
    if (!files) {
      const known = specs.flatMap(({ generation }) =>
        [...generation.tree.entries].flatMap(([one, { secrecy }]) =>
          secrecy === "name" ? [] : one,
        ),
      );
      const hint =
        (await didYouMean(join(path), known)) ??
        "`bootstrap status` lists the files that you have changed.";
      fail(`${quoted(path)} cannot be restored: the spec does not generate it`, hint);
    }
    for (const file of files) restored.add(file);
  }
  return restored;
}
