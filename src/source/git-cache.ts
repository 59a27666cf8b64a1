// Checkouts by commit, in `git/<hash of the URL>/`:
//   checkout-<commit>/files/     the files
//   checkout-<commit>/info.json  what they lack
//   ref-<hash of the ref>        the commit at which the ref was last seen
// URLs and refs are hashed, so those that differ only by case stay apart on any disk.
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { entryAt, succeeds, writePrivateFile } from "../base/files.ts";
import { cacheFolder } from "../base/xdg.ts";
import { conditionalIncludesFor } from "../process/git-config.ts";
import { makeScratchIn, scratchFolder, sweepAbandoned } from "../process/scratch.ts";
import { type Checkout, fetchCheckout } from "./git-fetch.ts";
import { COMMIT_ID, resolveRef } from "./git-refs.ts";
import { FetchFailure, type Remote } from "./git-remote.ts";
import type { FetchOptions, GitAddress } from "./source.ts";

const CHECKOUT_PREFIX = "checkout-";
/** No fetch takes this long, so an older clone is abandoned even if we cannot see its process. */
const MAX_CLONE_AGE_MS = 24 * 60 * 60 * 1000;

const digest = (text: string): string => Bun.SHA256.hash(text, "hex").slice(0, 32);

function repositoryFolder(url: string): string | undefined {
  const cache = cacheFolder();
  return cache && join(cache, "git", digest(url));
}

const refFile = (folder: string, ref: string): string => join(folder, `ref-${digest(ref)}`);

/** Version 0.1.0 kept the files in `<commit>/`, without submodules or LFS content. */
function readOlderCheckout(folder: string, commit: string): Checkout | undefined {
  const directory = join(folder, commit);
  if (!entryAt(directory) || entryAt(join(directory, ".gitmodules"))) return undefined;
  const attributes = new Bun.Glob("**/.gitattributes").scanSync({
    cwd: directory,
    dot: true,
    absolute: true,
  });
  const usesLfs = [...attributes].some((file) => readFileSync(file).includes("filter=lfs"));
  return usesLfs ? undefined : { directory, commit, omissions: [] };
}

/** Anything that cannot be read counts as not cached. */
function readCheckout(
  folder: string | undefined,
  commit: string | undefined,
): Checkout | undefined {
  if (!folder || !commit) return undefined;
  try {
    const entry = join(folder, CHECKOUT_PREFIX + commit);
    if (!entryAt(entry)) return readOlderCheckout(folder, commit);
    const { omissions } = JSON.parse(readFileSync(join(entry, "info.json"), "utf8"));
    const directory = join(entry, "files");
    const isSound = Array.isArray(omissions) && entryAt(directory);
    return isSound ? { directory, commit, omissions } : undefined;
  } catch {
    return undefined;
  }
}

/** The cached checkout of the commit at which the ref was last seen. */
export function lastSeen({ url, ref }: Pick<GitAddress, "url" | "ref">): Checkout | undefined {
  const folder = repositoryFolder(url);
  if (!folder) return undefined;
  try {
    if (entryAt(refFile(folder, ref))) {
      return readCheckout(folder, readFileSync(refFile(folder, ref), "utf8"));
    }
    if (!COMMIT_ID.test(ref)) return undefined;
    const commits = new Set(readdirSync(folder).map((name) => name.replace(CHECKOUT_PREFIX, "")));
    const [match, another] = [...commits].filter((commit) => commit.startsWith(ref.toLowerCase()));
    return another ? undefined : readCheckout(folder, match);
  } catch {
    return undefined;
  }
}

export function remoteOf({ url, fetchUrl }: GitAddress, options: FetchOptions): Remote {
  const settings = conditionalIncludesFor(options.project).map((file) => `include.path=${file}`);
  return { url, fetchUrl, settings, mayPrompt: options.network === "online" };
}

/** Moves a checkout into the cache with one rename. If another run was first, its copy is as good. */
function publish(fetched: Checkout, folder: string, scratch: string): Checkout {
  const { commit, omissions } = fetched;
  const [draft, entry] = [join(scratch, "draft"), join(folder, CHECKOUT_PREFIX + commit)];
  const directory = join(draft, "files");
  mkdirSync(draft);
  writeFileSync(join(draft, "info.json"), JSON.stringify({ omissions }));
  renameSync(fetched.directory, directory);
  const isPublished = succeeds(() => {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const earlier = readCheckout(folder, commit);
    const isBetter = !earlier || omissions.length < earlier.omissions.length;
    if (isBetter && entryAt(entry)) renameSync(entry, join(scratch, "replaced"));
    renameSync(draft, entry);
  });
  return { ...fetched, directory: isPublished ? join(entry, "files") : directory };
}

function scratchInCache(folder: string | undefined): string | undefined {
  if (!folder) return undefined;
  try {
    mkdirSync(dirname(folder), { recursive: true, mode: 0o700 });
    // Version 0.1.0 kept its temporary clones in each repository's folder.
    for (const name of readdirSync(dirname(folder)))
      sweepAbandoned(join(dirname(folder), name), MAX_CLONE_AGE_MS);
    return makeScratchIn(dirname(folder));
  } catch {
    return undefined;
  }
}

/** `isEnough` says whether a cached checkout will do, in spite of what it lacks. */
export async function checkOut(
  address: GitAddress,
  options: FetchOptions,
  isEnough: (checkout: Checkout) => boolean,
): Promise<Checkout> {
  const { url, ref } = address;
  const folder = repositoryFolder(url);
  if (folder) sweepAbandoned(dirname(folder), MAX_CLONE_AGE_MS);
  const last = lastSeen(address);
  if (options.network === "offline") {
    if (last) return last;
    throw new FetchFailure("offline", {
      message: `${url}${ref && `#${ref}`} is not in the cache`,
      hint: "Run once without --offline to fetch it.",
    });
  }
  if (COMMIT_ID.test(ref) && last?.commit.startsWith(ref.toLowerCase()) && isEnough(last))
    return last;
  const remote = remoteOf(address, options);
  const resolved = await resolveRef(remote, ref);
  let checkout = readCheckout(folder, resolved.commit);
  if (!checkout || !isEnough(checkout)) {
    const scratch = scratchInCache(folder);
    checkout = await fetchCheckout(remote, resolved, scratch ?? scratchFolder("fetch"));
    if (folder && scratch) checkout = publish(checkout, folder, scratch);
  }
  const { commit } = checkout;
  if (folder && commit !== last?.commit)
    succeeds(() => writePrivateFile(refFile(folder, ref), commit));
  return checkout;
}
