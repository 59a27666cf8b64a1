// Lists what hooks have left in the staging directory.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { FOLDER } from "../../base/blobs.ts";
import { fail } from "../../base/errors.ts";
import { entryAt, pathAndRealPath } from "../../base/files.ts";
import { gitignoreTest } from "../../base/gitignore.ts";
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
} from "./relocate.ts";

export interface HookScan {
  readonly entries: Map<string, Entry>;
  readonly repository: string | undefined;
  /** The files that a hook made and that git ignores. */
  readonly ignored: ReadonlySet<string>;
}

/** The generated `.gitignore` of a folder, followed by the one that the project already has. */
function readGitignores(folder: string, { staging, destination }: HookOutput): string {
  return [staging, destination]
    .map((root) => join(root, folder, ".gitignore"))
    .filter((file) => entryAt(file)?.isFile())
    .map((file) => readFileSync(file, "utf8"))
    .join("\n");
}

export async function scanHookOutput(output: HookOutput): Promise<HookScan> {
  const { staging, label, rendered, bases } = output;
  followMovedProject(output);
  if (!entryAt(staging)?.isDirectory()) {
    fail(
      `${label} removed the project's folder; nothing was written`,
      "Check its output above, and the answers.",
    );
  }
  prepareFolder("", output);
  const temporary = [
    ...pathAndRealPath(dirname(staging)),
    ...(output.templateCopy?.slice(0, 1) ?? []),
  ];
  const needles = temporary.map((path) => Buffer.from(path));
  const inventory = new Inventory([], bases, needles);
  // Cookiecutter has no notion of junk.
  const policies = await FilePolicies.of([{ pattern: "*", policies: ["normal"] }]);
  const { repository } = await withProgress(
    () => "Staging",
    () => scanOutput({ staging, runnerLabel: label, inventory, rendered, policies }),
  );
  const { entries } = inventory;
  // A repeated generation keeps the path, so the planner treats these lines as random.
  if (!output.isQuiet) replaceStagingPath(inventory, output);
  const isIgnored = gitignoreTest((folder) => readGitignores(folder, output));
  const ignored = new Set<string>();
  for (const [path, { mode }] of entries) {
    if (mode !== FOLDER && !rendered.has(path) && isIgnored(path, false)) ignored.add(path);
  }
  return { entries, repository, ignored };
}
