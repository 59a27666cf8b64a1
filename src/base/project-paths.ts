// Paths inside a project: relative, with `/` between the parts.
export const RECORD_NAME = ".bootstrap.json";
export const WORK_FOLDER_PREFIX = ".bootstrap-apply-";
export const NEW_SUFFIX = ".bootstrap-new";
export const OLD_SUFFIX = ".bootstrap-old";

// In any letter case, and with the invisible characters that macOS ignores in names.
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

export function isInGitFolder(path: string): boolean {
  return GIT_FOLDER.test(path.replace(IGNORABLE, ""));
}

/** Why nothing may be written at `path`, if that is so. */
export function unsafePathReason(path: string): string | undefined {
  if (/(^|\/)\.{0,2}(\/|$)/.test(path)) return "leaves the destination";
  if (path.includes("\0")) return "holds a NUL character";
  if (isInGitFolder(path)) return "is git's own folder, or in it";
  return path.startsWith(WORK_FOLDER_PREFIX)
    ? "is a name that bootstrap keeps for itself"
    : undefined;
}

/** Why no spec may generate `path`, if that is so. */
export function forbiddenPathReason(path: string): string | undefined {
  const isRecord = /^\.bootstrap\.json(\/|$)/i.test(path);
  return isRecord ? "is the name of bootstrap's own record" : unsafePathReason(path);
}
