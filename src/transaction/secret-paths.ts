import { realpathSync } from "node:fs";
import { join, relative } from "node:path";
import { succeeds } from "../base/files.ts";
import { ancestorsOf, childOf } from "../base/project-paths.ts";
import type { Secrecy } from "../base/secrets.ts";
import { foldName } from "../base/spelling.ts";

export type SecretPaths = readonly (readonly [path: string, secrecy: Secrecy])[];

/** Adds the real path of each file that lies behind a symlinked folder, since changes use that one. */
export function withRealPaths(secrets: SecretPaths, destination: string): SecretPaths {
  const all = [...secrets];
  for (const [path, secrecy] of secrets) {
    for (const folder of ancestorsOf(path)) {
      const exists = succeeds(() => {
        const real = relative(destination, realpathSync(join(destination, folder)));
        if (real !== folder) all.push([childOf(real, path.slice(folder.length + 1)), secrecy]);
      });
      if (exists) break;
    }
  }
  return all;
}

/** Looks up a path in any spelling. */
export function secrecyLookup(secrets: SecretPaths): (path: string) => Secrecy {
  if (secrets.length === 0) return () => "none";
  const known = new Map<string, Secrecy>();
  for (const [path, secrecy] of secrets) {
    if (known.get(foldName(path)) !== "name") known.set(foldName(path), secrecy);
  }
  return (path) => known.get(foldName(path)) ?? "none";
}
