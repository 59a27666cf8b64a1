// Built-in specs are embedded as JSON, since Bun's own embedding drops modes, symlinks and empty folders.
import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";

/** Contents are base64; a link's is its target. Folders come before what is in them. */
export type PackedEntry = readonly [
  path: string,
  kind: "folder" | "file" | "executable" | "link",
  content: string,
];

export interface PackedSpec {
  readonly hash: string;
  /** `PackedEntry[]` as JSON, parsed only for the spec that is used. */
  readonly entries: string;
}

export function packFolder(directory: string, prefix = ""): PackedEntry[] {
  return readdirSync(join(directory, prefix))
    .filter((name) => name !== ".git")
    .sort()
    .flatMap((name): PackedEntry[] => {
      const path = prefix + name;
      const location = join(directory, path);
      const stats = lstatSync(location);
      if (stats.isDirectory()) return [[path, "folder", ""], ...packFolder(directory, `${path}/`)];
      if (stats.isSymbolicLink()) return [[path, "link", readlinkSync(location)]];
      if (!stats.isFile()) return [];
      const kind = stats.mode & 0o100 ? "executable" : "file";
      return [[path, kind, readFileSync(location, "base64")]];
    });
}

export function packSpecs(root: string): Record<string, PackedSpec> {
  const folders = readdirSync(root, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const names = folders.map(({ name }) => name).sort();
  return Object.fromEntries(
    names.map((name) => {
      const entries = JSON.stringify(packFolder(join(root, name)));
      return [name, { hash: Bun.SHA256.hash(entries, "hex").slice(0, 20), entries }];
    }),
  );
}
