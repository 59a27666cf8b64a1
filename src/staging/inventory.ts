// Takes note of each staged file while its bytes pass by, so that none is read twice.

import { readSync } from "node:fs";
import { CHUNK_BYTES, type FileMode, FOLDER, isBinary, LINK, startBlobId } from "../base/blobs.ts";
import { writeAll } from "../base/descriptors.ts";
import { fail, failOnErrors } from "../base/errors.ts";
import { formatNumber, quoted } from "../base/format.ts";
import { limits } from "../base/limits.ts";
import type { Secrecy } from "../base/secrets.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import { escapingLinks } from "./links.ts";
import { SecretSearch } from "./secret-search.ts";
import type { BlobSink, Entry } from "./tree.ts";

export interface OpenFile {
  readonly descriptor: number;
  readonly size: number;
  readonly mode: FileMode;
  /** A descriptor that gets every byte that is read. */
  readonly copyTo?: number;
}

interface Intake {
  update(bytes: Uint8Array): void;
  end(): void;
}

export class Inventory {
  readonly entries = new Map<string, Entry>();
  private readonly links = new Map<string, string>();
  private readonly chunk = Buffer.allocUnsafe(CHUNK_BYTES);

  constructor(
    private readonly secrets: readonly Buffer[],
    private readonly bases: BlobSink | undefined,
  ) {}

  addFolder(path: string, secrecy: Secrecy): void {
    this.add(path, { mode: FOLDER, id: "", size: 0, secrecy });
  }

  addLink(path: string, target: string, secrecy: Secrecy): void {
    this.links.set(path, target);
    this.addBytes(path, LINK, Buffer.from(target), secrecy);
  }

  addBytes(path: string, mode: FileMode, bytes: Uint8Array, secrecy: Secrecy): void {
    const intake = this.intake(path, mode, bytes.length, secrecy);
    intake.update(bytes);
    intake.end();
  }

  async addFile(path: string, file: OpenFile, secrecy: Secrecy): Promise<void> {
    const intake = this.intake(path, file.mode, file.size, secrecy);
    for (let left = file.size; left > 0; ) {
      const count = readSync(file.descriptor, this.chunk, 0, Math.min(left, CHUNK_BYTES), null);
      if (count === 0) fail(`${quoted(path)} shrank while it was being read`, "Run again.");
      const bytes = this.chunk.subarray(0, count);
      if (file.copyTo !== undefined) writeAll(file.copyTo, bytes);
      intake.update(bytes);
      left -= count;
      if (shouldYield()) await yieldToEventLoop();
    }
    intake.end();
  }

  refuseEscapingLinks(makerOf: (path: string) => string): void {
    failOnErrors(escapingLinks(this.links, makerOf));
  }

  private intake(path: string, mode: FileMode, size: number, known: Secrecy): Intake {
    const hasher = startBlobId(size);
    const search = this.secrets.length > 0 ? new SecretSearch(this.secrets) : undefined;
    const parts: Uint8Array[] = [];
    let isBase: boolean | undefined;
    return {
      update: (bytes) => {
        isBase ??= mode !== LINK && size <= limits.textBytes && !isBinary(bytes);
        hasher.update(bytes);
        search?.update(bytes);
        if (isBase && this.bases) parts.push(bytes.length === size ? bytes : Buffer.from(bytes));
      },
      end: () => {
        const id = hasher.digest("hex");
        if (isBase)
          this.bases?.add(id, parts.length === 1 && parts[0] ? parts[0] : Buffer.concat(parts));
        const secrecy = known === "none" && search?.isFound ? "content" : known;
        this.add(path, { mode, id, size, secrecy });
      },
    };
  }

  private add(path: string, entry: Entry): void {
    if (this.entries.size >= limits.stagedEntries) {
      const limit = formatNumber(limits.stagedEntries);
      fail(
        `the spec makes more files and folders than the limit of ${limit}`,
        "Leave installing dependencies to a `finish` script.",
      );
    }
    this.entries.set(path, entry);
  }
}
