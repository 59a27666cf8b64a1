import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { FS } from "liquidjs";
import { isWithin, leadsInto, targetAt } from "../../base/files.ts";
import { labelOfFile, type SpecSource } from "../../source/source.ts";
import { readTemplate, TEMPLATE_SUFFIX } from "../template-file.ts";

/** What `include`, `render` and `layout` can reach: files that really are inside the spec. */
export function filesOfSpec(source: SpecSource): FS {
  const { directory } = source;
  const existsSync = (path: string): boolean =>
    isWithin(directory, path) && targetAt(path)?.isFile() === true && leadsInto(directory, path);
  const readFileSync = (path: string): string =>
    readTemplate(realpathSync(path), labelOfFile(source, path));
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
