// Paths inside a project: relative, with `/` between the parts.

import { foldName } from "./spelling.ts";

export const RECORD_NAME = ".bootstrap.json";
export const WORK_FOLDER_PREFIX = ".bootstrap-apply-";
export const NEW_SUFFIX = ".bootstrap-new";
export const OLD_SUFFIX = ".bootstrap-old";

/** Invisible characters that HFS+ ignores in names. */
const IGNORABLE = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;
const GIT_FOLDER = /(^|\/)\.git(\/|$)/i;

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

export function ancestorsOf(path: string): string[] {
  const parent = parentOf(path);
  return parent === "" ? [] : [parent, ...ancestorsOf(parent)];
}

export function childOf(folder: string, name: string): string {
  return folder === "" ? name : `${folder}/${name}`;
}

/** A key that is equal for paths that a case-insensitive file system takes for the same. */
export function foldedPath(path: string): string {
  return /^[ -~]*$/.test(path) ? path.toLowerCase() : foldName(path.replace(IGNORABLE, ""));
}

export function isInGitFolder(path: string): boolean {
  return GIT_FOLDER.test(path.replace(IGNORABLE, ""));
}

/** Returns a reason if nothing may be written at `path`. */
export function unsafePathReason(path: string): string | undefined {
  if (/(^|\/)\.{0,2}(\/|$)/.test(path)) return "leaves the destination";
  if (path.includes("\0")) return "contains a NUL character";
  if (isInGitFolder(path)) return "is git's own folder, or in it";
  return foldedPath(path).startsWith(WORK_FOLDER_PREFIX)
    ? "is a name that bootstrap reserves"
    : undefined;
}

/** Returns a reason if no spec may generate `path`. */
export function forbiddenPathReason(path: string): string | undefined {
  const isRecord = /^\.bootstrap\.json(\/|$)/.test(foldedPath(path));
  return isRecord ? "is the name of bootstrap's own record" : unsafePathReason(path);
}
