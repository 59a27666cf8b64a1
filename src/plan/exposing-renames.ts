// Renames that must not take the user's edits along, such as `.env` to `.env.example`.
import type { DestinationView } from "./destination-view.ts";
import type { PathChanges } from "./path-changes.ts";
import type { Renames } from "./renames.ts";
import type { SpecUpdate } from "./spec-update.ts";

/** The old paths of edited files that are private or git-ignored, and whose new paths are not. */
export async function exposingRenames(
  { pairs }: Renames,
  { dropped, added }: PathChanges,
  { specs, view }: { readonly specs: readonly SpecUpdate[]; readonly view: DestinationView },
): Promise<Set<string>> {
  const edited = [...pairs].filter(([from]) => {
    const old = dropped.get(from);
    return old?.file && !old.file.matches(old.before);
  });
  if (edited.length === 0) return new Set();
  const { gitIgnored } = await import("./git-ignored.ts");
  const trees = specs.map(({ generation }) => generation.tree);
  const ignored = gitIgnored(edited.flat(), { root: view.root, project: view, trees });
  const isExposed = ([from, to]: [string, string]): boolean => {
    if (ignored.has(to)) return false;
    const losesPrivacy =
      dropped.get(from)?.before.secrecy !== "none" && added.get(to)?.entry.secrecy === "none";
    return losesPrivacy || ignored.has(from);
  };
  return new Set(edited.filter(isExposed).map(([from]) => from));
}
