// Parses `gh:owner/repo/subdir#ref`, `URL//subdir#ref` and addresses copied from a browser.
// Git cannot mistake any part that is accepted here for an option or a remote helper.
import { fail } from "../base/errors.ts";
import { quoted } from "../base/format.ts";
import { percentDecoded, urlForGit, withoutCredentials } from "./git-credentials.ts";
import type { GitAddress } from "./source.ts";

const SHORTHANDS: Readonly<Record<string, string>> = {
  "gh:": "https://github.com/",
  "gl:": "https://gitlab.com/",
};
const SCHEME = /^(https?|ssh|file):\/\//;
const SCP_LIKE = /^\w[\w.-]*@(\w[\w.-]*|\[[\da-f:]+\]):(?!:)/i;
/** The repository, the kind of page, and the rest of the path. GitLab can be on any host. */
const WEB_PAGES = [
  /^(https?:\/\/[^/]+(?:\/[^/]+){2,}?)\/-\/(tree|blob|commit|tags|releases)\/(.+)$/,
  /^(https?:\/\/(?:[^/]*[@.])?github\.[^/]+\/[^/]+\/[^/]+)\/(tree|blob|commit|releases\/tag)\/(.+)$/,
];
const FORMS =
  "Write gh:owner/repo[/subdir][#ref], gl:…, or URL[//subdir][#ref] " +
  "with an https://, ssh://, git@host: or file:// URL.";

export function isGitSource(text: string): boolean {
  return /^(gh:|gl:|[a-z][a-z\d+.-]*:\/\/)/i.test(text) || SCP_LIKE.test(text);
}

/** For an address that cannot be parsed: drops everything that could be a credential. */
function withoutSecrets(text: string): string {
  return text.replace(/^([\w+.-]+:(?:\/\/)?).*@/s, "$1").replace(/\?.*/s, "");
}

/** What the user typed for a spec, as it may be shown even if it is not a valid address. */
export function shownSpecName(text: string): string {
  if (!isGitSource(text)) return text;
  try {
    parseGitSource(text);
    return withoutCredentials(text).replace(/\?.*/s, "");
  } catch {
    return withoutSecrets(text);
  }
}

