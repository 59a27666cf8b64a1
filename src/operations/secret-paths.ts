// Finds the paths of a project that must not be shown, or whose content must not be.

import { ancestorsOf, NEW_SUFFIX } from "../base/project-paths.ts";
import { type Secrecy, stricterSecrecy } from "../base/secrets.ts";

/** The files of one spec, as recorded or as generated. */
type Files = ReadonlyMap<string, { readonly secrecy: Secrecy }>;

/** The paths whose names hold no secret, with the folders above them. */
function publicPathsOf(groups: readonly Files[]): Set<string> {
  const paths = new Set<string>();
  for (const files of groups) {
    for (const [path, { secrecy }] of files) {
      if (secrecy !== "name") for (const one of [path, ...ancestorsOf(path)]) paths.add(one);
    }
  }
  return paths;
}

export function secretPathsOf(groups: readonly Files[]): Map<string, Secrecy> {
  const secrets = new Map<string, Secrecy>();
  for (const files of groups) {
    for (const [path, { secrecy }] of files) {
      if (secrecy === "none") continue;
      for (const one of [path, path + NEW_SUFFIX]) {
        secrets.set(one, stricterSecrecy(secrecy, secrets.get(one)));
      }
    }
  }
  const named = [...secrets].filter(([, secrecy]) => secrecy === "name");
  if (named.length === 0) return secrets;
  // The secret may be in a folder's name, unless that folder also holds a file with a public name.
  const publicPaths = publicPathsOf(groups);
  for (const folder of named.flatMap(([path]) => ancestorsOf(path))) {
    if (!publicPaths.has(folder)) secrets.set(folder, "name");
  }
  return secrets;
}
