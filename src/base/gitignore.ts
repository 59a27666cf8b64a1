// Patterns in gitignore syntax. Importing this module loads the `ignore` library.

import ignore, { type Ignore } from "ignore";
import { ancestorsOf } from "./project-paths.ts";

/** The patterns are case-sensitive, as git's are by default. */
export function compilePatterns(patterns: string | readonly string[]): Ignore {
  return ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);
}

/**
 * Returns a test for whether the `.gitignore` files of a tree ignore a path. As in git, the nearest
 * file with a matching pattern decides. `readGitignore` is called at most once for each folder.
 */
export function gitignoreTest(
  readGitignore: (folder: string) => string | undefined,
): (path: string, isFolder: boolean) => boolean {
  const byFolder = new Map<string, Ignore | undefined>();
  const patternsIn = (folder: string): Ignore | undefined => {
    if (!byFolder.has(folder)) {
      const text = readGitignore(folder);
      byFolder.set(folder, text ? compilePatterns(text) : undefined);
    }
    return byFolder.get(folder);
  };
  return (path, isFolder) => {
    for (const folder of [...ancestorsOf(path), ""]) {
      const below = folder === "" ? path : path.slice(folder.length + 1);
      const result = patternsIn(folder)?.test(isFolder ? `${below}/` : below);
      if (result?.ignored || result?.unignored) return result.ignored;
    }
    return false;
  };
}
