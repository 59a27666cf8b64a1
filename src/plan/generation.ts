// What a spec generated, as the planners see it.
import { blobId, type FileMode, FOLDER } from "../base/blobs.ts";
import { textAt } from "../base/text-files.ts";
import { MARKER } from "../merge/placeholder.ts";
import { maskRandomLines } from "../merge/random-lines.ts";
import type { TrackedFile } from "../record/tracked-files.ts";
import { type Entry, hasPolicy, type Tree } from "../staging/tree.ts";

/** The masked form of a random file that is not text. It never changes, so the file is kept. */
export const RANDOM_BINARY = Buffer.from(`${MARKER}\n\0`);

export interface Generation {
  readonly tree: Tree;
  /**
   * By path: the `random` files that differed in a second generation, with those lines masked.
   * Undefined if there was no second generation.
   */
  readonly masked: ReadonlyMap<string, Buffer> | undefined;
}

export interface GeneratedFile {
  readonly path: string;
  /** Its place in the staging directory. */
  readonly location: string;
  readonly entry: Entry;
  readonly masked: Buffer | undefined;
  /** Its entry in the record, if the spec creates it. */
  readonly tracked: TrackedFile & { readonly id: string };
}

export function hasRandomFiles({ entries }: Tree): boolean {
  return entries.values().some((entry) => hasPolicy(entry, "random"));
}

export function compareGenerations(tree: Tree, second: Tree): Generation {
  const masked = new Map<string, Buffer>();
  for (const [path, entry] of tree.entries) {
    const other = second.entries.get(path);
    if (!hasPolicy(entry, "random") || !other || other.id === entry.id) continue;
    const [first, again] = [tree, second].map(({ directory }) => textAt(`${directory}/${path}`));
    masked.set(path, first && again ? maskRandomLines(first, again) : RANDOM_BINARY);
  }
  return { tree, masked };
}

const RECORDED_POLICIES = ["edit", "once", "merge"] as const;

/** Returns undefined for a folder, and for a path that was not generated. */
export function generatedFile(generation: Generation, path: string): GeneratedFile | undefined {
  const entry = generation.tree.entries.get(path);
  if (!entry || entry.mode === FOLDER) return undefined;
  const masked = generation.masked?.get(path);
  const tracked = {
    id: entry.id,
    mode: entry.mode as FileMode,
    lf: entry.lfId,
    stable: masked && blobId(masked),
    policy: entry.policies && RECORDED_POLICIES.find((policy) => hasPolicy(entry, policy)),
    random: hasPolicy(entry, "random"),
    secrecy: entry.secrecy,
  };
  return { path, location: `${generation.tree.directory}/${path}`, entry, masked, tracked };
}

export function generatedFiles(generation: Generation): GeneratedFile[] {
  return [...generation.tree.entries.keys()].flatMap(
    (path) => generatedFile(generation, path) ?? [],
  );
}

/** The id that stays the same while the spec generates the same content. */
export function contentId(file: TrackedFile): string | undefined {
  return file.stable ?? file.id;
}
