// The destination as it will be once the steps that an undo has planned so far are made.

import { readdirSync, type Stats } from "node:fs";
import { entryAt } from "../base/files.ts";
import { childOf, parentOf } from "../base/project-paths.ts";
import { foldName } from "../base/spelling.ts";

/** "blocked": something other than a real folder is where a parent was. Symlinks are not followed. */
export type Present = Stats | "absent" | "planned-folder" | "blocked";

export function isOnDisk(present: Present): present is Stats {
  return typeof present !== "string";
}

/** On a disk that ignores case, every spelling of one name has the same key. */
const keyOf = (path: string, { ino }: Stats): string => `${ino} ${foldName(path)}`;

export class UndoView {
  private readonly removed = new Set<string>();
  private readonly plannedFolders = new Set<string>();
  private readonly parents = new Map<string, Present>();

  constructor(private readonly root: string) {}

  location(path: string): string {
    return `${this.root}/${path}`;
  }

  look(path: string): Present {
    if (this.plannedFolders.has(path)) return "planned-folder";
    const folder = parentOf(path);
    if (folder !== "") {
      const parent = this.parents.get(folder) ?? this.look(folder);
      this.parents.set(folder, parent);
      if (!isOnDisk(parent)) return parent === "blocked" ? parent : "absent";
      if (!parent.isDirectory()) return "blocked";
    }
    const stats = entryAt(this.location(path));
    return stats && !this.removed.has(keyOf(path, stats)) ? stats : "absent";
  }

  /** The names that will be left in a folder. */
  remainingIn(folder: string): string[] {
    const names = readdirSync(this.location(folder));
    return names.filter((name) => this.look(childOf(folder, name)) !== "absent");
  }

  assumeRemoved(path: string, stats: Stats): void {
    this.removed.add(keyOf(path, stats));
    if (stats.isDirectory() || this.parents.has(path)) this.parents.clear();
  }

  assumeFolder(path: string): void {
    this.plannedFolders.add(path);
    this.parents.clear();
  }
}
