// Reads `gh:owner/repo/subdir#ref` and `URL//subdir#ref`. Nothing that passes here can be taken by
// git for an option or a remote helper.
import { fail } from "../base/errors.ts";
import { quoted } from "../base/format.ts";
import type { GitAddress } from "./source.ts";

const SHORTHANDS: Readonly<Record<string, string>> = {
  "gh:": "https://github.com/",
  "gl:": "https://gitlab.com/",
};
const SCHEME = /^(https?|ssh|file):\/\//;
const SCP_LIKE = /^\w[\w.-]*@(\w[\w.-]*|\[[\da-f:]+\]):(?!:)/i;
const FORMS =
  "Write gh:owner/repo[/subdir][#ref], gl:…, or URL[//subdir][#ref] " +
  "with an https://, ssh://, git@host: or file:// URL.";

export function isGitSource(text: string): boolean {
  return /^(gh:|gl:|[a-z][a-z\d+.-]*:\/\/)/i.test(text) || SCP_LIKE.test(text);
}

/** Over HTTP a token may pose as the user's name, so both go. Over SSH the name is no secret. */
function withoutCredentials(url: string): string {
  const [, scheme, credentials, rest] = /^([a-z][a-z\d+.-]*:\/\/)([^/]*)@(.*)$/is.exec(url) ?? [];
  if (credentials === undefined) return url;
  const [user = ""] = credentials.split(":");
  const keepsUser = scheme === "ssh://";
  return `${scheme}${keepsUser ? `${user}@` : ""}${rest}`;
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

/** Checks the parts, whether they come from the command line or from a record. */
export function gitAddress(fetchUrl: string, subdir: string, ref: string): GitAddress {
  const url = withoutCredentials(fetchUrl);
  const prefix = (SCHEME.exec(url) ?? SCP_LIKE.exec(url))?.[0];
  const rest = url.slice(prefix?.length);
  const isRemote = SCHEME.test(url) && !url.startsWith("file:");
  if (isRemote && /^[^/@]*:[^/@\]]*[^\d/@\]][^@\]]*@/.test(rest)) {
    // What follows the colon is no port, so it is a password with a slash in it: not to be shown.
    fail("the git URL's password holds a /", "Write it as %2F, or use a credential helper.");
  }
  if (!prefix || rest === "" || /^([^/@]*@)?(-|%2d)/i.test(rest) || /\p{Cc}/u.test(fetchUrl)) {
    fail(`${quoted(url)} is not a git URL that can be used`, FORMS);
  }
  if (isRemote && url.includes("?")) {
    fail("a git URL cannot have a ?query", `Name a branch or tag with #ref. ${FORMS}`);
  }
  return { url, fetchUrl, subdir: checkSubdir(subdir), ref: checkRef(ref) };
}

function splitAt(text: string, separator: string, from: number): [string, string] {
  const index = text.indexOf(separator, from);
  return index === -1 ? [text, ""] : [text.slice(0, index), text.slice(index + separator.length)];
}

export function parseGitSource(text: string): GitAddress {
  const host = SHORTHANDS[text.slice(0, 3)];
  // A password may hold a #, so the search for the ref starts after the credentials.
  const start = /^[a-z][a-z\d+.-]*:\/\/([^/]*@)?/i.exec(text)?.[0].length ?? 0;
  const [location, ref] = splitAt(text, "#", start);
  if (!host) return gitAddress(...splitAt(location, "//", start + 1), ref);
  // GitLab nests groups, so there `//` can mark where the repository's path ends.
  const [path, afterSlashes] = splitAt(location.slice(3), "//", 0);
  const parts = path.split("/");
  const depth = location.includes("//") ? parts.length : 2;
  const repository = parts.slice(0, depth);
  if (repository.length < 2 || !repository.every((part) => /^(?!\.\.?$|-)[\w.-]+$/.test(part))) {
    fail(`${quoted(withoutCredentials(text))} names no repository`, FORMS);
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
