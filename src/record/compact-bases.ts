// Keeps the packs few, and their total size bounded.
//
// No lock is needed. A compaction saves its new pack before it deletes the ones that it read, so two
// at once leave duplicates at worst, and the next one removes those.

import { rmSync } from "node:fs";
import { blobId } from "../base/blobs.ts";
import { MIB } from "../base/limits.ts";
import { idsInUse } from "./known-projects.ts";
import { type Pack, PackWriter } from "./pack.ts";
import { kindOf, newPackPath, type PackKind } from "./pack-folder.ts";

const MAX_PACKS = 16;
/** Pruning waits for this much new content, or for half as much as it kept last time if that is more. */
const GROWTH_BYTES = 16 * MIB;
/** For bases that no known project uses: other branches, undone updates and moved projects need them. */
const UNUSED_BYTES = 32 * MIB;
const IN_USE_BYTES = 512 * MIB;

const totalBytes = (packs: readonly Pack[]): number =>
  packs.reduce((sum, { bytes }) => sum + bytes, 0);

/** By id, newest first. */
function sizesIn(packs: readonly Pack[]): Map<string, number> {
  const sizes = new Map<string, number>();
  for (const pack of packs) for (const { id, size } of pack.blobs()) sizes.set(id, size);
  return sizes;
}

/** Replaces `packs` with one pack that holds each wanted blob once. Damaged blobs are dropped. */
function rewrite(
  folder: string,
  kind: PackKind,
  packs: readonly Pack[],
  wanted?: ReadonlySet<string>,
): void {
  const writer = new PackWriter(folder);
  const written = new Set<string>();
  for (const pack of packs) {
    for (const { id } of pack.blobs()) {
      if (written.has(id) || (wanted && !wanted.has(id))) continue;
      const bytes = pack.read(id);
      if (!bytes || blobId(bytes) !== id) continue;
      writer.add(id, bytes);
      written.add(id);
    }
  }
  writer.saveAs(newPackPath(folder, kind));
  for (const { path } of packs) rmSync(path, { force: true });
}

function idsToKeep(packs: readonly Pack[], current: ReadonlySet<string>): Set<string> {
  const sizes = sizesIn(packs);
  const kept = new Set<string>();
  const keep = (ids: Iterable<string>, maxBytes: number): void => {
    let total = 0;
    for (const id of ids) {
      const size = sizes.get(id);
      if (size === undefined || kept.has(id) || total + size > maxBytes) continue;
      total += size;
      kept.add(id);
    }
  };
  keep(current, Number.POSITIVE_INFINITY);
  keep(idsInUse(), IN_USE_BYTES);
  keep(sizes.keys(), UNUSED_BYTES);
  return kept;
}

/** `packs` are newest first. `current` has the ids of this run, which no record mentions yet. */
export function compactIfDue(
  folder: string,
  packs: readonly Pack[],
  current: ReadonlySet<string>,
): void {
  const ofKind = (kind: PackKind): Pack[] => packs.filter(({ path }) => kindOf(path) === kind);
  const [added, kept, legacy] = [ofKind("new"), ofKind("kept"), ofKind("legacy")];
  if (legacy.length > MAX_PACKS) rewrite(folder, "legacy", legacy);
  if (totalBytes(added) > Math.max(GROWTH_BYTES, totalBytes(kept) / 2)) {
    const all = [...added, ...kept];
    rewrite(folder, "kept", all, idsToKeep(all, current));
  } else if (added.length >= MAX_PACKS) rewrite(folder, "new", added);
}
