// Finds out which commit a ref of a remote repository is at.
import { listed, quoted } from "../base/format.ts";
import { didYouMean } from "../base/suggest.ts";
import { askRemote, FetchFailure, type Remote, remoteFailure } from "./git-remote.ts";

/** Commit ids by full ref name. An annotated tag has the id of its commit. */
export type RemoteRefs = ReadonlyMap<string, string>;

export interface ResolvedRef {
  /** What to fetch: a full ref name, or a commit id that may be short. */
  readonly name: string;
  /** Unknown for a short commit id. */
  readonly commit: string | undefined;
  readonly objectFormat: "sha1" | "sha256";
  readonly refs: RemoteRefs;
}

/** Whether it is a whole id depends on the repository: 40 digits are a short SHA-256 id. */
export const COMMIT_ID = /^[\da-f]{7,64}$/i;

const listings = new Map<string, RemoteRefs>();

/** The branches, tags and other refs. A repository is asked once in a run. */
export async function listRefs(remote: Remote): Promise<RemoteRefs> {
  // A submodule must pass git's transport rules itself.
  const known = remote.isSubmodule ? undefined : listings.get(remote.url);
  if (known) return known;
  const result = await askRemote(remote, ["ls-remote", "--", remote.fetchUrl]);
  if (result.status !== 0) throw remoteFailure(remote, result);
  // The commit of an annotated tag follows it as `NAME^{}`, and replaces it in the map.
  const lines = result.stdout.toString().matchAll(/^([\da-f]{40,64})\t(.+?)(?:\^\{\})?$/gm);
  const refs = new Map([...lines].map(([, commit = "", name = ""]) => [name, commit]));
  listings.set(remote.url, refs);
  return refs;
}

/** Follows git's own order, in which a tag wins over a branch of the same name. */
export function fullRefName(refs: RemoteRefs, ref: string): string | undefined {
  if (ref === "") return refs.has("HEAD") ? "HEAD" : undefined;
  // A terminal and a repository may spell the same accent differently.
  return [ref, ref.normalize("NFC"), ref.normalize("NFD")]
    .flatMap((name) => [name, `refs/${name}`, `refs/tags/${name}`, `refs/heads/${name}`])
    .find((name) => refs.has(name));
}

export function missingRef({ url }: Remote, ref: string, hint?: string): FetchFailure {
  return new FetchFailure(
    "commit-gone",
    ref === ""
      ? { message: `${url} has no default branch`, hint: hint ?? "Push a commit to it first." }
      : {
          message: `${url} has no branch, tag or commit ${quoted(ref)}`,
          hint: hint ?? "Check the part after #.",
        },
  );
}

export async function resolveRef(remote: Remote, ref: string): Promise<ResolvedRef> {
  const refs = await listRefs(remote);
  const idLength = refs.values().next().value?.length ?? (ref.length === 64 ? 64 : 40);
  const common = { refs, objectFormat: idLength === 64 ? "sha256" : "sha1" } as const;
  const id = COMMIT_ID.test(ref) && ref.length <= idLength ? ref.toLowerCase() : undefined;
  if (id?.length === idLength) return { ...common, name: id, commit: id };
  const name = fullRefName(refs, ref);
  if (name) return { ...common, name, commit: refs.get(name) };
  if (id) return { ...common, name: id, commit: undefined };
  const known = [...refs.keys()].flatMap(
    (full) => /^refs\/(?:heads|tags)\/(.*)/.exec(full)?.[1] ?? [],
  );
  const some = known.length > 0 ? `It has ${listed(known.slice(0, 8), "and")}.` : undefined;
  const hint = ref === "" && some ? `${some} Add # and one of them.` : some;
  throw missingRef(remote, ref, (await didYouMean(ref, known)) ?? hint);
}
