// Reading a spec's `template/`, for rendering and for `check`.
import { type Dirent, readdirSync } from "node:fs";
import { fail } from "../base/errors.ts";
import { entryAt } from "../base/files.ts";
import { attempting } from "../base/system-errors.ts";
import { labelIn, type SpecSource } from "../source/source.ts";

export interface TemplateItem {
  readonly kind: "folder" | "link" | "template" | "copy";
  /** From the spec's folder, so it starts with `template/`. */
  readonly path: string;
  readonly location: string;
  /** Its name as Liquid, without the `.liquid` suffix. */
  readonly name: string;
}

/** The suffix may stand inside a condition: `{% if ci %}ci.yml.liquid{% endif %}`. */
const SUFFIX = /\.liquid(?=$|\{%-? *(end|els))/g;

/** Sorted, so that every machine gives the same tree and the same first error. */
export function listFolder(location: string, label: string): Dirent[] {
  const entries = attempting(`read ${label}`, () => readdirSync(location, { withFileTypes: true }));
  for (const { name } of entries) {
    if (name.includes("\ufffd") && !entryAt(`${location}/${name}`)) {
      fail(`the name of ${label}/${name} is not UTF-8`, "Rename it.");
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

export function templateItems(source: SpecSource, folder: string): TemplateItem[] {
  return listFolder(`${source.directory}/${folder}`, labelIn(source, folder)).map((entry) => {
    const path = `${folder}/${entry.name}`;
    const location = `${source.directory}/${path}`;
    if (entry.isDirectory()) return { kind: "folder", path, location, name: entry.name };
    const name = entry.name.replace(SUFFIX, "");
    if (entry.isSymbolicLink()) return { kind: "link", path, location, name };
    if (!entry.isFile()) refuseSpecialFile(labelIn(source, path));
    return { kind: name === entry.name ? "copy" : "template", path, location, name };
  });
}
