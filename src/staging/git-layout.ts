// Git runs commands that a repository's config names. A spec without consent must therefore not
// generate anything that git would take for a repository.

import { readdirSync } from "node:fs";
import { FOLDER } from "../base/blobs.ts";
import { fail } from "../base/errors.ts";
import { ignoringErrors } from "../base/files.ts";
import { quoted } from "../base/format.ts";
import { parentOf } from "../base/project-paths.ts";
import { maskedPath } from "../base/secrets.ts";
import type { Entry } from "./tree.ts";

const LAYOUT_NAMES = new Set(["head", "objects", "refs", "commondir"]);

/** A path as the most lenient file system compares it: HFS+ skips format characters, NTFS final dots. */
function folded(path: string): string {
  return path
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .toUpperCase()
    .toLowerCase()
    .replace(/(:[^/]*|[. ]+)(?=\/|$)/g, "");
}

/** Git's own test: HEAD, with objects and refs beside it or in the folder that `commondir` names. */
function isRepository(names: ReadonlySet<string>): boolean {
  return (
    names.has("head") && (names.has("commondir") || (names.has("objects") && names.has("refs")))
  );
}

/** The layout may be completed by what an earlier run has left in the destination. */
function namesOnDisk(folder: string): string[] {
  const entries = ignoringErrors(() => readdirSync(folder, { withFileTypes: true })) ?? [];
  return entries.flatMap((entry) => {
    const name = folded(entry.name);
    return name === "head" && entry.isDirectory() ? [] : name;
  });
}

/** `label` names the spec. */
export function refuseGitRepository(
  entries: ReadonlyMap<string, Entry>,
  destination: string,
  label: string,
): void {
  const namesByFolder = new Map<string, Set<string>>();
  for (const [path, { mode, secrecy }] of entries) {
    const name = folded(path.slice(path.lastIndexOf("/") + 1));
    let isRefused = name === ".git" || name === "git~1";
    if (LAYOUT_NAMES.has(name) && !(name === "head" && mode === FOLDER)) {
      const folder = parentOf(path);
      const names = namesByFolder.get(folded(folder)) ?? new Set();
      for (const other of [name, ...namesOnDisk(`${destination}/${folder}`)]) names.add(other);
      namesByFolder.set(folded(folder), names);
      isRefused = isRepository(names);
    }
    if (!isRefused) continue;
    fail(
      `${label} generates ${quoted(maskedPath(path, secrecy))}, which makes its folder look like a git repository`,
      "Git would run commands from that folder's config. Read the spec, then add --trust.",
    );
  }
}
