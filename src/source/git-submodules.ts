// Reads `.gitmodules`, and says where each submodule is fetched from.
import type { TemporaryClone } from "./git-clone.ts";
import { urlForGit, withoutCredentials } from "./git-credentials.ts";
import { type Remote, runGitFor } from "./git-remote.ts";

export interface Submodule {
  readonly path?: string;
  readonly url?: string;
  readonly update?: string;
}

export async function readSubmodules(clone: TemporaryClone, commit: string): Promise<Submodule[]> {
  const blob = `--blob=${commit}:.gitmodules`;
  const { stdout } = await clone.run(["config", blob, "--no-includes", "-z", "-l"]);
  const byName = new Map<string, Submodule>();
  for (const setting of stdout.toString().split("\0")) {
    const [, name, key, value] =
      /^submodule\.([^\n]*)\.(path|url|update)\n(.*)$/s.exec(setting) ?? [];
    if (name !== undefined && key) byName.set(name, { ...byName.get(name), [key]: value });
  }
  return [...byName.values()];
}

/** Resolves `./` and `../` against the parent's URL. Returns undefined for a URL that is unsafe. */
export function submoduleUrl(parentUrl: string, url: string): string | undefined {
  if (url === "" || url.startsWith("-") || /\p{Cc}|%0a/iu.test(url)) return undefined;
  if (!/^\.\.?\//.test(url)) return url;
  const [, host = "", path = ""] =
    /^([a-z][a-z\d+.-]*:\/\/[^/]*\/?|[^/]*:\/?|\/?)(.*)$/is.exec(parentUrl) ?? [];
  const parts = path.split("/").filter(Boolean);
  for (const part of url.split("/")) {
    // Going above the host would send the parent's credentials to another one.
    if (part === ".." && parts.pop() === undefined) return undefined;
    if (part !== ".." && part !== "." && part !== "") parts.push(part);
  }
  return (/:\/\/[^/]+$/.test(host) ? `${host}/` : host) + parts.join("/");
}

/** Git before 2.38.1 lets a submodule name a local repository. We apply the newer default there too. */
async function transportDefaults(parent: Remote): Promise<string[]> {
  const pattern = "^protocol\\.(file\\.)?allow$";
  const { status } = await runGitFor(parent, ["config", "--get-regexp", pattern]);
  return status === 0 ? [] : ["protocol.file.allow=user"];
}

export async function submoduleRemote(parent: Remote, url: string): Promise<Remote | undefined> {
  const resolved = submoduleUrl(parent.fetchUrl, url);
  if (resolved === undefined) return undefined;
  return {
    ...parent,
    url: withoutCredentials(resolved),
    fetchUrl: urlForGit(resolved),
    settings: [...parent.settings, ...(await transportDefaults(parent))],
    isSubmodule: true,
  };
}
