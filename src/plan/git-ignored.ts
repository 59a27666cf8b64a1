import ignore, { type Ignore } from "ignore";
import { ancestorsOf, childOf } from "../base/project-paths.ts";
import { tryGit } from "../process/git.ts";
import type { PlanBuilder } from "./plan-builder.ts";

/**
 * Those of `paths` that git ignores, or will once the plan is applied. The project may not be a
 * repository yet, so its `.gitignore` files are also read directly.
 */
export function gitIgnored(paths: readonly string[], plan: PlanBuilder): Set<string> {
  const command = ["check-ignore", "--no-index", "--stdin", "-z"];
  const input = paths.map((path) => `./${path}\0`).join("");
  const listed = tryGit(command, { directory: plan.view.root, input })?.toString() ?? "";
  const ignored = new Set(listed.split("\0").map((path) => path.replace(/^\.\//, "")));
  const rules = new Map<string, Ignore | undefined>();
  const rulesIn = (folder: string): Ignore | undefined => {
    if (!rules.has(folder)) {
      const found = plan.look(childOf(folder, ".gitignore"));
      const text = found.kind === "file" ? found.text?.toString() : undefined;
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
