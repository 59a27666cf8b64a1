// What we ask of a remote repository: which commit a ref is at, and that commit's files.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Failure, fail } from "../base/errors.ts";
import { listed, quoted } from "../base/format.ts";
import { didYouMean } from "../base/suggest.ts";
import { type GitResult, runSlowGit } from "../process/git.ts";
import { withProgress } from "../terminal/progress.ts";
import type { GitAddress } from "./source.ts";

export interface Remote extends GitAddress {
  /** Whether git may ask for a password, where there is a terminal. */
  readonly mayPrompt: boolean;
}

export interface RemoteRef {
  /** What to fetch: a full ref name, or a commit id that may be short. */
  readonly name: string;
  /** Unknown for a short commit id. */
  readonly commit: string | undefined;
}

export const COMMIT_ID = /^([\da-f]{40}|[\da-f]{64})$/i;
export const SHORT_COMMIT_ID = /^[\da-f]{7,64}$/i;

/** No hook, filter or helper of the fetched repository may run, and no setting may change a byte. */
const SETTINGS = [
  "protocol.ext.allow=never",
  "core.hooksPath=/dev/null",
  "core.fsmonitor=false",
  "core.autocrlf=false",
  "core.symlinks=true",
  "gc.auto=0",
  "maintenance.auto=false",
].flatMap((setting) => ["-c", setting]);
const VERBATIM = "* -text -filter -ident -working-tree-encoding\n";

function remoteFailure({ url }: GitAddress, { stderr }: GitResult): Failure {
  const details = stderr
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== "" && !/\d+% \(|^remote: (Enumerating|Total)/.test(line))
    .map((line) => `git: ${line.replace(/(:\/\/)[^/\s]*@/g, "$1")}`)
    .slice(0, 4);
  const needsLogin = /Authentication failed|could not read (Username|Password)|denied/i.test(
    stderr,
  );
  const hint = needsLogin
    ? "Check the name. If the repository is private, give git your credentials: a helper or SSH key."
    : "Check the address and your connection. --offline uses what was fetched before.";
  return new Failure([{ message: `cannot fetch the repository ${url}`, details, hint }]);
}

/** The line is drawn before git starts and then left alone, as a password prompt may follow it. */
function askRemote(address: Remote, args: string[], directory: string): Promise<GitResult> {
  let progress = `Fetching ${address.url} … `;
  const onProgress = (line: string): void => {
    progress = `Fetching ${address.url}: ${line}`;
  };
  return withProgress(
    () => progress,
    () =>
      runSlowGit([...SETTINGS, ...args], { directory, mayPrompt: address.mayPrompt, onProgress }),
    { isImmediate: true },
  );
}

function refuseRef({ url, ref }: GitAddress, hint: string | undefined): never {
  if (ref === "") fail(`${url} has no default branch`, hint ?? "Push a commit to it first.");
  fail(`${url} has no branch, tag or commit ${quoted(ref)}`, hint ?? "Check the part after #.");
}

export async function lookUpRef(address: Remote): Promise<RemoteRef> {
  const { fetchUrl, ref } = address;
  if (COMMIT_ID.test(ref)) return { name: ref.toLowerCase(), commit: ref.toLowerCase() };
  const list = async (options: string[], patterns: string[]): Promise<Map<string, string>> => {
    const result = await askRemote(
      address,
      ["ls-remote", ...options, "--", fetchUrl, ...patterns],
      "/",
    );
    if (result.status !== 0) throw remoteFailure(address, result);
    const lines = result.stdout.toString().matchAll(/^([\da-f]{40,64})\t(.+)$/gm);
    return new Map([...lines].map(([, commit = "", name = ""]) => [name, commit]));
  };
  // In git's own order, in which a tag wins over a branch of the same name.
  const names =
    ref === "" ? ["HEAD"] : [ref, `refs/${ref}`, `refs/tags/${ref}`, `refs/heads/${ref}`];
  const commits = await list([], [...names, ...names.map((name) => `${name}^{}`)]);
  const name = names.find((candidate) => commits.has(candidate));
  if (name) return { name, commit: commits.get(`${name}^{}`) ?? commits.get(name) };
  if (SHORT_COMMIT_ID.test(ref)) return { name: ref.toLowerCase(), commit: undefined };
  const known = [...(await list(["--heads", "--tags", "--refs"], [])).keys()].map((full) =>
    full.replace(/^refs\/\w+\//, ""),
  );
  const some =
    known.length > 0 ? `Add # and one of ${listed(known.slice(0, 8), "or")}.` : undefined;
  refuseRef(address, (await didYouMean(ref, known)) ?? some);
}

/** Checks the ref out into `scratch/files`, and gives its commit. */
export async function fetchRef(address: Remote, ref: RemoteRef, scratch: string): Promise<string> {
  const [repository, files] = [join(scratch, "git"), join(scratch, "files")];
  const inRepository = (args: string[]): string[] => [`--git-dir=${repository}`, ...args];
  const local = (args: string[]): Promise<GitResult> =>
    runSlowGit([...SETTINGS, ...args], { directory: files, mayPrompt: false });
  const must = (result: GitResult): void => {
    if (result.status !== 0) throw remoteFailure(address, result);
  };
  const fetch = (options: string[], refspecs: string[]): Promise<GitResult> => {
    const command = ["fetch", "--progress", "--no-tags", "--no-recurse-submodules", ...options];
    return askRemote(
      address,
      inRepository([...command, "--", address.fetchUrl, ...refspecs]),
      files,
    );
  };
  mkdirSync(files);
  const format = ref.commit?.length === 64 ? ["--object-format=sha256"] : [];
  must(await local(["init", "--quiet", "--bare", "--template=", ...format, repository]));
  mkdirSync(join(repository, "info"), { recursive: true });
  writeFileSync(join(repository, "info", "attributes"), VERBATIM);

  const isById = SHORT_COMMIT_ID.test(ref.name);
  const shallow = ref.commit ? await fetch(["--depth=1"], [ref.name]) : undefined;
  let wanted = "FETCH_HEAD";
  if (shallow?.status !== 0) {
    // Not every server hands out a commit by its id, or a shallow history.
    if (shallow && !isById && !/shallow/.test(shallow.stderr)) must(shallow);
    const everything = ["+refs/heads/*:refs/remotes/all/*", "+refs/tags/*:refs/tags/*"];
    must(await fetch([], isById ? everything : [ref.name]));
    if (isById) wanted = ref.name;
  }
  const parsed = await local(inRepository(["rev-parse", "--verify", "-q", `${wanted}^{commit}`]));
  if (parsed.status !== 0) refuseRef(address, undefined);
  const commit = parsed.stdout.toString().trim();
  must(await local(inRepository([`--work-tree=${files}`, "read-tree", "--reset", "-u", commit])));
  return commit;
}