export function checkRef(ref: string): string {
  if (/^[-+/.]|[\p{Cc} ~^:?*[\\]|\.\.|@\{|\/\/|[/.]$/u.test(ref)) {
    fail(`${quoted(ref)} cannot be a git ref`, "Give the name of a branch or tag, or a commit id.");
  }
  return ref;
}

export function checkSubdir(subdir: string): string {
  const parts = subdir.split("/").filter((part) => part !== "" && part !== ".");
  if (parts.includes("..") || subdir.includes("\0")) {
    fail(`the subdirectory ${quoted(subdir)} leaves the repository`, "Write it without `..`.");
  }
  return parts.join("/");
}

/** An unescaped / in a password ends the host early. `rest` is the URL without scheme or password. */
function hasMisreadHost(rest: string): boolean {
  const [, host = "", path = ""] = /^(?:[^/]*@)?([^/]*)(.*)$/s.exec(rest) ?? [];
  if (host.startsWith("[")) return false;
  return (
    /:\d*\D/.test(host) || (path.includes("@") && !/^([^:]*\.[^:]*|localhost)(:\d+)?$/.test(host))
  );
}

/** Checks the parts, whether they come from the command line or from a record. */
export function gitAddress(fetchUrl: string, subdir: string, ref: string): GitAddress {
  const url = withoutCredentials(fetchUrl);
  const prefix = (SCHEME.exec(url) ?? SCP_LIKE.exec(url))?.[0];
  const rest = url.slice(prefix?.length);
  const isRemote = SCHEME.test(url) && !url.startsWith("file:");
  if (isRemote && hasMisreadHost(rest)) {
    // The "host" may be part of a password, so the URL is not shown.
    fail(
      "the git URL has a port that is not a number, or a password with a / in it",
      "In a password, write / as %2F. For SSH, write ssh://user@host/path or user@host:path.",
    );
  }
  if (!prefix || rest === "" || /^([^/@]*@)?(-|%2d)/i.test(rest) || /\p{Cc}/u.test(fetchUrl)) {
    fail(`${quoted(withoutSecrets(url))} is not a git URL that can be used`, FORMS);
  }
  if (isRemote && url.includes("?")) {
    fail("a git URL cannot have a ?query", `Name a branch or tag with #ref. ${FORMS}`);
  }
  return { url, fetchUrl: urlForGit(fetchUrl), subdir: checkSubdir(subdir), ref: checkRef(ref) };
}

function splitAt(text: string, separator: string, from: number): [string, string] {
  const index = text.indexOf(separator, from);
  return index === -1 ? [text, ""] : [text.slice(0, index), text.slice(index + separator.length)];
}

function parseWebPage(location: string, start: number, fragment: string): GitAddress | undefined {
  const [page, query] = splitAt(location, "?", start);
  if (/^https:\/\/github\.com(\/[^/]+){2}\/?$/.test(page) && query.startsWith("tab=")) {
    return gitAddress(page.replace(/\/$/, ""), "", "");
  }
  const [, url, kind, rest = ""] = WEB_PAGES.map((form) => form.exec(page)).find(Boolean) ?? [];
  if (url === undefined) return undefined;
  // A heading of a file or a README is not a second ref.
  const isAnchor =
    kind === "blob" || query.startsWith("tab=") || /^(readme.*|L\d+.*|)$/i.test(fragment);
  if (!isAnchor) {
    fail(
      "the address names a ref in its path, and has a # part too",
      "Leave out the # part, or write URL//subdir#ref.",
    );
  }
  const path = checkSubdir(percentDecoded(rest));
  if (kind !== "tree" && kind !== "blob") return gitAddress(url, "", path);
  // A file's page stands for the folder that holds it.
  const refAndSubdir = kind === "blob" ? path.replace(/\/[^/]*$/, "") : path;
  return { ...gitAddress(url, "", ""), refAndSubdir };
}

/** Each way to divide a browser's `REF/SUBDIR`, the longest ref first. */
export function refCandidates({ url, fetchUrl, refAndSubdir = "" }: GitAddress): GitAddress[] {
  const parts = refAndSubdir.split("/");
  return parts
    .map((_, index) => {
      const [ref, subdir] = [parts.slice(0, index + 1).join("/"), parts.slice(index + 1).join("/")];
      return { url, fetchUrl, subdir, ref: ref === "HEAD" ? "" : ref };
    })
    .reverse();
}

export function parseGitSource(text: string): GitAddress {
  const host = SHORTHANDS[text.slice(0, 3)];
  // A password may hold a #, so the search for the ref starts after the credentials.
  const start = /^[a-z][a-z\d+.-]*:\/\/([^/]*@)?/i.exec(text)?.[0].length ?? 0;
  const [location, ref] = splitAt(text, "#", start);
  if (!host) {
    return (
      parseWebPage(location, start, ref) ?? gitAddress(...splitAt(location, "//", start + 1), ref)
    );
  }
  // GitLab nests groups, so there `//` can mark where the repository's path ends.
  const [path, afterSlashes] = splitAt(location.slice(3), "//", 0);
  const parts = path.split("/");
  const depth = location.includes("//") ? parts.length : 2;
  const repository = parts.slice(0, depth);
  if (repository.length < 2 || !repository.every((part) => /^(?!\.\.?$|-)[\w.-]+$/.test(part))) {
    fail(`${quoted(withoutSecrets(text))} names no repository`, FORMS);
  }
  return gitAddress(host + repository.join("/"), afterSlashes || parts.slice(depth).join("/"), ref);
}

/** The address without its ref, in a form that can be typed. */
export function describeAddress({ url, subdir }: Pick<GitAddress, "url" | "subdir">): string {
  for (const [shorthand, host] of Object.entries(SHORTHANDS)) {
    const path = url.startsWith(host) ? url.slice(host.length) : "";
    if (path.split("/").length === 2) return shorthand + (subdir ? `${path}/${subdir}` : path);
  }
  return subdir ? `${url}//${subdir}` : url;
}
