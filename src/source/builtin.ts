import { mkdirSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { entryAt, isExecutable, succeeds } from "../base/files.ts";
import { cacheFolder } from "../base/xdg.ts";
import { executableScratchFolder, makeScratchIn } from "../process/scratch.ts";
import { embeddedSpecs } from "./embedded.ts";
import { isHiddenSpec } from "./folder-root.ts";
import { type PackedEntry, type PackedSpec, packFolder } from "./pack.ts";
import type { Root } from "./source.ts";

const entriesOf = (packed: PackedSpec): PackedEntry[] => JSON.parse(packed.entries);

function unpack(packed: PackedSpec, directory: string): string {
  mkdirSync(directory);
  for (const [path, kind, content] of entriesOf(packed)) {
    const location = join(directory, path);
    const mode = kind === "executable" ? 0o755 : 0o644;
    if (kind === "folder") mkdirSync(location);
    else if (kind === "link") symlinkSync(content, location);
    else writeFileSync(location, Buffer.from(content, "base64"), { mode });
  }
  return directory;
}

/** Cache cleaners delete single files, and users edit them. */
function isIntact(packed: PackedSpec, directory: string): boolean {
  try {
    return JSON.stringify(packFolder(directory)) === packed.entries;
  } catch {
    return false;
  }
}

function unpackToCache(name: string, packed: PackedSpec): string | undefined {
  const cache = cacheFolder();
  if (!cache) return undefined;
  const parent = join(cache, "builtin");
  const directory = join(parent, `${name}-${packed.hash}`);
  if (!isIntact(packed, directory)) {
    // The rename is atomic. If several runs race, all of them use the winner's copy.
    succeeds(() => {
      mkdirSync(parent, { recursive: true, mode: 0o700 });
      const scratch = makeScratchIn(parent);
      const fresh = unpack(packed, join(scratch, "fresh"));
      if (entryAt(directory) && !isIntact(packed, directory)) {
        renameSync(directory, join(scratch, "damaged"));
      }
      renameSync(fresh, directory);
    });
    if (!isIntact(packed, directory)) return undefined;
  }
  // Fails where the cache is on a `noexec` mount.
  const program = entriesOf(packed).find(([, kind]) => kind === "executable")?.[0];
  return program === undefined || isExecutable(join(directory, program)) ? directory : undefined;
}

export const builtinRoot: Root = {
  label: "the built-in specs",
  names: () => Object.keys(embeddedSpecs).filter((name) => !isHiddenSpec(name)),
  find: (written) => {
    const name = written.replace(/\/+$/, "");
    const packed = Object.hasOwn(embeddedSpecs, name) ? embeddedSpecs[name] : undefined;
    if (!packed) return undefined;
    const directory =
      unpackToCache(name, packed) ?? unpack(packed, join(executableScratchFolder("builtin"), name));
    return { name, label: `builtin:${name}`, directory, origin: { kind: "builtin", name } };
  },
};
