// The files that `include`, `render` and `layout` can reach.
import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { FS } from "liquidjs";
import { isWithin, leadsInto, targetAt } from "../../base/files.ts";
import { labelOfFile, type SpecSource } from "../../source/source.ts";
import { checkSize } from "../limits/budget.ts";
import { readTemplate, TEMPLATE_SUFFIX } from "../template-file.ts";

/** The specs whose files can be included. A later spec's file hides an earlier one's. */
export type Sources = readonly [...SpecSource[], SpecSource];

/** One spec's folder can be inside another's, and then the inner spec holds the file. */
function specHolding(sources: Sources, path: string): SpecSource | undefined {
  return sources
    .filter(({ directory }) => isWithin(directory, path))
    .sort((a, b) => b.directory.length - a.directory.length)[0];
}

export function labelOf(sources: Sources, path: string): string {
  const source = specHolding(sources, path);
  return source ? labelOfFile(source, path) : path;
}

/** Only files that are inside a spec, even after symlinks are followed. */
export function filesOfSpecs(sources: Sources): FS {
  const existsSync = (path: string): boolean => {
    const source = specHolding(sources, path);
    return !!source && targetAt(path)?.isFile() === true && leadsInto(source.directory, path);
  };
  const readFileSync = (path: string): string => {
    const text = readTemplate(realpathSync(path), labelOf(sources, path));
    checkSize(text.length);
    // A byte-order mark means something only at the start of a file.
    return text.replace(/^\ufeff/, "");
  };
  return {
    sep: "/",
    dirname,
    resolve: (folder, name) => {
      const path = resolve(folder, name);
      return existsSync(path) ? path : path + TEMPLATE_SUFFIX;
    },
    existsSync,
    readFileSync,
    exists: async (path) => existsSync(path),
    readFile: async (path) => readFileSync(path),
  };
}
