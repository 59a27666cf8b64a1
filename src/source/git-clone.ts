// A temporary repository that fetches one commit and writes out its files.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { GitResult } from "../process/git.ts";
import { COMMIT_ID, missingRef, type ResolvedRef } from "./git-refs.ts";
import { askRemote, type Remote, type RemoteCall, remoteFailure, runGitFor } from "./git-remote.ts";

/** Overrides the repository's attributes, so that files are written byte for byte. */
const VERBATIM = "* -text -filter -ident -working-tree-encoding\n";

/** Stands for the URL in commands, as git would store a URL's credentials in the clone's config. */
export const CLONE_REMOTE = "bootstrap-fetch";

/** More refs than this go to git's stdin, as the command line has a limit. */
const MAX_REF_ARGUMENTS = 1000;

export interface TreeEntry {
  readonly mode: string;
  readonly id: string;
  readonly size: number;
  readonly path: string;
}

export class TemporaryClone {
  readonly gitDirectory: string;
  readonly files: string;

  private constructor(
    readonly remote: Remote,
    folder: string,
  ) {
    this.gitDirectory = join(folder, "git");
    this.files = join(folder, "files");
  }

  /** `folder` is empty. The clone must have the remote's object format, whatever git's default is. */
  static async create(
    remote: Remote,
    folder: string,
    objectFormat: ResolvedRef["objectFormat"],
  ): Promise<TemporaryClone> {
    const clone = new TemporaryClone(remote, folder);
    mkdirSync(clone.files);
    const variables = { GIT_DIR: clone.gitDirectory, GIT_DEFAULT_HASH: objectFormat };
    clone.check(await runGitFor(remote, ["init", "-q", "--bare", "--template="], { variables }));
    return clone;
  }

  private get call(): RemoteCall {
    const variables = { GIT_DIR: this.gitDirectory, GIT_WORK_TREE: this.files };
    return { directory: this.files, variables };
  }

  private check(result: GitResult): string {
    if (result.status !== 0) throw remoteFailure(this.remote, result);
    return result.stdout.toString();
  }

  /** Runs a local command. */
  run(args: readonly string[], input = ""): Promise<GitResult> {
    return runGitFor(this.remote, args, { ...this.call, input });
  }

  /** Runs a command that uses the network, through `CLONE_REMOTE`. */
  download(args: readonly string[], input = ""): Promise<GitResult> {
    const definition = `remote.${CLONE_REMOTE}.url=${this.remote.fetchUrl}`;
    return askRemote(this.remote, ["-c", definition, ...args], { ...this.call, input });
  }

  /** Stores no refs: two whose names differ only by case would collide on some disks. */
  fetch(options: readonly string[], names: readonly string[]): Promise<GitResult> {
    const command = ["fetch", "--progress", "--no-tags", "--no-recurse-submodules", ...options];
    return names.length > MAX_REF_ARGUMENTS
      ? this.download([...command, "--stdin", CLONE_REMOTE], `${names.join("\n")}\n`)
      : this.download([...command, CLONE_REMOTE, ...names]);
  }

  /** Fetches as little as the server allows, and returns the full id of the commit. */
  async fetchCommit(ref: ResolvedRef): Promise<string> {
    const isById = COMMIT_ID.test(ref.name);
    const shallow = ref.commit ? await this.fetch(["--depth=1"], [ref.name]) : undefined;
    if (shallow?.status !== 0) {
      // Not every server sends a commit by its id, or a shallow history.
      if (shallow && !isById && !/shallow/.test(shallow.stderr)) this.check(shallow);
      const tips = [...ref.refs.keys()].filter((name) =>
        /^(HEAD$|refs\/(heads|tags)\/)/.test(name),
      );
      const names = isById ? tips : [ref.name];
      if (names.length > 0) this.check(await this.fetch([], names));
    }
    const parsed = await this.run([
      "rev-parse",
      "--verify",
      `${isById ? ref.name : "FETCH_HEAD"}^{commit}`,
    ]);
    if (parsed.status === 0) return parsed.stdout.toString().trim();
    const isAmbiguous = /is ambiguous/.test(parsed.stderr);
    throw missingRef(
      this.remote,
      ref.name,
      isAmbiguous ? "Give more digits of the id." : undefined,
    );
  }

  /** Writes the commit's files into `files`, and lists them. */
  async checkOut(commit: string): Promise<TreeEntry[]> {
    const attributes = join(this.gitDirectory, "info", "attributes");
    mkdirSync(join(this.gitDirectory, "info"), { recursive: true });
    writeFileSync(attributes, VERBATIM);
    this.check(await this.run(["read-tree", "--reset", "-u", commit]));
    rmSync(attributes);
    const listing = this.check(await this.run(["ls-tree", "-r", "-l", "-z", commit]));
    return [...listing.matchAll(/(\d+) \w+ (\w+) +(\S+)\t([^\0]*)\0/g)].map(
      ([, mode = "", id = "", size, path = ""]) => ({ mode, id, size: Number(size), path }),
    );
  }
}
