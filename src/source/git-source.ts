import { basename, dirname, join, relative } from "node:path";
import { fail } from "../base/errors.ts";
import { copyTree, leadsInto, targetAt } from "../base/files.ts";
import { listed, quoted, shortCommit } from "../base/format.ts";
import { spelledAsOnDisk } from "../base/spelling.ts";
import { didYouMean } from "../base/suggest.ts";
import { attempting, problemsOf } from "../base/system-errors.ts";
import { executableScratchFolder, isNoexec } from "../process/scratch.ts";
import { looksLikeSpec, specNamesIn } from "./folder-root.ts";
import { checkRef, checkSubdir, describeAddress, refCandidates } from "./git-address.ts";
import { lastSeen } from "./git-cache.ts";
import { checkOut } from "./git-checkout.ts";
import { withoutCredentials } from "./git-credentials.ts";
import type { Checkout } from "./git-fetch.ts";
import { omissionsIn, reportOmissions } from "./git-omissions.ts";
import { COMMIT_ID, fullRefName, listRefs } from "./git-refs.ts";
import { FetchFailure, remoteOf } from "./git-remote.ts";
import type {
  FetchOptions,
  GitAddress,
  GitOrigin,
  Root,
  SpecAtCommit,
  SpecSource,
} from "./source.ts";

interface OpenCheckout extends Checkout {
  /** The cache's folder, if `directory` is a copy because the cache is on a `noexec` mount. */
  readonly cached?: string;
}

/** By the folder of each checkout that this run uses. */
const openCheckouts = new Map<string, OpenCheckout>();

function copyCheckout(directory: string, label: string): string {
  const copy = join(executableScratchFolder("checkout"), "files");
  attempting(`copy ${label}`, () => copyTree(directory, copy));
  return copy;
}

/** Divides a browser's `REF/SUBDIR` by the refs that the repository has. */
async function withRefResolved(address: GitAddress, options: FetchOptions): Promise<GitAddress> {
  if (address.refAndSubdir === undefined) return address;
  const candidates = refCandidates(address);
  const refs =
    options.network === "offline" ? undefined : await listRefs(remoteOf(address, options));
  const known = candidates.find((one) => (refs ? fullRefName(refs, one.ref) : lastSeen(one)));
  const chosen = known ?? candidates.at(-1) ?? address;
  return { ...chosen, ref: checkRef(chosen.ref) };
}

async function openCheckout(address: GitAddress, options: FetchOptions): Promise<OpenCheckout> {
  const checkout = await checkOut(address, options);
  const { directory } = checkout;
  const opened = isNoexec(dirname(directory))
    ? { ...checkout, directory: copyCheckout(directory, address.url), cached: directory }
    : checkout;
  openCheckouts.set(opened.directory, opened);
  return opened;
}

/** Fails if the spec in `directory` needs a submodule or LFS file that `source`'s checkout lacks. */
export function requireFetched({ checkout, origin }: SpecSource, directory: string): void {
  const opened = checkout === undefined ? undefined : openCheckouts.get(checkout);
  if (!opened || origin.kind !== "git") return;
  reportOmissions(omissionsIn(opened.omissions, opened.directory, directory), origin.url);
}

function folderIn(checkout: OpenCheckout, address: GitAddress): SpecSource | undefined {
  const { url, ref } = address;
  // The subdirectory is recorded, and must also work for a teammate whose disk is case-sensitive.
  const subdir = spelledAsOnDisk(checkout.directory, address.subdir);
  const directory = join(checkout.directory, subdir);
  const label = describeAddress({ url, subdir });
  const isFolder = targetAt(directory)?.isDirectory();
  if (isFolder && !leadsInto(checkout.directory, directory)) {
    fail(`${label} is a symlink that leaves the repository`, "Commit the folder itself.");
  }
  const above = checkout.omissions.filter(({ path }) => `${subdir}/`.startsWith(`${path}/`));
  reportOmissions(omissionsIn(above, checkout.directory, directory), url);
  if (!isFolder) return undefined;
  return {
    name: basename(subdir) || url.replace(/(\/?\.git)?\/*$/, "").replace(/^.*[/:]/, ""),
    label,
    directory,
    checkout: checkout.directory,
    ...(checkout.cached && { cachedDirectory: join(checkout.cached, subdir) }),
    origin: { kind: "git", url, subdir, ref, commit: checkout.commit },
  };
}

async function existingFolder(checkout: OpenCheckout, address: GitAddress): Promise<SpecSource> {
  const source = folderIn(checkout, address);
  if (source) return source;
  const specs = specNamesIn(checkout.directory, checkout.directory);
  const some = specs.length > 0 ? `It has ${listed(specs.slice(0, 12), "and")}.` : undefined;
  fail(
    `${address.url} has no folder ${quoted(address.subdir)} at ${shortCommit(checkout.commit)}`,
    (await didYouMean(address.subdir, specs)) ?? some ?? "Check the subdirectory and the ref.",
  );
}

export async function gitSpec(given: GitAddress, options: FetchOptions): Promise<SpecSource> {
  const address = await withRefResolved(given, options);
  const source = await existingFolder(await openCheckout(address, options), address);
  requireFetched(source, source.directory);
  if (looksLikeSpec(source.directory)) return source;
  const inside = specNamesIn(source.directory, source.checkout)
    .slice(0, 8)
    .map((name) => describeAddress({ ...address, subdir: join(address.subdir, name) }))
    .map((label) => (address.ref ? `${label}#${address.ref}` : label));
  fail(
    `${source.label} is not a spec: it has no runner and no template folder`,
    inside.length > 0
      ? `Try ${listed(inside, "or")}.`
      : "Add the subdirectory that holds the spec.",
  );
}

export async function gitRoot(given: GitAddress, options: FetchOptions): Promise<Root> {
  const address = await withRefResolved(given, options);
  const checkout = await openCheckout(address, options);
  const { label, directory } = await existingFolder(checkout, address);
  return {
    label,
    names: () => specNamesIn(directory, checkout.directory),
    find: (written) => {
      const name = spelledAsOnDisk(directory, checkSubdir(written));
      const subdir = checkSubdir(join(address.subdir, name));
      const source = folderIn(checkout, { ...address, subdir });
      if (source) requireFetched(source, source.directory);
      return source && { ...source, name: name || source.name };
    },
  };
}

/** `locate` finds the spec at a ref. The result keeps the ref of `origin`. */
export async function specAtCommit(
  origin: GitOrigin,
  locate: (pinned: GitOrigin) => Promise<SpecSource>,
): Promise<SpecAtCommit> {
  const { url, commit } = origin;
  try {
    if (!COMMIT_ID.test(commit))
      fail(`${quoted(commit)} is not a commit id`, "Correct the record.");
    const source = await locate({ ...origin, ref: commit });
    return { source: { ...source, origin } };
  } catch (error) {
    const reason = error instanceof FetchFailure ? error.reason : "failed";
    const gone = {
      message: `${withoutCredentials(url)} no longer has the commit ${shortCommit(commit)}`,
      hint: "If its history was rewritten, push that commit again, for example as a tag.",
    };
    const [problem = gone] = reason === "commit-gone" ? [] : problemsOf(error);
    return { reason, problem };
  }
}

/** Code runs in a copy of the whole checkout, so that what it writes there never reaches the cache. */
export function disposableCopy(source: SpecSource, checkout: string): SpecSource {
  const copy = copyCheckout(checkout, source.label);
  return { ...source, checkout: copy, directory: join(copy, relative(checkout, source.directory)) };
}
