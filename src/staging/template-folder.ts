// Reading a spec's `template/`, for rendering and for `check`.
import { type Dirent, readdirSync, readFileSync } from "node:fs";
import { fail } from "../base/errors.ts";
import { entryAt } from "../base/files.ts";
import { MASK } from "../base/secrets.ts";
import { attempting } from "../base/system-errors.ts";
import { refuseEmptySubmodule } from "../source/local-submodules.ts";
import { labelIn, type SpecSource } from "../source/source.ts";

export interface TemplateItem {
  readonly kind: "folder" | "link" | "file";
  /** From the spec's folder, so it starts with `template/`. */
  readonly path: string;
  readonly location: string;
  readonly label: string;
  /** As it is on disk. */
  readonly name: string;
}

/** Sorted, so that every machine gives the same tree and the same first error. */
export function listFolder(
  location: string,
  label: string,
  isSecret?: (name: string) => boolean,
): Dirent[] {
  const entries = attempting(`read ${label}`, () => readdirSync(location, { withFileTypes: true }));
  for (const { name } of entries) {
    if (name.includes("\ufffd") && !entryAt(`${location}/${name}`)) {
      fail(`the name of ${label}/${isSecret?.(name) ? MASK : name} is not UTF-8`, "Rename it.");
    }
  }
  return entries.sort((one, other) => (one.name < other.name ? -1 : 1));
}

export function refuseSpecialFile(label: string): never {
  fail(
    `${label} is a pipe, socket or device`,
    "Only files, folders and symlinks can be generated.",
  );
}

/** The `.git` file at the top of a submodule, which points to its repository. */
function isGitLink(entry: Dirent, folder: string): boolean {
  if (entry.name !== ".git" || !entry.isFile()) return false;
  return readFileSync(`${folder}/.git`, "latin1").startsWith("gitdir:");
}

export function templateItems(source: SpecSource, folder: string): TemplateItem[] {
  const [parent, parentLabel] = [`${source.directory}/${folder}`, labelIn(source, folder)];
  const entries = listFolder(parent, parentLabel);
  if (entries.length === 0) refuseEmptySubmodule(source, parent, parentLabel);
  return entries
    .filter((entry) => !isGitLink(entry, parent))
    .map((entry) => {
      const { name } = entry;
      const label = `${parentLabel}/${name}`;
      const kind = entry.isFile() ? "file" : entry.isDirectory() ? "folder" : "link";
      if (kind === "link" && !entry.isSymbolicLink()) refuseSpecialFile(label);
      return { kind, path: `${folder}/${name}`, location: `${parent}/${name}`, label, name };
    });
}
