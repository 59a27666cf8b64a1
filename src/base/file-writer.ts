import { closeSync, openSync } from "node:fs";
import { CHUNK_BYTES } from "./blobs.ts";
import { writeAll } from "./descriptors.ts";

/** Writes a new private file, collecting small writes into few system calls. */
export class FileWriter {
  /** The number of bytes written so far. */
  size = 0;
  private readonly descriptor: number;
  private readonly buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  private buffered = 0;

  constructor(readonly path: string) {
    this.descriptor = openSync(path, "wx", 0o600);
  }

  write(bytes: Uint8Array): void {
    if (this.buffered + bytes.length > this.buffer.length) this.flush();
    if (bytes.length > this.buffer.length) writeAll(this.descriptor, bytes);
    else {
      this.buffer.set(bytes, this.buffered);
      this.buffered += bytes.length;
    }
    this.size += bytes.length;
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }

  private flush(): void {
    writeAll(this.descriptor, this.buffer.subarray(0, this.buffered));
    this.buffered = 0;
  }
}
