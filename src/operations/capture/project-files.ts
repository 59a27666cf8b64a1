// Lists the files of a project that go into a captured spec.

import { lstatSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { type FileMode, FOLDER, LINK, modeOf } from "../../base/blobs.ts";
import { displayPath, entryAt } from "../../base/files.ts";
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

/** The patterns of one `.gitignore`. `prefix` is its folder with a slash, or empty at the top. */
interface IgnoreFile {
  readonly prefix: string;
  readonly patterns: Ignore;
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

function isIgnored(path: string, files: readonly IgnoreFile[]): boolean {
  for (const { prefix, patterns } of files.toReversed()) {
    const { ignored, unignored } = patterns.test(path.slice(prefix.length));
    if (ignored || unignored) return ignored;
  }
  return false;
}

function ignoreFileIn(root: string, folder: string): IgnoreFile[] {
  const location = join(root, folder, ".gitignore");
  if (!entryAt(location)?.isFile()) return [];
  const patterns = ignore({ ignorecase: false, allowRelativePaths: true });
  return [
    { prefix: folder && `${folder}/`, patterns: patterns.add(readFileSync(location, "utf8")) },
  ];
}

export function listProject(root: string): ProjectFiles {
  const { tracked, ignored } = askGit(root);
  const modes = new Map<string, FileMode | typeof FOLDER>();
  const omitted = new Map<string, OmissionReason>();
  const links = new Map<string, string>();
  const visit = (folder: string, inherited: readonly IgnoreFile[]): void => {
    const ignoreFiles = [...inherited, ...ignoreFileIn(root, folder)];
    for (const { name } of listFolder(join(root, folder), displayPath(join(root, folder)))) {
      const path = childOf(folder, name);
      const stats = lstatSync(join(root, path));
      const mode = stats.isDirectory() ? FOLDER : modeOf(stats);
      const matches = isIgnored(mode === FOLDER ? `${path}/` : path, ignoreFiles);
      if (forbiddenPathReason(path)) omitted.set(path, "reserved");
      else if (!tracked.has(path) && (matches || ignored.has(path))) omitted.set(path, "ignored");
      else if (!mode) omitted.set(path, "special-file");
      else {
        modes.set(path, mode);
        if (mode === FOLDER) visit(path, ignoreFiles);
        if (mode === LINK) links.set(path, readlinkSync(join(root, path)));
      }
    }
  };
  visit("", []);
  for (const path of links.keys()) {
    if (staysInside(path, links)) continue;
    modes.delete(path);
    omitted.set(path, "outside-link");
  }
  return { modes, omitted };
}
