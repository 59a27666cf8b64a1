// Runs the system's git, always with a list of arguments and never through a shell.
import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { isatty } from "node:tty";
import { STDERR, STDIN } from "../base/descriptors.ts";
import { entryAt, ignoringErrors, succeeds } from "../base/files.ts";
import { onExit } from "./lifecycle.ts";

/** Git sets these for its hooks. They would point our commands at the caller's repository. */
const REPOSITORY_VARIABLES =
  /^GIT_(DIR|WORK_TREE|IMPLICIT_WORK_TREE|INDEX_FILE|COMMON_DIR|NAMESPACE|PREFIX|SHALLOW_FILE|GRAFT_FILE|QUARANTINE_PATH|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES)$/;

/** The monitor is empty because git before 2.36 would run "false" as a command. */
const NO_HOOKS = ["-c", "core.hooksPath=/dev/null", "-c", "core.fsmonitor="];

/** Older gits ignore GIT_NO_LAZY_FETCH, so no transport is allowed either. */
const NO_NETWORK = { GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "" };

/** Stops git from searching for a repository. */
export const NO_REPOSITORY = { GIT_DIR: "/dev/null" };

type Environment = Record<string, string | undefined>;
type Variables = Readonly<Record<string, string>>;

export interface GitCall {
  /** Unless `variables` sets GIT_DIR, git uses the work tree around this folder, if there is one. */
  readonly directory: string;
  readonly variables?: Variables;
  /** For git's stdin. */
  readonly input?: string | Uint8Array;
}

export interface SlowGitCall extends GitCall {
  /** Whether git may ask for a password, where there is a terminal. */
  readonly mayPrompt: boolean;
  /** Stops git and its helpers. Only for calls that may not prompt. */
  readonly signal?: AbortSignal | undefined;
  onProgress?(line: string): void;
}

export interface GitResult {
  readonly status: number;
  readonly stdout: Buffer;
  /** In English, whatever the locale. */
  readonly stderr: string;
}

export function environmentWithoutRepository(): Environment {
  const kept = Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.test(name));
  return Object.fromEntries(kept);
}

function environment(extra: Variables): Environment {
  return { ...environmentWithoutRepository(), LC_ALL: "C", ...extra };
}

const stdinOf = ({ input }: GitCall): Buffer | "ignore" =>
  input?.length ? Buffer.from(input) : "ignore";

/** Returns undefined if git cannot be started. */
function spawnGit(args: readonly string[], call: GitCall): GitResult | undefined {
  const git = Bun.which("git");
  if (!git) return undefined;
  try {
    const { exitCode, stdout, stderr } = Bun.spawnSync([git, ...NO_HOOKS, ...args], {
      cwd: call.directory,
      env: environment({ ...NO_NETWORK, ...call.variables }),
      stdin: stdinOf(call),
    });
    return { status: exitCode ?? 255, stdout, stderr: stderr.toString() };
  } catch {
    return undefined;
  }
}

let isGitWorking: boolean | undefined;

/** A git that exists but fails, such as macOS's without the developer tools, counts as none. */
function hasGit(): boolean {
  isGitWorking ??=
    spawnGit(["--version"], { directory: "/", variables: NO_REPOSITORY })?.status === 0;
  return isGitWorking;
}

/** `directory` and the folders above it, nearest first. */
function ancestors(directory: string): string[] {
  const parent = dirname(directory);
  return parent === directory ? [directory] : [directory, ...ancestors(parent)];
}

function hasEntry(folder: string, name: string): boolean {
  return ignoringErrors(() => entryAt(join(folder, name))) !== undefined;
}

/**
 * Git takes any folder with HEAD, objects and refs for a bare repository, and obeys its config. A
 * template can generate one. `safe.bareRepository` needs git 2.38, and would also hide a real
 * repository further up. So where git could meet a HEAD, we find the nearest `.git` ourselves.
 */
function selectRepository(directory: string): { variables: Variables; refusal?: GitResult } {
  const folders = ignoringErrors(() => ancestors(realpathSync(directory))) ?? [];
  if (!folders.some((folder) => hasEntry(folder, "HEAD"))) return { variables: {} };
  const outside = { directory: "/", variables: NO_REPOSITORY };
  const top = folders.find(
    (folder) =>
      hasEntry(folder, ".git") &&
      spawnGit(["rev-parse", "--resolve-git-dir", join(folder, ".git")], outside)?.status === 0,
  );
  if (top === undefined) return { variables: NO_REPOSITORY };
  // Setting GIT_DIR skips git's check of the owner, so git must first accept the repository.
  const check = spawnGit(["rev-parse", "--git-dir"], { directory: top });
  if (check && check.status !== 0) return { variables: NO_REPOSITORY, refusal: check };
  return { variables: { GIT_DIR: join(top, ".git"), GIT_WORK_TREE: top } };
}

function variablesFor({ directory, variables = {} }: GitCall): Variables {
  if ("GIT_DIR" in variables) return variables;
  return { ...selectRepository(directory).variables, ...variables };
}

/** Runs a quick, local command, which cannot fetch. Returns undefined if there is no working git. */
export function runGit(args: readonly string[], call: GitCall): GitResult | undefined {
  const result = spawnGit(args, { ...call, variables: variablesFor(call) });
  return result?.status === 0 || hasGit() ? result : undefined;
}

/** The output of a quick, local command, or undefined if it fails in any way. */
export function tryGit(args: readonly string[], call: GitCall): Buffer | undefined {
  const result = spawnGit(args, { ...call, variables: variablesFor(call) });
  return result?.status === 0 ? result.stdout : undefined;
}

/** Git's own error, if it refuses the repository around `directory` that `runGit` passes over. */
export function repositoryRefusal(directory: string): GitResult | undefined {
  return selectRepository(directory).refusal;
}

/**
 * Runs a command that may take long, use the network and need credentials. It ends when we do.
 * Returns undefined if there is no working git.
 */
export async function runSlowGit(
  args: readonly string[],
  call: SlowGitCall,
): Promise<GitResult | undefined> {
  if (!hasGit()) return undefined;
  const prompts = call.mayPrompt && isatty(STDIN) && isatty(STDERR);
  const silence: Variables = prompts ? {} : { GIT_TERMINAL_PROMPT: "0", GCM_INTERACTIVE: "never" };
  const child = Bun.spawn(["git", ...NO_HOOKS, ...args], {
    cwd: call.directory,
    env: environment({ ...silence, ...variablesFor(call) }),
    stdio: [stdinOf(call), "pipe", "pipe"],
    // A new session has no /dev/tty, on which ssh would prompt whatever git is told.
    detached: !prompts,
  });
  const stop = onExit(() =>
    succeeds(() => process.kill(prompts ? child.pid : -child.pid, "SIGTERM")),
  );
  if (call.signal?.aborted) stop.run();
  call.signal?.addEventListener("abort", stop.run);
  const stdout = new Response(child.stdout).arrayBuffer();
  const decoder = new TextDecoder();
  let stderr = "";
  for await (const chunk of child.stderr) {
    stderr += decoder.decode(chunk, { stream: true });
    call.onProgress?.(/[^\r\n]*$/.exec(stderr.slice(-200).trimEnd())?.[0] ?? "");
  }
  const status = await child.exited;
  stop.dismiss();
  return { status, stdout: Buffer.from(await stdout), stderr };
}
