import { accessSync, constants, readdirSync, realpathSync } from "node:fs";
import { join, normalize, resolve } from "node:path";
import { fail } from "../base/errors.ts";
import { entryAt, leadsInto, succeeds, targetAt } from "../base/files.ts";
import { spelledAsOnDisk } from "../base/spelling.ts";
import { attempting } from "../base/system-errors.ts";
import type { Root, SpecSource } from "./source.ts";

const SPEC_PARTS = ["runner", "spec.json", "cookiecutter.json"];
const MAX_DEPTH = 8;

export function looksLikeSpec(directory: string): boolean {
  return (
    SPEC_PARTS.some((part) => entryAt(join(directory, part))) ||
    targetAt(join(directory, "template"))?.isDirectory() === true
  );
}

/** A spec named `_base` is a part for `$use`. It can be found by name, but is not listed. */
export function isHiddenSpec(name: string): boolean {
  return name.startsWith("_");
}

/** The specs below a folder. Does not descend into specs, hidden folders or symlink loops. */
export function specNamesIn(directory: string, boundary?: string): string[] {
  const names: string[] = [];
  const visit = (prefix: string, ancestors: readonly string[]): void => {
    const folder = realpathSync(join(directory, prefix));
    if (ancestors.includes(folder) || ancestors.length >= MAX_DEPTH) return;
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (entry.isFile() || entry.name.startsWith(".") || entry.name === "node_modules") continue;
      const [name, path] = [prefix + entry.name, join(folder, entry.name)];
      // One unreadable folder must not hide the others.
      succeeds(() => {
        if (!targetAt(path)?.isDirectory() || (boundary && !leadsInto(boundary, path))) return;
        if (!looksLikeSpec(path)) visit(`${name}/`, [...ancestors, folder]);
        else if (!isHiddenSpec(entry.name)) names.push(name);
      });
    }
  };
  visit("", []);
  return names.sort();
}

/** Whether a folder is at `path`. A file there, or a folder we may not enter, is an error. */
export function isEnterable(path: string, what: string): boolean {
  const stats = attempting(`read ${what}`, () => targetAt(path));
  if (!stats) return false;
  if (!stats.isDirectory()) fail(`${what} is not a directory`, "Name a folder, not a file.");
  attempting(`read ${what}`, () => accessSync(path, constants.X_OK));
  return true;
}

/** `given` is the root as the user wrote it, and `setBy` the option or variable that said so. */
export function folderRoot(given: string, setBy: string): Root {
  const directory = resolve(given);
  const what = `the root ${given} (from ${setBy})`;
  if (!isEnterable(directory, what)) {
    fail(`${what} does not exist`, `Point ${setBy} at the folder that holds your specs.`);
  }
  return {
    label: given,
    names: () => attempting(`read ${what}`, () => specNamesIn(directory)),
    find: (typed): SpecSource | undefined => {
      // The name is recorded, and must also work for a teammate whose disk is case-sensitive.
      const written = spelledAsOnDisk(directory, typed);
      const [path, label] = [join(directory, written), join(given, written).replace(/\/$/, "")];
      if (!isEnterable(path, `the spec ${label}`)) return undefined;
      const name = normalize(`./${written}/`).slice(0, -1);
      return { name, label, directory: resolve(path), origin: { kind: "root", name } };
    },
  };
}
