import { renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { notify, warn } from "../../base/diagnostics.ts";
import { copyTree, displayPath, entryAt, removeTree, succeeds } from "../../base/files.ts";
import { inheritOwnerThroughout } from "../../transaction/owners.ts";

export function isInRepository(folder: string): boolean {
  return (
    entryAt(join(folder, ".git")) !== undefined ||
    (folder !== "/" && isInRepository(dirname(folder)))
  );
}

/** Moves in the `.git` that a generator made, as `cargo init` does, unless that would nest it. */
export function moveRepositoryIn(repository: string, destination: string): void {
  const shown = displayPath(destination);
  if (isInRepository(destination)) {
    notify(`The .git that the spec made was left out, since ${shown} is in a repository already.`);
    return;
  }
  const target = join(destination, ".git");
  if (
    succeeds(() => renameSync(repository, target)) ||
    succeeds(() => copyTree(repository, target))
  ) {
    inheritOwnerThroughout(target);
    return;
  }
  succeeds(() => removeTree(target));
  warn(`the .git that the spec made could not be moved into ${shown}`, "Run `git init` there.");
}
