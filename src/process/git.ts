// The system's git, always started with a list of arguments and never through a shell.
import { isatty } from "node:tty";
import { STDERR, STDIN } from "../base/descriptors.ts";
import { fail } from "../base/errors.ts";
import { onExit } from "./lifecycle.ts";

/** Git sets these for its hooks. They would point our commands at the caller's repository. */
const REPOSITORY_VARIABLES =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|NAMESPACE|PREFIX|SHALLOW_FILE|GRAFT_FILE|QUARANTINE_PATH|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES)$/;

export interface GitCall {
  readonly directory: string;
  readonly variables?: Readonly<Record<string, string>>;
}

export interface GitResult {
  readonly status: number;
  readonly stdout: Buffer;
  readonly stderr: string;
}

function environment(extra: GitCall["variables"]): Record<string, string | undefined> {
  const kept = Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.test(name));
  return { ...Object.fromEntries(kept), ...extra };
}

/** Runs a quick, local command. Gives nothing where there is no git. */
export function runGit(args: readonly string[], call: GitCall): GitResult | undefined {
  const git = Bun.which("git");
  if (!git) return undefined;
  const { exitCode, stdout, stderr } = Bun.spawnSync([git, ...args], {
    cwd: call.directory,
    env: environment(call.variables),
    stdin: "ignore",
  });
  return { status: exitCode ?? 255, stdout, stderr: stderr.toString() };
}

/** The output of a quick, local command, or nothing if it fails in any way. */
export function tryGit(args: readonly string[], call: GitCall): Buffer | undefined {
  const result = runGit(args, call);
  return result?.status === 0 ? result.stdout : undefined;
}

/** Runs a command that may take long and may need credentials. It ends when we do. */
export async function runSlowGit(
  args: readonly string[],
  call: GitCall & { readonly mayPrompt: boolean; onProgress?(line: string): void },
): Promise<GitResult> {
  const git =
    Bun.which("git") ?? fail("specs from git need git, which is not on PATH", "Install git.");
  const prompts = call.mayPrompt && isatty(STDIN) && isatty(STDERR);
  const silence: GitCall["variables"] = prompts
    ? {}
    : { GIT_TERMINAL_PROMPT: "0", GCM_INTERACTIVE: "never" };
  const child = Bun.spawn([git, ...args], {
    cwd: call.directory,
    env: environment({ ...silence, LC_ALL: "C", ...call.variables }),
    stdio: ["ignore", "pipe", "pipe"],
    // A session of its own has no /dev/tty, where ssh would ask whatever git is told.
    detached: !prompts,
  });
  const stop = onExit(() => process.kill(prompts ? child.pid : -child.pid, "SIGTERM"));
  const stdout = new Response(child.stdout).arrayBuffer();
  let stderr = "";
  for await (const chunk of child.stderr) {
    stderr += Buffer.from(chunk).toString();
    call.onProgress?.(/[^\r\n]*$/.exec(stderr.slice(-200).trimEnd())?.[0] ?? "");
  }
  const status = await child.exited;
  stop.dismiss();
  return { status, stdout: Buffer.from(await stdout), stderr };
}
