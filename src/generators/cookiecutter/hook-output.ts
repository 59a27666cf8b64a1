// Lists what hooks have left in the staging directory.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { FOLDER } from "../../base/blobs.ts";
import { fail } from "../../base/errors.ts";
import { entryAt } from "../../base/files.ts";
import { ancestorsOf } from "../../base/project-paths.ts";
import { Inventory } from "../../staging/inventory.ts";
import { FilePolicies } from "../../staging/policies.ts";
import { scanOutput } from "../../staging/scan-output.ts";
import type { Entry } from "../../staging/tree.ts";
import { withProgress } from "../../terminal/progress.ts";
import {
  followMovedProject,
  type HookOutput,
  prepareFolder,
  replaceStagingPath,
  spellingsOf,
} from "./relocate.ts";

export interface Scanned {
  readonly entries: Map<string, Entry>;
  readonly repository: string | undefined;
  /** The files that a hook made and that git ignores. */
  readonly ignored: ReadonlySet<string>;
}

/** Follows the generated `.gitignore` files, and those that the project already has. */
function gitIgnoreTest({ staging, destination }: HookOutput): (path: string) => boolean {
  const matchers = new Map<string, Ignore | undefined>();
  const matcherOf = (folder: string): Ignore | undefined => {
    if (matchers.has(folder)) return matchers.get(folder);
    const texts = [staging, destination]
      .map((root) => join(root, folder, ".gitignore"))
      .filter((file) => entryAt(file)?.isFile())
      .map((file) => readFileSync(file, "utf8"));
    const options = { ignorecase: false, allowRelativePaths: true };
    matchers.set(folder, texts.length > 0 ? ignore(options).add(texts.join("\n")) : undefined);
    return matchers.get(folder);
  };
  return (path) => {
    for (const folder of [...ancestorsOf(path), ""]) {
      const result = matcherOf(folder)?.test(folder === "" ? path : path.slice(folder.length + 1));
      if (result?.ignored || result?.unignored) return result.ignored;
    }
    return false;
  };
}

export async function scanHookOutput(output: HookOutput): Promise<Scanned> {
  const { staging, label, rendered, bases } = output;
  followMovedProject(output);
  if (!entryAt(staging)?.isDirectory()) {
    fail(
      `${label} removed the project's folder; nothing was written`,
      "Check its output above, and the answers.",
    );
  }
  prepareFolder("", output);
  const temporary = [...spellingsOf(dirname(staging)), ...(output.templateCopy?.slice(0, 1) ?? [])];
  const needles = temporary.map((path) => Buffer.from(path));
  const inventory = new Inventory([], bases, needles);
  // Cookiecutter has no notion of litter.
  const policies = await FilePolicies.of([{ pattern: "*", policies: ["normal"] }]);
  const { repository } = await withProgress(
    () => "Staging",
    () => scanOutput({ staging, runnerLabel: label, inventory, rendered, policies }),
  );
  const { entries } = inventory;
  // A repeated generation keeps the path, so the planner treats these lines as random.
  if (!output.isQuiet) replaceStagingPath(inventory, output);
  const isIgnored = gitIgnoreTest(output);
  const made = [...entries].filter(([path, { mode }]) => mode !== FOLDER && !rendered.has(path));
  return { entries, repository, ignored: new Set(made.map(([path]) => path).filter(isIgnored)) };
}
