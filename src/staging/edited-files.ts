// The `edit` policy: copies the project's files into the staging directory for the runner.

import {
  accessSync,
  chmodSync,
  constants,
  copyFileSync,
  type Dirent,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
} from "node:fs";
import type { Ignore } from "ignore";
import { blobIdAt, FOLDER } from "../base/blobs.ts";
import { warn } from "../base/diagnostics.ts";
import { fail } from "../base/errors.ts";
import { entryAt, ignoringErrors, leadsInto, succeeds, targetAt } from "../base/files.ts";
import { quoted } from "../base/format.ts";
import { compilePatterns } from "../base/gitignore.ts";
import { ancestorsOf, childOf, forbiddenPathReason, parentOf } from "../base/project-paths.ts";
import { attempting } from "../base/system-errors.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import { type CompiledRule, type FilePolicies, namesPathIn } from "./policies.ts";
import type { Entry } from "./tree.ts";

export interface EditRequest {
  readonly project: string;
  readonly staging: string;
  readonly policies: FilePolicies;
  readonly rendered: ReadonlyMap<string, Entry>;
  /** By path: where a newer version than the project's is. */
  readonly pendingEdits: ReadonlyMap<string, string> | undefined;
  /** Whether to leave out warnings. */
  readonly isQuiet: boolean;
  /** A path as messages may show it. */
  shown(path: string): string;
}

interface GitIgnore {
  /** The folder that holds the .gitignore, with a trailing slash unless it is the project itself. */
  readonly base: string;
  readonly matcher: Ignore;
}

/** Finds the project's files that have the `edit` policy, without walking more than it must. */
class ProjectSearch {
  readonly paths: string[] = [];
  private readonly rules: readonly CompiledRule[];

  constructor(private readonly request: EditRequest) {
    this.rules = request.policies.rules.filter(({ policies }) => policies.includes("edit"));
  }

  async visit(folder: string, inherited: readonly GitIgnore[]): Promise<void> {
    const { project, policies, shown, isQuiet } = this.request;
    if (shouldYield()) await yieldToEventLoop();
    const location = `${project}/${folder}`;
    const entries = attempting(`read ${quoted(shown(folder) || project)}`, () =>
      readdirSync(location, { withFileTypes: true }),
    );
    const gitIgnores = [...inherited];
    if (entries.some((entry) => entry.name === ".gitignore" && entry.isFile())) {
      const text = ignoringErrors(() => readFileSync(`${location}/.gitignore`, "utf8"));
      gitIgnores.push({ base: childOf(folder, ""), matcher: compilePatterns(text ?? "") });
    }
    for (const entry of entries) {
      const path = childOf(folder, entry.name);
      if (forbiddenPathReason(path)) continue;
      if (!entry.isFile() && this.shouldEnter(path, entry, gitIgnores)) {
        await this.visit(path, gitIgnores);
      } else if (!entry.isDirectory() && policies.policiesOf(path).includes("edit")) {
        if (entry.isFile()) this.paths.push(path);
        else if (!isQuiet) {
          const message = `${quoted(shown(path))} is not a regular file, so the runner cannot edit it`;
          warn(message, "Replace the symlink with the file itself, or make the change by hand.");
        }
      }
    }
  }

  /** Symlinks, dependencies and git-ignored folders are entered only if a pattern names them. */
  private shouldEnter(path: string, entry: Dirent, gitIgnores: readonly GitIgnore[]): boolean {
    const { project, policies } = this.request;
    const location = `${project}/${path}`;
    if (policies.isIgnored(path, true)) return false;
    if (this.rules.some((rule) => namesPathIn(rule, path))) {
      return targetAt(location)?.isDirectory() === true && leadsInto(project, location);
    }
    return (
      entry.isDirectory() &&
      entry.name !== "node_modules" &&
      this.rules.some(({ prefix }) => path.normalize().startsWith(prefix)) &&
      !gitIgnores.some(({ base, matcher }) => matcher.ignores(`${path.slice(base.length)}/`)) &&
      succeeds(() => accessSync(location, constants.R_OK | constants.X_OK))
    );
  }
}

/** `folders` are those that earlier copies have created. */
function copyIn(
  path: string,
  from: string,
  request: EditRequest,
  folders: Set<string>,
): string | undefined {
  const { staging, rendered, shown } = request;
  const location = `${staging}/${path}`;
  // The planner reports a template that has a folder where the project has a file, or the reverse.
  const isBlocked = ancestorsOf(path).some(
    (folder) => (rendered.get(folder)?.mode ?? FOLDER) !== FOLDER,
  );
  if (isBlocked || rendered.get(path)?.mode === FOLDER) return undefined;
  if (rendered.has(path)) rmSync(location);
  const newFolders = ancestorsOf(path).filter((one) => !rendered.has(one) && !folders.has(one));
  if ([path, ...newFolders].some((one) => entryAt(`${staging}/${one}`))) {
    fail(
      `the project's ${quoted(shown(path))} collides with another name in the temporary folder, which ignores case`,
      "Rename one, or set TMPDIR to a folder on a case-sensitive file system.",
    );
  }
  mkdirSync(`${staging}/${parentOf(path)}`, { recursive: true });
  for (const folder of newFolders) folders.add(folder);
  copyFileSync(from, location, constants.COPYFILE_EXCL);
  const stats = lstatSync(location);
  chmodSync(location, (stats.mode & 0o777) | 0o600);
  return blobIdAt(location, stats);
}

/** Returns the id of each copied file by its path. A copy replaces what the template made there. */
export async function copyEditedFiles(request: EditRequest): Promise<Map<string, string>> {
  const { project, policies, pendingEdits, shown } = request;
  const search = new ProjectSearch(request);
  if (targetAt(project)?.isDirectory()) await search.visit("", []);
  const sources = new Map(search.paths.map((path) => [path, `${project}/${path}`]));
  for (const [path, location] of pendingEdits ?? []) {
    if (policies.policiesOf(path).includes("edit")) sources.set(path, location);
  }
  const ids = new Map<string, string>();
  const folders = new Set<string>();
  for (const [path, from] of sources) {
    const id = attempting(`copy ${quoted(shown(path))} for the runner to edit`, () =>
      copyIn(path, from, request, folders),
    );
    if (id !== undefined) ids.set(path, id);
  }
  return ids;
}
