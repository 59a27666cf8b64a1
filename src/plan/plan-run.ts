// Plans a first generation: each staged entry is created, identical, or in conflict.

import { FOLDER, modeOf } from "../base/blobs.ts";
import { failOnErrors, type Problem } from "../base/errors.ts";
import { displayPath } from "../base/files.ts";
import { parentOf } from "../base/project-paths.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import { emptyFoldersOf, type Tree } from "../staging/tree.ts";
import { type Change, replacement } from "./change.ts";
import type { DestinationView } from "./destination-view.ts";
import type { Note, Plan } from "./plan.ts";

/** A file that exists and differs: what to tell the user, and what overwriting it takes. */
export interface Conflict {
  readonly note: Note;
  readonly overwrite: Change;
}

/** A folder that is new as a whole, and so is moved in with one rename. */
interface NewFolder {
  readonly path: string;
  readonly contents: [path: string, id: string][];
}

function folderInTheWay(location: string): Problem {
  return {
    message: `${displayPath(location)} is a folder, where the spec makes a file`,
    hint: "Move it aside and run again. Not even --force deletes a folder.",
  };
}

export async function planNew(
  tree: Tree,
  view: DestinationView,
): Promise<{ plan: Plan; conflicts: Conflict[] }> {
  const plan: Plan = { changes: [], notes: [] };
  const conflicts: Conflict[] = [];
  const problems = new Set<Problem>();
  const newFolders = new Map<string, NewFolder>();
  for (const [path, entry] of tree.entries) {
    if (shouldYield()) await yieldToEventLoop();
    const { id, secrecy } = entry;
    const from = `${tree.directory}/${path}`;
    const isFolder = entry.mode === FOLDER;
    const outer = newFolders.get(parentOf(path));
    if (outer) {
      outer.contents.push([path.slice(outer.path.length + 1), id]);
      if (isFolder) newFolders.set(path, outer);
      else plan.notes.push({ verb: "create", path, from, secrecy });
      continue;
    }
    const found = isFolder ? view.lookForFolder(path) : view.look(path);
    if (found.kind === "blocked") problems.add(found.problem);
    else if (found.kind === "folder") {
      if (!isFolder) problems.add(folderInTheWay(view.location(path)));
    } else if (found.kind === "file") {
      const isSame = view.holds(found, entry);
      if (isSame && modeOf(found.stats) === entry.mode) {
        plan.notes.push({ verb: "identical", path, secrecy });
        continue;
      }
      const remark = isSame ? { remark: "only the executable bit differs" } : {};
      const note: Note = { verb: "conflict", path, from, secrecy, ...remark };
      conflicts.push({ note, overwrite: replacement(found, from, entry) });
    } else if (isFolder) {
      const contents: NewFolder["contents"] = [];
      newFolders.set(path, { path, contents });
      plan.changes.push({ kind: "add-folder", path: found.path, from, contents });
    } else {
      plan.changes.push({ kind: "add", path: found.path, from, id });
      plan.notes.push({ verb: "create", path, from, secrecy });
    }
  }
  failOnErrors([...problems]);
  for (const path of emptyFoldersOf(tree)) {
    const secrecy = tree.entries.get(path)?.secrecy ?? "none";
    if (newFolders.has(path)) plan.notes.push({ verb: "create", path: `${path}/`, secrecy });
  }
  return { plan, conflicts };
}
