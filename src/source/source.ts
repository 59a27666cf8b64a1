import type { Problem } from "../base/errors.ts";

export interface GitAddress {
  /** Without credentials: this one is shown and stored. */
  readonly url: string;
  /** With any credentials. It is only ever passed to git. */
  readonly fetchUrl: string;
  readonly subdir: string;
  /** Empty for the default branch. */
  readonly ref: string;
  /** A browser's address has `REF/SUBDIR` in place of those two, and a ref may contain slashes. */
  readonly refAndSubdir?: string;
}

export interface GitOrigin {
  readonly kind: "git";
  readonly url: string;
  readonly subdir: string;
  readonly ref: string;
  readonly commit: string;
}

/** Where a spec came from, in enough detail to find it again. */
export type Origin =
  | { readonly kind: "builtin" | "root"; readonly name: string }
  | { readonly kind: "path"; readonly path: string }
  | GitOrigin;

/** A spec on this disk, wherever it came from. */
export interface SpecSource {
  /** Its name in the record and in messages. */
  readonly name: string;
  /** Its folder as messages show it. */
  readonly label: string;
  /** Absolute. */
  readonly directory: string;
  readonly origin: Origin;
  /** The git checkout that holds it, and that its symlinks may not leave. */
  readonly checkout?: string;
  /** Where the user can read the spec after the run, if `directory` is a temporary copy. */
  readonly cachedDirectory?: string;
}

/** A set of specs that are found by name. */
export interface Root {
  readonly label: string;
  names(): string[];
  find(name: string): SpecSource | undefined;
}

/** "unattended" is online, but git may not ask for a password even on a terminal. */
export type Network = "online" | "unattended" | "offline";

export interface FetchOptions {
  readonly network: Network;
  /** Absolute. Git's `includeIf "gitdir:…"` settings apply as for a repository in this folder. */
  readonly project: string;
}

/** "offline" means that `--offline` was given and the cache lacks the commit. */
export type FetchFailureReason = "offline" | "commit-gone" | "no-git" | "failed";

export type SpecAtCommit =
  | { readonly source: SpecSource }
  | { readonly source?: undefined; readonly reason: FetchFailureReason; readonly problem: Problem };

export interface RefStatus {
  /** The default branch is a "branch". A name is "unknown" if the remote could not be asked. */
  readonly kind: "branch" | "tag" | "commit" | "unknown";
  /** The newest version tag, if it is newer than the pinned tag or commit. */
  readonly newerTag?: string;
}

export function labelIn(source: SpecSource, path: string): string {
  return `${source.label}/${path}`;
}

/** `path` is absolute, and inside the spec. */
export function labelOfFile(source: SpecSource, path: string): string {
  return labelIn(source, path.slice(source.directory.length + 1));
}
