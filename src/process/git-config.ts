// The user's git settings as they will apply in a project, even one that is no repository yet.
// Git evaluates `includeIf "gitdir:…"` only inside a repository, so here we do it ourselves.
import { realpathSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { nearestExisting, succeeds, targetAt } from "../base/files.ts";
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

/** Resolves the symlinks in the part of `path` that exists. */
function realPath(path: string): string {
  let real = path;
  succeeds(() => {
    const existing = nearestExisting(path);
    real = join(realpathSync(existing), relative(existing, path));
  });
  return real;
}

/** Matches as git-config(1) describes for `gitdir:`. The pattern's `~/` or `./` is expanded already. */
export function matchesGitdir(pattern: string, gitdir: string, ignoresCase: boolean): boolean {
  const anchored = pattern.startsWith("/") ? pattern : `**/${pattern}`;
  const glob = anchored.replace(/\/$/, "/**").replace(/(?<!\\)[{}]/g, "\\$&");
  const fold = (text: string): string => (ignoresCase ? text.toLowerCase() : text);
  return new Bun.Glob(fold(glob)).match(fold(gitdir));
}

function expandPattern(pattern: string, file: string | undefined): string[] {
  const home = pattern.startsWith("~/") ? process.env.HOME : undefined;
  const base = pattern.startsWith("./") && file ? dirname(realPath(file)) : home;
  if (!base) return [pattern];
  const escaped = (path: string): string => path.replace(/\/$/, "").replace(/[*?[\]\\]/g, "\\$&");
  return [base, realPath(base)].map((folder) => escaped(folder) + pattern.slice(1));
}

/** The file that `entry` includes, if it is a `gitdir:` rule that holds for `project`. */
function includedFile({ file, key, value }: ConfigEntry, project: string): string | undefined {
  const [, ignoresCase, pattern] = GITDIR_INCLUDE.exec(key) ?? [];
  if (pattern === undefined) return undefined;
  const gitdirs = [project, realPath(project)].map((folder) => join(folder, ".git"));
  const holds = expandPattern(pattern, file).some((expanded) =>
    gitdirs.some((gitdir) => matchesGitdir(expanded, gitdir, ignoresCase !== undefined)),
  );
  return holds ? resolve(dirname(file ?? "/"), expandHome(value)) : undefined;
}

const OUTSIDE: GitCall = { directory: "/", variables: NO_REPOSITORY };

function withIncludes(entries: ConfigEntry[], project: string, depth = 0): ConfigEntry[] {
  return entries.flatMap((entry) => {
    const file = depth < MAX_INCLUDE_DEPTH ? includedFile(entry, project) : undefined;
    if (file === undefined) return [entry];
    return [entry, ...withIncludes(listConfig([`--file=${file}`], OUTSIDE), project, depth + 1)];
  });
}

/** The last value of each setting, by its key in lower case. `project` is absolute. */
export function gitConfigFor(project: string): Map<string, string> {
  const near = nearestExisting(project);
  const entries = listConfig([], { directory: targetAt(near)?.isDirectory() ? near : "/" });
  const isRepository = targetAt(join(project, ".git")) !== undefined;
  const all = isRepository ? entries : withIncludes(entries, project);
  return new Map(all.map(({ key, value }) => [key, value]));
}

/** The files that the user's `gitdir:` rules include for a repository at `project`, in order. */
export function conditionalIncludesFor(project: string): string[] {
  const entries = withIncludes(listConfig([], OUTSIDE), project);
  return entries.flatMap((entry) => includedFile(entry, project) ?? []);
}
