// File trees as tests state them: `{ "a/b.txt": "text", "run": executable("…"), "empty/": FOLDER }`.
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";

export const FOLDER = { folder: true };
export const REMOVED = { removed: true };
export const executable = (text) => ({ executable: text });
export const link = (target) => ({ link: target });
export const sh = (body) => executable(`#!/bin/sh\n${body}\n`);

export function writeTree(root, tree) {
  for (const [name, value] of Object.entries(tree)) {
    const path = join(root, name).replace(/\/$/, "");
    if (value !== FOLDER) rmSync(path, { recursive: true, force: true });
    if (value === REMOVED) continue;
    mkdirSync(value === FOLDER ? path : dirname(path), { recursive: true });
    if (value === FOLDER) continue;
    if (typeof value === "string" || value instanceof Uint8Array) writeFileSync(path, value);
    else if ("link" in value) symlinkSync(value.link, path);
    else {
      writeFileSync(path, value.executable);
      chmodSync(path, 0o755);
    }
  }
}

function contentOf(path) {
  const bytes = readFileSync(path);
  return Buffer.from(bytes.toString()).equals(bytes) ? bytes.toString() : bytes;
}

/** The tree at `root` in the form that `writeTree` takes; nothing if there is no such folder. */
export function readTree(root, prefix = "") {
  if (!existsSync(root)) return undefined;
  const names = readdirSync(join(root, prefix)).sort();
  if (names.length === 0 && prefix !== "") return { [prefix]: FOLDER };
  return Object.fromEntries(
    names.flatMap((name) => {
      const path = join(root, prefix, name);
      const stats = lstatSync(path);
      if (stats.isDirectory()) return Object.entries(readTree(root, `${prefix}${name}/`));
      if (stats.isSymbolicLink()) return [[prefix + name, link(readlinkSync(path))]];
      return [[prefix + name, stats.mode & 0o100 ? executable(contentOf(path)) : contentOf(path)]];
    }),
  );
}

export function below(prefix, tree) {
  return Object.fromEntries(Object.entries(tree).map(([name, value]) => [prefix + name, value]));
}
