// Says whether a git source follows a branch or is pinned, and whether a newer version is tagged.
import { scratchFolder } from "../process/scratch.ts";
import { TemporaryClone } from "./git-clone.ts";
import { COMMIT_ID, fullRefName, listRefs, type RemoteRefs } from "./git-refs.ts";
import { type Remote, remoteOf } from "./git-remote.ts";
import type { FetchOptions, GitAddress, RefStatus } from "./source.ts";
import { findNewerTag } from "./version-tags.ts";

/** The answer is only for a notice, which is not worth a longer wait. */
const TIME_LIMIT_MS = 3000;

/** Fetches the tag's history, without its files where the server allows that. */
async function isAncestorOfTag(remote: Remote, commit: string, tag: string): Promise<boolean> {
  const format = commit.length === 64 ? "sha256" : "sha1";
  const clone = await TemporaryClone.create(remote, scratchFolder("history"), format);
  if ((await clone.fetch(["--filter=tree:0"], [`refs/tags/${tag}`])).status !== 0) return false;
  // Naming the commit to git would make it fetch the commit if it is not in this history.
  return (await clone.run(["rev-list", "FETCH_HEAD"])).stdout.includes(commit);
}

function tagsOf(refs: RemoteRefs): Map<string, string> {
  const tags = [...refs].filter(([name]) => name.startsWith("refs/tags/"));
  return new Map(tags.map(([name, commit]) => [name.slice("refs/tags/".length), commit]));
}

export async function refStatus(
  address: GitAddress,
  commit: string,
  options: FetchOptions,
): Promise<RefStatus> {
  const { ref } = address;
  if (ref === "") return { kind: "branch" };
  const isCommit = COMMIT_ID.test(ref) && commit.startsWith(ref.toLowerCase());
  let kind: RefStatus["kind"] = isCommit ? "commit" : "unknown";
  if (options.network === "offline") return { kind };
  const signal = AbortSignal.timeout(TIME_LIMIT_MS);
  const lookUp = async (): Promise<string | undefined> => {
    const remote = { ...remoteOf(address, options), mayPrompt: false, signal };
    const refs = await listRefs(remote);
    const name = isCommit ? undefined : fullRefName(refs, ref);
    const tag = /^refs\/tags\/(.*)/.exec(name ?? "")?.[1];
    if (name) kind = tag ? "tag" : "branch";
    if (!tag && !isCommit) return undefined;
    const newer = findNewerTag(tagsOf(refs), { tag, commit });
    const isNewer =
      newer && (newer.isCertain || (await isAncestorOfTag(remote, commit, newer.tag)));
    return isNewer ? newer.tag : undefined;
  };
  // A helper of git's may outlive the signal and keep its output open.
  const timeUp = new Promise<undefined>((resolve) =>
    signal.addEventListener("abort", () => resolve(undefined)),
  );
  const newerTag = await Promise.race([lookUp().catch(() => undefined), timeUp]);
  return newerTag === undefined ? { kind } : { kind, newerTag };
}
