// Checkouts by commit, in `git/<hash of the URL>/`:
//   checkout-<commit>/files/     the files
//   checkout-<commit>/info.json  what they lack
//   ref-<hash of the ref>        the commit at which the ref was last seen
// URLs and refs are hashed, so those that differ only by case stay apart on any disk.
import { mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { entryAt, isWithin, succeeds, writePrivateFile } from "../base/files.ts";
import { cacheFolder } from "../base/xdg.ts";
import { makeScratchIn, sweepAbandoned } from "../process/scratch.ts";
import type { Checkout } from "./git-fetch.ts";
import { COMMIT_ID } from "./git-refs.ts";
import type { GitAddress } from "./source.ts";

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

export function rememberRef({ url, ref }: GitAddress, commit: string): void {
  const folder = repositoryFolder(url);
  if (folder) succeeds(() => writePrivateFile(refFile(folder, ref), commit));
}

export function cachedCheckout(url: string, commit: string | undefined): Checkout | undefined {
  return readCheckout(repositoryFolder(url), commit);
}

/** Removes the clones of killed fetches, whichever repository they were for. */
export function sweepClones(): void {
  const cache = cacheFolder();
  if (cache) sweepAbandoned(join(cache, "git"), MAX_CLONE_AGE_MS);
}

/** A private folder from which a checkout can be renamed into the cache, if that can be written. */
export function scratchInCache(url: string): string | undefined {
  const folder = repositoryFolder(url);
  if (!folder) return undefined;
  const parent = dirname(folder);
  try {
    mkdirSync(parent, { recursive: true, mode: 0o700 });
    // Version 0.1.0 kept its temporary clones in each repository's folder.
    for (const name of readdirSync(parent)) sweepAbandoned(join(parent, name), MAX_CLONE_AGE_MS);
    return makeScratchIn(parent);
  } catch {
    return undefined;
  }
}

const lacksAllThat = (one: Checkout, other: Checkout): boolean =>
  other.omissions.every(({ path }) => one.omissions.some((own) => isWithin(own.path, path)));

/**
 * Moves a checkout from `scratch` into the cache, with one rename. Another run may be reading the
 * cached copy, so that is replaced only by one that has all of its files and more.
 */
export function publish(url: string, fetched: Checkout, scratch: string): Checkout {
  const folder = repositoryFolder(url);
  if (!folder) return fetched;
  const { commit, omissions } = fetched;
  const [draft, entry] = [join(scratch, "draft"), join(folder, CHECKOUT_PREFIX + commit)];
  const info = JSON.stringify({ omissions });
  mkdirSync(draft);
  writePrivateFile(join(draft, "info.json"), info);
  renameSync(fetched.directory, join(draft, "files"));
  const earlier = readCheckout(folder, commit);
  if (earlier && lacksAllThat(fetched, earlier)) {
    if (!lacksAllThat(earlier, fetched)) return earlier;
    // The same paths are missing, but the causes may be new.
    if (omissions.length > 0) succeeds(() => writePrivateFile(join(entry, "info.json"), info));
    return { ...earlier, omissions };
  }
  const isPublished =
    (!earlier || lacksAllThat(earlier, fetched)) &&
    succeeds(() => {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      const isInTheWay = earlier || (entryAt(entry) && !readCheckout(folder, commit));
      if (isInTheWay) renameSync(entry, join(scratch, "replaced"));
      renameSync(draft, entry);
    });
  return { ...fetched, directory: join(isPublished ? entry : draft, "files") };
}
