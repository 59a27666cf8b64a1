// Runs git against a remote repository, and turns its errors into ours.
import { Failure, type Problem } from "../base/errors.ts";
import { type GitResult, NO_REPOSITORY, runSlowGit, type SlowGitCall } from "../process/git.ts";
import { conditionalIncludesFor } from "../process/git-config.ts";
import { withProgress } from "../terminal/progress.ts";
import { redactCredentials } from "./git-credentials.ts";
import type { FetchFailureReason, FetchOptions, GitAddress } from "./source.ts";

export interface Remote extends Pick<GitAddress, "url" | "fetchUrl"> {
  /** Whether git may ask for a password, where there is a terminal. */
  readonly mayPrompt: boolean;
  /** More git settings, as `key=value`. */
  readonly settings: readonly string[];
  /** Its URL came from another repository, so git's stricter transport rules apply. */
  readonly isSubmodule?: boolean;
  readonly signal?: AbortSignal | undefined;
}

export class FetchFailure extends Failure {
  constructor(
    readonly reason: FetchFailureReason,
    readonly problem: Problem,
  ) {
    super([problem]);
  }
}

/** A remote with this name is defined for each call, so that `includeIf "hasconfig:…"` rules apply. */
const REMOTE_NAME = "bootstrap-source";

/** No helper named by a URL may run, and none of the user's settings may change a file. */
const SETTINGS = [
  "protocol.ext.allow=never",
  "core.autocrlf=false",
  "core.symlinks=true",
  "core.sparseCheckout=false",
  "submodule.recurse=false",
  "gc.auto=0",
  "maintenance.auto=false",
];

export function remoteOf({ url, fetchUrl }: GitAddress, options: FetchOptions): Remote {
  const settings = conditionalIncludesFor(options.project).map((file) => `include.path=${file}`);
  return { url, fetchUrl, settings, mayPrompt: options.network === "online" };
}

const PROGRESS_LINE = /\d+% \(|^remote: (Enumerating|Total)/;

export function remoteFailure(remote: Remote, { stderr }: GitResult): FetchFailure {
  const details = redactCredentials(stderr, remote.fetchUrl)
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== "" && !PROGRESS_LINE.test(line))
    .map((line) => `git: ${line}`)
    .slice(0, 4);
  const message = `cannot fetch the repository ${remote.url}`;
  return new FetchFailure("failed", { message, details, hint: hintFor(stderr) });
}

function hintFor(stderr: string): string {
  if (/Authentication failed|could not read (Username|Password)|denied/i.test(stderr)) {
    return "Check the name. If the repository is private, give git your credentials: a helper or SSH key.";
  }
  const transport = /transport '(\w+)' not allowed/.exec(stderr)?.[1];
  if (transport) {
    return `Git's setting protocol.${transport}.allow forbids this URL. Change it only if you trust the spec.`;
  }
  if (/dubious ownership/.test(stderr)) {
    return "Another user owns it. If you trust it, add it to git's safe.directory setting.";
  }
  return "Check the address and your connection. --offline uses what was fetched before.";
}

export type RemoteCall = Partial<Pick<SlowGitCall, "directory" | "variables" | "input">>;

/** Runs git with the settings for `remote`. Unless `call` sets GIT_DIR, it uses no repository. */
export async function runGitFor(
  remote: Remote,
  args: readonly string[],
  call: RemoteCall & Pick<SlowGitCall, "onProgress"> = {},
): Promise<GitResult> {
  const settings = [...remote.settings, ...SETTINGS, `remote.${REMOTE_NAME}.url=${remote.url}`];
  const result = await runSlowGit([...settings.flatMap((setting) => ["-c", setting]), ...args], {
    directory: "/",
    ...call,
    variables: {
      ...NO_REPOSITORY,
      ...(remote.isSubmodule && { GIT_PROTOCOL_FROM_USER: "0" }),
      ...call.variables,
    },
    mayPrompt: remote.mayPrompt,
    signal: remote.signal,
  });
  if (result) return result;
  throw new FetchFailure("no-git", {
    message: "specs from git need git, which is not on PATH or does not run",
    hint: "Install git, and check that `git --version` works.",
  });
}

/** Like `runGitFor`, with progress. The first line is not redrawn, as a password prompt may follow it. */
export function askRemote(
  remote: Remote,
  args: readonly string[],
  call: RemoteCall = {},
): Promise<GitResult> {
  let progress = `Fetching ${remote.url} … `;
  const onProgress = (line: string): void => {
    // Other lines may quote the URL with its credentials.
    const counter = /^(?:remote: )?[A-Z][A-Za-z ]+: +\d+% \([\d/]+\)[\w ,.|/]*/.exec(line)?.[0];
    if (counter) progress = `Fetching ${remote.url}: ${counter}`;
  };
  const work = (): Promise<GitResult> => runGitFor(remote, args, { ...call, onProgress });
  return withProgress(() => progress, work, { isImmediate: true });
}
