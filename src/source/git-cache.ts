// Checkouts by commit: `git/<repository>/<commit>/`, and beside them where each ref last was.
import { mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { fail } from "../base/errors.ts";
import { entryAt, succeeds, writePrivateFile } from "../base/files.ts";
import { attempting } from "../base/system-errors.ts";
import { cacheFolder } from "../base/xdg.ts";
import { makeScratchIn, scratchFolder } from "../process/scratch.ts";
import { COMMIT_ID, fetchRef, lookUpRef, type Remote, SHORT_COMMIT_ID } from "./git-remote.ts";
import type { GitAddress, Network } from "./source.ts";

export interface Checkout {
  readonly directory: string;
  readonly commit: string;
}

const digest = (text: string): string => Bun.SHA256.hash(text, "hex").slice(0, 32);

function repositoryFolder(url: string): string | undefined {
  const cache = cacheFolder();
  return cache && join(cache, "git", digest(url));
}

function cached(folder: string | undefined, commit: string | undefined): Checkout | undefined {
  if (!folder || !commit || !COMMIT_ID.test(commit)) return undefined;
  const directory = join(folder, commit.toLowerCase());
  return entryAt(directory) && { directory, commit: commit.toLowerCase() };
}

const refFile = (folder: string, ref: string): string => join(folder, `ref-${digest(ref)}`);

function lastSeen(folder: string | undefined, ref: string): string | undefined {
  if (!folder || !entryAt(folder)) return undefined;
  if (entryAt(refFile(folder, ref))) return readFileSync(refFile(folder, ref), "utf8");
  if (!SHORT_COMMIT_ID.test(ref)) return undefined;
  const matches = readdirSync(folder).filter((name) => name.startsWith(ref.toLowerCase()));
  return matches.length === 1 ? matches[0] : undefined;
}

async function fetchInto(folder: string | undefined, address: Remote): Promise<Checkout> {
  const ref = await lookUpRef(address);
  const known = cached(folder, ref.commit);
  if (known) return known;
  let scratch: string | undefined;
  if (folder) {
    succeeds(() => {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      scratch = makeScratchIn(folder);
    });
  }
  scratch ??= scratchFolder("fetch");
  const commit = await fetchRef(address, ref, scratch);
  const directory = join(scratch, "files");
  // One rename publishes it whole. If another run was first, its copy is as good.
  if (folder) succeeds(() => renameSync(directory, join(folder, commit)));
  return cached(folder, commit) ?? { directory, commit };
}

export async function checkOut(address: GitAddress, network: Network): Promise<Checkout> {
  const { url, ref } = address;
  const folder = repositoryFolder(url);
  const last = attempting("read the cache", () => cached(folder, lastSeen(folder, ref)));
  const isPinned = SHORT_COMMIT_ID.test(ref) && last?.commit.startsWith(ref.toLowerCase());
  if (last && (isPinned || network === "offline")) return last;
  if (network === "offline") {
    fail(
      `${url}${ref && `#${ref}`} is not in the cache`,
      "Run once without --offline to fetch it.",
    );
  }
  const checkout = await fetchInto(folder, { ...address, mayPrompt: network === "online" });
  if (folder && checkout.commit !== last?.commit) {
    succeeds(() => writePrivateFile(refFile(folder, ref), checkout.commit));
  }
  return checkout;
}
