// Replaces the Git LFS pointers in a checkout with their content.
import { chmodSync, copyFileSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { entryAt } from "../base/files.ts";
import { CLONE_REMOTE, type TemporaryClone, type TreeEntry } from "./git-clone.ts";
import { type Omission, type Selection, skipped } from "./git-omissions.ts";
import { remoteFailure } from "./git-remote.ts";
import { POINTER_BYTES, pointerOid } from "./lfs-pointer.ts";

/** With more files than this, all of the commit's are fetched: an argument has a length limit. */
const MAX_NAMED_FILES = 300;

interface Pointer {
  readonly path: string;
  readonly oid: string;
}

function findPointers(files: string, entries: readonly TreeEntry[]): Pointer[] {
  return entries.flatMap(({ mode, size, path }) => {
    const mayBePointer =
      mode.startsWith("100") && size >= POINTER_BYTES.min && size < POINTER_BYTES.max;
    if (!mayBePointer || !entryAt(join(files, path))?.isFile()) return [];
    const oid = pointerOid(readFileSync(join(files, path), "latin1"));
    return oid ? [{ path, oid }] : [];
  });
}

/** The pointers that `.gitattributes` assigns to LFS. Git checks any other out as it is. */
async function trackedPointers(clone: TemporaryClone, pointers: Pointer[]): Promise<Pointer[]> {
  const input = pointers.map(({ path }) => `${path}\0`).join("");
  const { stdout } = await clone.run(["check-attr", "--cached", "--stdin", "-z", "filter"], input);
  const fields = stdout.toString().split("\0");
  return pointers.filter((_, index) => fields[index * 3 + 2] === "lfs");
}

async function download(
  clone: TemporaryClone,
  commit: string,
  pointers: Pointer[],
): Promise<Omission[]> {
  if ((await clone.run(["lfs", "version"])).status !== 0) {
    const cause = "is stored in Git LFS, and git-lfs is not installed";
    return pointers.map(({ path }) => ({ path, cause, hint: "Install git-lfs.", kind: "failed" }));
  }
  // The storage is relative, as git-lfs applies the same setting to a remote on this machine.
  const settings = ["-c", "lfs.storage=lfs", "-c", "lfs.fetchrecentalways=false"];
  const patterns = pointers.map(({ path }) => path.replace(/[^\w./-]+/g, "*"));
  const include = `--include=${patterns.length > MAX_NAMED_FILES ? "" : patterns.join(",")}`;
  const command = ["lfs", "fetch", include, "--exclude=", CLONE_REMOTE, commit];
  const result = await clone.download([...settings, ...command]);
  return pointers.flatMap(({ path, oid }): Omission[] => {
    const object = join(clone.gitDirectory, "lfs/objects", oid.slice(0, 2), oid.slice(2, 4), oid);
    if (!entryAt(object)) {
      const { details } = remoteFailure(clone.remote, result).problem;
      const cause = "is stored in Git LFS, and could not be fetched";
      const hint = "Check that its content was pushed, and that you may read it.";
      return [{ path, cause, hint, details, kind: "failed" }];
    }
    const file = join(clone.files, path);
    const { mode } = statSync(file);
    copyFileSync(object, file);
    chmodSync(file, mode);
    return [];
  });
}

export async function fetchLfsContent(
  clone: TemporaryClone,
  commit: string,
  entries: readonly TreeEntry[],
  select: Selection,
): Promise<Omission[]> {
  const pointers = findPointers(clone.files, entries);
  if (pointers.length === 0) return [];
  const tracked = new Set(await trackedPointers(clone, pointers));
  const notes = pointers
    .filter((pointer) => !tracked.has(pointer))
    .map(
      ({ path }): Omission => ({
        path,
        cause: "is a Git LFS pointer that no .gitattributes assigns to LFS, so it stays a pointer",
        hint: "To get its content, the repository must track it with `git lfs track`.",
        kind: "note",
      }),
    );
  const isWanted = select(clone.files);
  const wanted = [...tracked].filter(({ path }) => isWanted(path));
  const others = [...tracked].filter(({ path }) => !isWanted(path));
  const failures = wanted.length > 0 ? await download(clone, commit, wanted) : [];
  return [...failures, ...others.map(({ path }) => skipped(path)), ...notes];
}
