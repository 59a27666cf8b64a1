// Lists the files of a project that go into a captured spec.

import { lstatSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { type FileMode, FOLDER, LINK, modeOf } from "../../base/blobs.ts";
import { displayPath, entryAt } from "../../base/files.ts";
import { gitignoreTest } from "../../base/gitignore.ts";
import { ancestorsOf, childOf, forbiddenPathReason } from "../../base/project-paths.ts";
import { tryGit } from "../../process/git.ts";
import { staysInside } from "../../staging/links.ts";
import { listFolder } from "../../staging/template-folder.ts";

export type OmissionReason = "ignored" | "reserved" | "special-file" | "outside-link";

export interface ProjectFiles {
  /** By relative path. A folder comes before what is in it. */
  readonly modes: ReadonlyMap<string, FileMode | typeof FOLDER>;
  readonly omitted: ReadonlyMap<string, OmissionReason>;
}

/**
 * What only git knows: files that are tracked in spite of a pattern, and the patterns of parent
 * folders, `.git/info/exclude` and the user's global ignore file.
 */
function askGit(directory: string): { tracked: Set<string>; ignored: Set<string> } {
  const list = (...options: string[]): string[] =>
    (tryGit(["-c", "core.fsmonitor=false", "ls-files", "-z", ...options], { directory }) ?? "")
      .toString()
      .split("\0")
      .filter(Boolean)
      .map((path) => path.replace(/\/$/, ""));
  const tracked = new Set(list("--cached").flatMap((path) => [path, ...ancestorsOf(path)]));
  // An untracked project may only happen to be below a repository that ignores everything.
  const isInRepository = tracked.size > 0 || entryAt(join(directory, ".git"));
  const ignored = isInRepository
    ? list("--others", "--ignored", "--exclude-standard", "--directory")
    : [];
  return { tracked, ignored: new Set(ignored) };
}

function readGitignore(folder: string): string | undefined {
  const location = join(folder, ".gitignore");
  return entryAt(location)?.isFile() ? readFileSync(location, "utf8") : undefined;
}

export function listProject(root: string): ProjectFiles {
  const { tracked, ignored } = askGit(root);
  const matchesPattern = gitignoreTest((folder) => readGitignore(join(root, folder)));
  const modes = new Map<string, FileMode | typeof FOLDER>();
  const omitted = new Map<string, OmissionReason>();
  const links = new Map<string, string>();
  const visit = (folder: string): void => {
    for (const { name } of listFolder(join(root, folder), displayPath(join(root, folder)))) {
      const path = childOf(folder, name);
      const stats = lstatSync(join(root, path));
      const mode = stats.isDirectory() ? FOLDER : modeOf(stats);
      const isIgnored = ignored.has(path) || matchesPattern(path, mode === FOLDER);
      if (forbiddenPathReason(path)) omitted.set(path, "reserved");
      else if (isIgnored && !tracked.has(path)) omitted.set(path, "ignored");
      else if (!mode) omitted.set(path, "special-file");
      else {
        modes.set(path, mode);
        if (mode === FOLDER) visit(path);
        if (mode === LINK) links.set(path, readlinkSync(join(root, path)));
      }
    }
  };
  visit("");
  for (const path of links.keys()) {
    if (staysInside(path, links)) continue;
    modes.delete(path);
    omitted.set(path, "outside-link");
  }
  return { modes, omitted };
}
