// Fetches the files of one commit, with its submodules and LFS content.
import { mkdtempSync, readdirSync, renameSync, rmdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { ignoringErrors, isWithin } from "../base/files.ts";
import { foldName } from "../base/spelling.ts";
import { TemporaryClone, type TreeEntry } from "./git-clone.ts";
import { fetchLfsContent } from "./git-lfs.ts";
import { type Omission, type Selection, skipped } from "./git-omissions.ts";
import { type ResolvedRef, resolveRef } from "./git-refs.ts";
import { FetchFailure, type Remote } from "./git-remote.ts";
import { readSubmodules, type Submodule, submoduleRemote } from "./git-submodules.ts";

const SUBMODULE_MODE = "160000";

export interface Checkout {
  readonly directory: string;
  readonly commit: string;
  readonly omissions: readonly Omission[];
}

/** Names that differ only by case or Unicode normalisation, and became one entry on this disk. */
function findCollisions(files: string, entries: readonly TreeEntry[]): Omission[] {
  const paths = new Set<string>();
  for (const entry of entries) {
    for (let path = entry.path; path !== "." && !paths.has(path); path = dirname(path))
      paths.add(path);
  }
  const groups = Map.groupBy(paths, (path) => join(dirname(path), foldName(basename(path))));
  return [...groups].flatMap(([folded, group]) => {
    if (group.length === 1) return [];
    const onDisk = ignoringErrors(() => readdirSync(join(files, dirname(folded)))) ?? [];
    const survivors = onDisk.filter((name) => foldName(name) === basename(folded));
    if (survivors.length >= group.length) return [];
    return group.map(
      (path): Omission => ({
        path,
        cause: `has the same name as ${group.find((other) => other !== path)} on this disk, which ignores case or Unicode normalisation`,
        hint: "Rename one of them in the repository.",
        kind: "collision",
      }),
    );
  });
}

/** Fills the submodule's empty folder. The result has paths from the top of `clone`. */
async function fetchSubmodule(
  clone: TemporaryClone,
  { path, id }: TreeEntry,
  submodule: Submodule | undefined,
  scratch: string,
): Promise<Omission[]> {
  const omitted = (omission: Omit<Omission, "path">): Omission[] => [{ path, ...omission }];
  if (submodule?.update === "none") {
    return omitted({
      cause: 'is a submodule with "update = none", so it stays empty',
      kind: "note",
    });
  }
  const remote = await submoduleRemote(clone.remote, submodule?.url ?? "");
  if (!remote) {
    const hint = "Give it a URL there, or commit its files in its place.";
    return omitted({
      cause: "is a submodule with no usable URL in .gitmodules",
      hint,
      kind: "failed",
    });
  }
  try {
    const inner = await fetchCheckout(remote, await resolveRef(remote, id), scratch);
    rmdirSync(join(clone.files, path));
    renameSync(inner.directory, join(clone.files, path));
    return inner.omissions.map((omission) => ({ ...omission, path: join(path, omission.path) }));
  } catch (error) {
    if (!(error instanceof FetchFailure)) throw error;
    const { message, details } = error.problem;
    const hint = error.reason === "commit-gone" ? "Push that commit to it." : error.problem.hint;
    return omitted({
      cause: `is a submodule that is missing: ${message}`,
      hint,
      details,
      kind: "failed",
    });
  }
}

/** The files end up in a new folder below `scratch`. */
export async function fetchCheckout(
  remote: Remote,
  ref: ResolvedRef,
  scratch: string,
  select: Selection = () => () => true,
): Promise<Checkout> {
  const clone = await TemporaryClone.create(
    remote,
    mkdtempSync(join(scratch, "clone-")),
    ref.objectFormat,
  );
  const commit = await clone.fetchCommit(ref);
  const all = await clone.checkOut(commit);
  const omissions = findCollisions(clone.files, all);
  // A colliding name may now be a symlink, and nothing may be written through it.
  const entries = all.filter(({ path }) => !omissions.some((other) => isWithin(other.path, path)));
  const pending = new Set(entries.filter(({ mode }) => mode === SUBMODULE_MODE));
  const submodules = pending.size > 0 ? await readSubmodules(clone, commit) : [];
  // What is wanted can grow: a submodule may hold the spec, or a symlink to another submodule.
  while (pending.size > 0) {
    const isWanted = select(clone.files);
    const wanted = [...pending].filter(({ path }) => isWanted(path));
    if (wanted.length === 0) break;
    for (const link of wanted) {
      const submodule = submodules.find(({ path }) => path === link.path);
      omissions.push(...(await fetchSubmodule(clone, link, submodule, scratch)));
      pending.delete(link);
    }
  }
  omissions.push(...[...pending].map(({ path }) => skipped(path)));
  omissions.push(...(await fetchLfsContent(clone, commit, entries, select)));
  return { directory: clone.files, commit, omissions };
}
