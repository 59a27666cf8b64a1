// Gets the checkout for an address, from the cache or by fetching.
import { scratchFolder } from "../process/scratch.ts";
import {
  cachedCheckout,
  lastSeen,
  publish,
  rememberRef,
  scratchInCache,
  sweepClones,
} from "./git-cache.ts";
import { type Checkout, fetchCheckout } from "./git-fetch.ts";
import { needsOf } from "./git-needs.ts";
import type { Selection } from "./git-omissions.ts";
import { COMMIT_ID, resolveRef } from "./git-refs.ts";
import { FetchFailure, remoteOf } from "./git-remote.ts";
import type { FetchOptions, GitAddress } from "./source.ts";

/** False if fetching again could add a submodule or LFS file that the spec needs. */
function isEnough({ omissions, directory }: Checkout, subdir: string): boolean {
  if (omissions.length === 0) return true;
  const needOf = needsOf(directory, subdir);
  return !omissions.some(({ path, kind }) =>
    kind === "skipped" ? needOf(path) !== "none" : kind === "failed" && needOf(path) === "certain",
  );
}

/** What the spec needs, and all that `earlier` has, so that the new checkout can replace it. */
function selection(subdir: string, earlier: Checkout | undefined): Selection {
  const absent = new Set(earlier?.omissions.map(({ path }) => path));
  return (files) => {
    const needOf = needsOf(files, subdir);
    return (path) => needOf(path) !== "none" || (earlier !== undefined && !absent.has(path));
  };
}

async function fetchUnlessCached(
  address: GitAddress,
  options: FetchOptions,
  last: Checkout | undefined,
): Promise<Checkout> {
  const { url, ref, subdir } = address;
  const remote = remoteOf(address, options);
  const resolved = await resolveRef(remote, ref);
  const cached = resolved.commit === undefined ? last : cachedCheckout(url, resolved.commit);
  if (resolved.commit !== undefined && cached && isEnough(cached, subdir)) return cached;
  const scratch = scratchInCache(url);
  const select = selection(subdir, cached);
  const fetched = await fetchCheckout(remote, resolved, scratch ?? scratchFolder("fetch"), select);
  return scratch ? publish(url, fetched, scratch) : fetched;
}

export async function checkOut(address: GitAddress, options: FetchOptions): Promise<Checkout> {
  const { url, ref, subdir } = address;
  sweepClones();
  const last = lastSeen(address);
  if (options.network === "offline") {
    if (last) return last;
    throw new FetchFailure("offline", {
      message: `${url}${ref && `#${ref}`} is not in the cache`,
      hint: "Run once without --offline to fetch it.",
    });
  }
  const isPinned = COMMIT_ID.test(ref) && last?.commit.startsWith(ref.toLowerCase());
  if (last && isPinned && isEnough(last, subdir)) return last;
  try {
    const checkout = await fetchUnlessCached(address, options, last);
    if (checkout.commit !== last?.commit) rememberRef(address, checkout.commit);
    return checkout;
  } catch (error) {
    // A cached commit works without the remote. What the checkout lacks is reported later.
    const isTried = last?.omissions.every(({ kind }) => kind !== "skipped");
    if (last && isPinned && isTried && error instanceof FetchFailure) return last;
    throw error;
  }
}
