import ignore, { type Ignore } from "ignore";
import { ancestorsOf, childOf } from "../base/project-paths.ts";
import { textAt } from "../base/text-files.ts";
import { tryGit } from "../process/git.ts";
import type { Tree } from "../staging/tree.ts";
import type { PlanBuilder } from "./plan-builder.ts";

/** The plan does not show the files of a folder that is moved in as a whole, but `tree` has them. */
function plannedText(path: string, plan: PlanBuilder, tree: Tree | undefined): Buffer | undefined {
  const found = plan.look(path);
  if (found.kind === "file") return found.text;
  return tree?.entries.has(path) ? textAt(`${tree.directory}/${path}`) : undefined;
}

/**
 * Those of `paths` that git ignores, or will once the plan is applied. The project may not be a
 * repository yet, so its `.gitignore` files are also read directly.
 */
export function gitIgnored(
  paths: readonly string[],
  plan: PlanBuilder,
  tree: Tree | undefined,
): Set<string> {
  const command = ["check-ignore", "--no-index", "--stdin", "-z"];
  const input = paths.map((path) => `./${path}\0`).join("");
  const listed = tryGit(command, { directory: plan.view.root, input })?.toString() ?? "";
  const ignored = new Set(listed.split("\0").map((path) => path.replace(/^\.\//, "")));
  const rules = new Map<string, Ignore | undefined>();
  const rulesIn = (folder: string): Ignore | undefined => {
    if (!rules.has(folder)) {
      const text = plannedText(childOf(folder, ".gitignore"), plan, tree)?.toString();
      rules.set(folder, text ? ignore({ allowRelativePaths: true }).add(text) : undefined);
    }
    return rules.get(folder);
  };
  const isListedIn = (folder: string, path: string): boolean =>
    rulesIn(folder)?.ignores(folder === "" ? path : path.slice(folder.length + 1)) === true;
  return new Set(
    paths.filter(
      (path) =>
        ignored.has(path) || ["", ...ancestorsOf(path)].some((folder) => isListedIn(folder, path)),
    ),
  );
}
