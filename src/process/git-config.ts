// The user's git settings as they will apply in a project, even one that is no repository yet.
// Git evaluates `includeIf "gitdir:…"` only inside a repository, so here we do it ourselves.
import { dirname, join, resolve } from "node:path";
import { nearestExisting, resolveExisting, targetAt } from "../base/files.ts";
import { expandHome } from "../base/xdg.ts";
import { type GitCall, NO_REPOSITORY, tryGit } from "./git.ts";

/** Git's own limit. */
const MAX_INCLUDE_DEPTH = 10;
const GITDIR_INCLUDE = /^includeif\.gitdir(\/i)?:(.*)\.path$/s;

interface ConfigEntry {
  /** Missing for a setting from the command line or the environment. */
  readonly file: string | undefined;
  readonly key: string;
  readonly value: string;
}

function listConfig(options: readonly string[], call: GitCall): ConfigEntry[] {
  const output = tryGit(["config", ...options, "--includes", "--show-origin", "-z", "-l"], call);
  const entries = (output?.toString() ?? "").matchAll(/([^\0]*)\0([^\0\n]*)\n?([^\0]*)\0/g);
  return [...entries].map(([, origin = "", key = "", value = ""]) => ({
    file: origin.startsWith("file:/") ? origin.slice("file:".length) : undefined,
    key,
    value,
  }));
}

/** Matches as git-config(1) describes for `gitdir:`. The pattern's `~/` or `./` is expanded already. */
function matchesGitdir(pattern: string, gitdir: string, ignoresCase: boolean): boolean {
  const anchored = pattern.startsWith("/") ? pattern : `**/${pattern}`;
  const glob = anchored.replace(/\/$/, "/**").replace(/(?<!\\)[{}]/g, "\\$&");
  const fold = (text: string): string => (ignoresCase ? text.toLowerCase() : text);
  return new Bun.Glob(fold(glob)).match(fold(gitdir));
}

function expandPattern(pattern: string, file: string | undefined): string[] {
  const home = pattern.startsWith("~/") ? process.env.HOME : undefined;
  const base = pattern.startsWith("./") && file ? dirname(resolveExisting(file)) : home;
  if (!base) return [pattern];
  const escaped = (path: string): string => path.replace(/\/$/, "").replace(/[*?[\]\\]/g, "\\$&");
  return [base, resolveExisting(base)].map((folder) => escaped(folder) + pattern.slice(1));
}

/** The file that `entry` includes, if it is a `gitdir:` rule that matches. */
function includedFile({ file, key, value }: ConfigEntry, gitdir: string): string | undefined {
  const [, ignoresCase, pattern] = GITDIR_INCLUDE.exec(key) ?? [];
  if (pattern === undefined) return undefined;
  const spellings = [gitdir, resolveExisting(gitdir)];
  const matches = expandPattern(pattern, file).some((expanded) =>
    spellings.some((path) => matchesGitdir(expanded, path, ignoresCase !== undefined)),
  );
  return matches ? resolve(dirname(file ?? "/"), expandHome(value)) : undefined;
}

const OUTSIDE: GitCall = { directory: "/", variables: NO_REPOSITORY };

function withIncludes(entries: ConfigEntry[], gitdir: string, depth = 0): ConfigEntry[] {
  return entries.flatMap((entry) => {
    const file = depth < MAX_INCLUDE_DEPTH ? includedFile(entry, gitdir) : undefined;
    if (file === undefined) return [entry];
    return [entry, ...withIncludes(listConfig([`--file=${file}`], OUTSIDE), gitdir, depth + 1)];
  });
}

const hasGitdirRules = (entries: readonly ConfigEntry[]): boolean =>
  entries.some(({ key }) => GITDIR_INCLUDE.test(key));

function callNear(project: string): GitCall {
  const near = nearestExisting(project);
  return { directory: targetAt(near)?.isDirectory() ? near : "/" };
}

/** The git directory of the repository that `project` belongs to. One for dotfiles does not count. */
function existingGitdir(project: string): string | undefined {
  const output = tryGit(["rev-parse", "--absolute-git-dir"], callNear(project));
  const gitdir = output?.toString().slice(0, -1);
  return gitdir === resolveExisting(expandHome("~/.git")) ? undefined : gitdir;
}

/** The last value of each setting, by its key in lower case. `project` is absolute. */
export function gitConfigFor(project: string): Map<string, string> {
  const entries = listConfig([], callNear(project));
  const isComplete = !hasGitdirRules(entries) || existingGitdir(project) !== undefined;
  const all = isComplete ? entries : withIncludes(entries, join(project, ".git"));
  return new Map(all.map(({ key, value }) => [key, value]));
}

/** The files that the user's `gitdir:` rules include for the repository of `project`, in order. */
export function conditionalIncludesFor(project: string): string[] {
  const entries = listConfig([], OUTSIDE);
  if (!hasGitdirRules(entries)) return [];
  const gitdir = existingGitdir(project) ?? join(project, ".git");
  return withIncludes(entries, gitdir).flatMap((entry) => includedFile(entry, gitdir) ?? []);
}
