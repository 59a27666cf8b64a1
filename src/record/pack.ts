// A pack is one file that holds many blobs. docs/reference/store.md describes both versions.

import { closeSync, fstatSync, mkdirSync, openSync, readSync, renameSync } from "node:fs";
import { join } from "node:path";
import { FileWriter } from "../base/file-writer.ts";
import { makeScratchIn } from "../process/scratch.ts";

/** The format's version and the length of the index. */
const TRAILER = /^bootstrap-bases ([12]) (\d{10})\n$/;
const TRAILER_BYTES = 29;
/** An index entry is an id, an offset and a size. Entries are sorted, so a lookup parses nothing. */
const [ID_BYTES, OFFSET_BYTES, SIZE_BYTES] = [20, 6, 4];
const ENTRY_BYTES = ID_BYTES + OFFSET_BYTES + SIZE_BYTES;

export interface PackedBlob {
  readonly id: string;
  readonly offset: number;
  readonly size: number;
}

function encodeIndex(blobs: PackedBlob[]): Buffer {
  const index = Buffer.alloc(blobs.length * ENTRY_BYTES);
  blobs.sort((one, other) => (one.id < other.id ? -1 : 1));
  for (const [position, { id, offset, size }] of blobs.entries()) {
    const start = position * ENTRY_BYTES;
    index.write(id, start, ID_BYTES, "hex");
    index.writeUIntBE(offset, start + ID_BYTES, OFFSET_BYTES);
    index.writeUInt32BE(size, start + ID_BYTES + OFFSET_BYTES);
  }
  return index;
}

function convertVersion1Index(lines: Buffer): Buffer {
  const blobs: PackedBlob[] = [];
  let offset = 0;
  for (const [, id = "", digits] of lines.toString().matchAll(/^(\w{40}) (\d{1,8})$/gm)) {
    blobs.push({ id, offset, size: Number(digits) });
    offset += Number(digits);
  }
  return encodeIndex(blobs);
}

/** An open pack stays readable when another run compacts the store and deletes it. */
export class Pack {
  readonly bytes: number;
  private readonly descriptor: number;
  private readonly index: Buffer;

  /** Throws a SyntaxError if the file is not a pack of a known version. */
  constructor(readonly path: string) {
    this.descriptor = openSync(path, "r");
    this.bytes = fstatSync(this.descriptor).size;
    const end = Math.max(0, this.bytes - TRAILER_BYTES);
    const [, version, digits] = TRAILER.exec(this.readAt(end, TRAILER_BYTES).toString()) ?? [];
    const length = Number(digits);
    if (!(length <= end) || (version === "2" && length % ENTRY_BYTES !== 0)) {
      closeSync(this.descriptor);
      throw new SyntaxError("not a pack");
    }
    const index = this.readAt(end - length, length);
    this.index = version === "1" ? convertVersion1Index(index) : index;
  }

  /** The caller checks the content: a pack may be damaged. */
  read(id: string): Buffer | undefined {
    const prefix = Number.parseInt(id.slice(0, 8), 16);
    const count = this.index.length / ENTRY_BYTES;
    const prefixAt = (position: number): number => this.index.readUInt32BE(position * ENTRY_BYTES);
    let [low, high] = [0, count];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (prefixAt(middle) < prefix) low = middle + 1;
      else high = middle;
    }
    for (; low < count && prefixAt(low) === prefix; low++) {
      const blob = this.blobAt(low);
      if (blob.id === id) return this.readAt(blob.offset, blob.size);
    }
    return undefined;
  }

  /** In the order in which they were written. */
  blobs(): PackedBlob[] {
    const blobs = Array.from({ length: this.index.length / ENTRY_BYTES }, (_, position) =>
      this.blobAt(position),
    );
    return blobs.sort((one, other) => one.offset - other.offset);
  }

  private blobAt(position: number): PackedBlob {
    const start = position * ENTRY_BYTES;
    return {
      id: this.index.toString("hex", start, start + ID_BYTES),
      offset: this.index.readUIntBE(start + ID_BYTES, OFFSET_BYTES),
      size: this.index.readUInt32BE(start + ID_BYTES + OFFSET_BYTES),
    };
  }

  private readAt(offset: number, size: number): Buffer {
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(size, this.bytes - offset)));
    return bytes.subarray(0, readSync(this.descriptor, bytes, 0, bytes.length, offset));
  }
}

/** Writes a pack in a scratch folder, so that no reader sees it before it is complete. */
export class PackWriter {
  private readonly blobs: PackedBlob[] = [];
  private file: FileWriter | undefined;

  constructor(private readonly folder: string) {}

  get isEmpty(): boolean {
    return this.file === undefined;
  }

  add(id: string, bytes: Uint8Array): void {
    if (!this.file) {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      this.file = new FileWriter(join(makeScratchIn(this.folder), "pack"));
    }
    this.blobs.push({ id, offset: this.file.size, size: bytes.length });
    this.file.write(bytes);
  }

  /** Does nothing if no blob was added. */
  saveAs(path: string): void {
    if (!this.file) return;
    const index = encodeIndex(this.blobs);
    this.file.write(index);
    this.file.write(Buffer.from(`bootstrap-bases 2 ${String(index.length).padStart(10, "0")}\n`));
    this.file.close();
    renameSync(this.file.path, path);
  }
}
