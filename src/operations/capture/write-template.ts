// Writes a project's files as the `template/` of a spec.

import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readlinkSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { defaultPermissions, FOLDER, isBinary, LINK } from "../../base/blobs.ts";
import { decodeStrictly, decodeUtf8, wideEncodingOf } from "../../base/encoding.ts";
import { displayPath, readAtMost } from "../../base/files.ts";
import { limits } from "../../base/limits.ts";
import { parentOf } from "../../base/project-paths.ts";
import { attempting } from "../../base/system-errors.ts";
import { shouldYield, yieldToEventLoop } from "../../process/lifecycle.ts";
import { TEMPLATE_SUFFIX } from "../../template/template-file.ts";
import type { ProjectFiles } from "./project-files.ts";
import { converterFor, escapeBraces, escapeTags, type Replacement } from "./replacements.ts";

export interface TemplateSummary {
  /** For each replacement, the project path of every place where it was made. */
  readonly places: ReadonlyMap<Replacement, readonly string[]>;
  /** Files that contain a value, but cannot be templates because they are not UTF-8 text. */
  readonly unconverted: readonly string[];
}

/** Keeps a name that ends in `.liquid` from being taken for a template's, or colliding with one. */
function withSuffixEscaped(name: string): string {
  if (!name.endsWith(TEMPLATE_SUFFIX)) return name;
  return `${name.slice(0, -TEMPLATE_SUFFIX.length)}.{{ 'liquid' }}`;
}

export async function writeTemplate(
  project: string,
  { modes }: ProjectFiles,
  replacements: readonly Replacement[],
  template: string,
): Promise<TemplateSummary> {
  const convert = converterFor(replacements);
  const places = new Map(
    replacements.map((replacement): [Replacement, string[]] => [replacement, []]),
  );
  const unconverted: string[] = [];
  const folders = new Map([["", template]]);

  /** Returns undefined for content that should be copied as it is. */
  const convertContent = (path: string): string | undefined => {
    const bytes = readAtMost(join(project, path), limits.templateBytes);
    if (!bytes) return undefined;
    const text = isBinary(bytes) ? undefined : decodeUtf8(bytes);
    const wide = text === undefined && wideEncodingOf(bytes) ? decodeStrictly(bytes) : undefined;
    const searched = wide ?? bytes;
    if (!replacements.some((replacement) => searched.includes(replacement.text))) return undefined;
    const { liquid, used } = convert(text ?? searched.toString(), escapeTags);
    if (used.length === 0) return undefined;
    if (text === undefined) unconverted.push(path);
    else for (const replacement of used) places.get(replacement)?.push(path);
    return text && liquid;
  };
  const convertName = (name: string, path: string): string => {
    const { liquid, used } = convert(name, escapeBraces);
    for (const replacement of used) places.get(replacement)?.push(path);
    return liquid;
  };

  mkdirSync(template);
  for (const [path, mode] of modes) {
    if (shouldYield()) await yieldToEventLoop();
    const source = join(project, path);
    const named = `${folders.get(parentOf(path))}/${convertName(basename(path), path)}`;
    attempting(`capture ${displayPath(source)}`, () => {
      if (mode === FOLDER) {
        folders.set(path, withSuffixEscaped(named));
        mkdirSync(withSuffixEscaped(named));
      } else if (mode === LINK) {
        const parts = readlinkSync(source)
          .split("/")
          .map((part) => convertName(part, path));
        symlinkSync(withSuffixEscaped(parts.join("/")), withSuffixEscaped(named));
      } else {
        const liquid = convertContent(path);
        const location = liquid === undefined ? withSuffixEscaped(named) : named + TEMPLATE_SUFFIX;
        if (liquid === undefined) copyFileSync(source, location);
        else writeFileSync(location, liquid);
        chmodSync(location, defaultPermissions(mode) & ~process.umask());
      }
    });
  }
  return { places, unconverted };
}
