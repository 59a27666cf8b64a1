// Generated text, kept by blob id as the base of later merges. Each generation is one pack file,
// because a file for each blob would double the cost of generating. docs/updating.md has the format.

import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
} from "node:fs";
import { join } from "node:path";
import { blobId, CHUNK_BYTES } from "../base/blobs.ts";
import { writeAll } from "../base/descriptors.ts";
import { warn } from "../base/diagnostics.ts";
import { succeeds } from "../base/files.ts";
import { limits } from "../base/limits.ts";
import { stateFolder } from "../base/xdg.ts";
import { tryGit } from "../process/git.ts";
import { makeScratchIn } from "../process/scratch.ts";
import type { BlobSink } from "../staging/tree.ts";

const PACK_SUFFIX = ".pack";
/** "bootstrap-bases 1 ", the index's length in ten digits, and a line end. */
const TRAILER = /^bootstrap-bases 1 (\d{10})\n$/;
const TRAILER_BYTES = 29;

function basesFolder(): string | undefined {
  const state = stateFolder();
  return state && join(state, "bases");
}

/** Trouble with the store never stops a run: git's history can give the bases too. */
export class BaseWriter implements BlobSink {
  private readonly buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  private buffered = 0;
  private readonly index: string[] = [];
  private file: { readonly path: string; readonly descriptor: number } | undefined;
  private hasFailed = false;

  private write(bytes: Uint8Array): void {
    if (this.buffered + bytes.length > this.buffer.length) this.flush();
    if (bytes.length > this.buffer.length) this.append(bytes);
    else {
      this.buffer.set(bytes, this.buffered);
      this.buffered += bytes.length;
    }
  }

  add(id: string, bytes: Uint8Array): void {
    this.write(bytes);
    this.index.push(`${id} ${bytes.length}\n`);
  }

  save(): void {
    const folder = basesFolder();
    if (this.index.length === 0 || !folder) return;
    const index = this.index.join("");
    this.write(
      Buffer.from(`${index}bootstrap-bases 1 ${String(index.length).padStart(10, "0")}\n`),
    );
    this.flush();
    const { file } = this;
    const name = join(folder, Bun.SHA1.hash(index, "hex") + PACK_SUFFIX);
    if (file && !this.hasFailed && succeeds(() => renameSync(file.path, name))) return;
    warn(
      `no merge bases could be kept in ${folder}`,
      "Commit the files before you edit them, and updates will find the bases in git.",
    );
  }

  private flush(): void {
    this.append(this.buffer.subarray(0, this.buffered));
    this.buffered = 0;
  }

  private append(bytes: Uint8Array): void {
    const folder = basesFolder();
    if (this.hasFailed || !folder) return;
    this.hasFailed = !succeeds(() => {
      if (!this.file) {
        mkdirSync(folder, { recursive: true, mode: 0o700 });
        const path = join(makeScratchIn(folder), "pack");
        this.file = { path, descriptor: openSync(path, "wx", 0o600) };
      }
      writeAll(this.file.descriptor, bytes);
    });
  }
}

interface Stored {
  readonly pack: string;
  readonly offset: number;
  readonly size: number;
}

/** A negative `position` counts from the end. */
function readPart(path: string, position: number, size: number): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const bytes = Buffer.alloc(size);
    const start = position < 0 ? fstatSync(descriptor).size + position : position;
    return bytes.subarray(0, readSync(descriptor, bytes, 0, size, start));
  } finally {
    closeSync(descriptor);
  }
}

/** Reads merge bases from the user's store. */
export class BaseReader {
  private readonly stored = new Map<string, Stored>();
  private unreadPacks: string[] | undefined;

  /** Returns the content only if it has the blob id `id`. */
  find(id: string): Buffer | undefined {
    const matching = (bytes: Buffer | undefined): Buffer | undefined =>
      bytes && blobId(bytes) === id ? bytes : undefined;
    return matching(Buffer.alloc(0)) ?? matching(this.findInStore(id));
  }

  private findInStore(id: string): Buffer | undefined {
    const folder = basesFolder();
    if (!folder) return undefined;
    try {
      this.unreadPacks ??= readdirSync(folder).filter((name) => name.endsWith(PACK_SUFFIX));
      while (!this.stored.has(id) && this.unreadPacks.length > 0) {
        const pack = join(folder, this.unreadPacks.pop() ?? "");
        succeeds(() => this.readIndex(pack));
      }
      const stored = this.stored.get(id);
      return stored && readPart(stored.pack, stored.offset, stored.size);
    } catch {
      return undefined;
    }
  }

  private readIndex(pack: string): void {
    const length = Number(
      TRAILER.exec(readPart(pack, -TRAILER_BYTES, TRAILER_BYTES).toString())?.[1],
    );
    if (!(length <= limits.textBytes)) return;
    const index = readPart(pack, -TRAILER_BYTES - length, length).toString();
    let offset = 0;
    for (const [, id = "", digits] of index.matchAll(/^(\w{40}) (\d{1,8})$/gm)) {
      this.stored.set(id, { pack, offset, size: Number(digits) });
      offset += Number(digits);
    }
  }
}

/** Finds a base in the store, or else in the project's own history. */
export class BaseFinder {
  private readonly store = new BaseReader();

  constructor(private readonly project: string) {}

  find(id: string): Buffer | undefined {
    const call = { directory: this.project, variables: { GIT_TERMINAL_PROMPT: "0" } };
    const bytes = this.store.find(id) ?? tryGit(["cat-file", "blob", id], call);
    return bytes && blobId(bytes) === id ? bytes : undefined;
  }
}
