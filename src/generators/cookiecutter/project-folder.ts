// Reads the template's project folder, for rendering and for `check`.

import { realpathSync } from "node:fs";
import { fail } from "../../base/errors.ts";
import { isWithin, targetAt } from "../../base/files.ts";
import { attempting } from "../../base/system-errors.ts";
import { refuseEmptySubmodule } from "../../source/local-submodules.ts";
import { labelIn } from "../../source/source.ts";
import { listFolder, refuseSpecialFile } from "../../staging/template-folder.ts";
import { locationIn } from "../../template/jinja-host/files.ts";
import type { Template } from "./template.ts";

export interface Item {
  readonly name: string;
  /** Unrendered, from the project folder. `_copy_without_render` matches this. */
  readonly path: string;
  readonly location: string;
  readonly label: string;
  readonly isFolder: boolean;
  /** It is a symlink, and stands for what it points to. */
  readonly isLinked: boolean;
}

export function itemsIn({ source, projectFolder }: Template, folder: string): Item[] {
  const prefix = folder === "" ? "" : `${folder}/`;
  const parent = `${projectFolder}/${prefix}`;
  const directory = `${source.directory}/${parent}`;
  // A submodule of the template has a .git file, which would point nowhere in a project.
  const entries = listFolder(directory, labelIn(source, parent)).filter(
    ({ name }) => name !== ".git",
  );
  if (entries.length === 0) refuseEmptySubmodule(source, directory, labelIn(source, parent));
  return entries.map((entry) => {
    const { name } = entry;
    const label = labelIn(source, parent + name);
    const isLinked = entry.isSymbolicLink();
    const target = isLinked
      ? attempting(`read ${label}`, () => targetAt(locationIn(source, parent + name)))
      : entry;
    if (!target) fail(`${label} is a broken symlink`, "Point it at a file.");
    const isFolder = target.isDirectory();
    if (!isFolder && !target.isFile()) refuseSpecialFile(label);
    return { name, path: prefix + name, location: directory + name, label, isFolder, isLinked };
  });
}

/** Copying through such a link would never end. */
export function refuseLinkToParent({ isLinked, location, name, label }: Item): void {
  if (!isLinked) return;
  if (isWithin(realpathSync(location), realpathSync(location.slice(0, -name.length)))) {
    fail(`${label} is a symlink to a folder that contains it`, "Remove it.");
  }
}
