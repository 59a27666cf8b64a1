// Generated text, kept by blob id as the base of later merges. A run adds one pack with the blobs
// that the store lacks, because a file for each blob would double the cost of generating.

import { blobId, EMPTY_ID } from "../base/blobs.ts";
import { warn } from "../base/diagnostics.ts";
import { entryAt, succeeds } from "../base/files.ts";
import type { BlobSink } from "../staging/tree.ts";
import { compactIfDue } from "./compact-bases.ts";
import { type Pack, PackWriter } from "./pack.ts";
import { basesFolder, newPackPath, openPacks } from "./pack-folder.ts";

/** Trouble with the store never stops a run: git's history can give the bases too. */
export class BaseWriter implements BlobSink {
  private readonly folder = basesFolder();
  private readonly writer = this.folder && new PackWriter(this.folder);
  private readonly packs = this.folder ? openPacks(this.folder) : [];
  private readonly ids = new Set<string>();
  /** The ids that were not written, by the pack that has them. */
  private readonly reused = new Map<Pack, string[]>(this.packs.map((pack) => [pack, []]));
  private hasFailed = false;

  add(id: string, bytes: Uint8Array): void {
    const { writer } = this;
    if (!writer || this.hasFailed || this.ids.has(id)) return;
    this.ids.add(id);
    this.hasFailed = !succeeds(() => {
      // Comparing the content means that a damaged copy is replaced.
      const pack = this.packs.find((pack) => pack.read(id)?.equals(bytes));
      if (pack) this.reused.get(pack)?.push(id);
      else writer.add(id, bytes);
    });
  }

  save(): void {
    const { folder, writer } = this;
    if (!folder || !writer) return;
    const save = (): void => {
      this.copyFromDeletedPacks(writer);
      writer.saveAs(newPackPath(folder, "new"));
    };
    if (this.hasFailed || !succeeds(save)) {
      warn(
        `no merge bases could be saved in ${folder}`,
        "Commit the files before you edit them, and updates will find the bases in git.",
      );
    } else if (!writer.isEmpty) {
      // The new pack is left out, so that a large generation is not written twice.
      const remaining = (): Pack[] => this.packs.filter(({ path }) => entryAt(path));
      succeeds(() => compactIfDue(folder, remaining(), this.ids));
    }
  }

  /** Another run may have pruned the store while this one was generating. */
  private copyFromDeletedPacks(writer: PackWriter): void {
    for (const [pack, ids] of this.reused) {
      if (entryAt(pack.path)) continue;
      for (const id of ids) {
        const bytes = pack.read(id);
        if (bytes) writer.add(id, bytes);
      }
    }
  }
}

/** Reads merge bases from the user's store. */
export class BaseReader {
  private packs: Pack[] | undefined;

  /** Returns the content only if it has the blob id `id`. */
  find(id: string): Buffer | undefined {
    if (id === EMPTY_ID) return Buffer.alloc(0);
    const folder = basesFolder();
    this.packs ??= folder ? openPacks(folder) : [];
    for (const pack of this.packs) {
      try {
        const bytes = pack.read(id);
        if (bytes && blobId(bytes) === id) return bytes;
      } catch {
        // Another pack may have it too.
      }
    }
    return undefined;
  }
}
