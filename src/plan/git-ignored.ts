import ignore, { type Ignore } from "ignore";
import { ancestorsOf, childOf } from "../base/project-paths.ts";
import { textAt } from "../base/text-files.ts";
import { tryGit } from "../process/git.ts";
import type { Tree } from "../staging/tree.ts";
import type { Found } from "./destination-view.ts";

export interface IgnoreSources {
  readonly root: string;
  /** Shows the project's `.gitignore` files, as they are or as a plan leaves them. */
  readonly project: { look(path: string): Found };
  /** Generations whose `.gitignore` files count too. */
  readonly trees: readonly Tree[];
}

function rulesAt(path: string, { project, trees }: IgnoreSources): Ignore[] {
  const found = project.look(path);
  const texts = [
    found.kind === "file" ? found.text : undefined,
    ...trees.map(({ entries, directory }) =>
      entries.has(path) ? textAt(`${directory}/${path}`) : undefined,
    ),
  ];
  return texts.flatMap((text) =>
    text ? ignore({ allowRelativePaths: true }).add(text.toString()) : [],
  );
}

/**
 * Those of `paths` that git ignores, or that one of the `.gitignore` files lists. Those files are
 * also read directly, because they may not be written yet, and the project may not be a repository.
 * Unlike `gitignoreTest`, this errs on the safe side: any one file can list a path, in any letter case.
 */
export function gitIgnored(paths: readonly string[], sources: IgnoreSources): Set<string> {
  const command = ["check-ignore", "--no-index", "--stdin", "-z"];
  const input = paths.map((path) => `./${path}\0`).join("");
  const listed = tryGit(command, { directory: sources.root, input })?.toString() ?? "";
  const ignored = new Set(listed.split("\0").map((path) => path.replace(/^\.\//, "")));
  const byFolder = new Map<string, Ignore[]>();
  const isListedIn = (folder: string, path: string): boolean => {
    const rules = byFolder.get(folder) ?? rulesAt(childOf(folder, ".gitignore"), sources);
    byFolder.set(folder, rules);
    return rules.some((one) => one.ignores(folder === "" ? path : path.slice(folder.length + 1)));
  };
  return new Set(
    paths.filter(
      (path) =>
        ignored.has(path) || ["", ...ancestorsOf(path)].some((folder) => isListedIn(folder, path)),
    ),
  );
}
