// Hashes and searches each staged file while it is written or scanned, so that none is read twice.

import { readSync } from "node:fs";
import {
  blobId,
  CHUNK_BYTES,
  type FileMode,
  FOLDER,
  isBinary,
  LINK,
  startBlobId,
} from "../base/blobs.ts";
import { writeAll } from "../base/descriptors.ts";
import { fail, failOnErrors } from "../base/errors.ts";
import { formatNumber, quoted } from "../base/format.ts";
import { limits } from "../base/limits.ts";
import { maskedPath, type Secrecy } from "../base/secrets.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import { escapingLinks } from "./links.ts";
import { ContentSearch } from "./secret-search.ts";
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

const CARRIAGE_RETURN = 13;

/** The id of the text with LF line ends. Undefined if it has no CRLF. */
function lfIdOf(text: Uint8Array): string | undefined {
  if (!text.includes(CARRIAGE_RETURN)) return undefined;
  const converted = Buffer.from(text).toString("latin1").replaceAll("\r\n", "\n");
  return converted.length < text.length ? blobId(Buffer.from(converted, "latin1")) : undefined;
}

function searchFor(needles: readonly Buffer[]): ContentSearch | undefined {
  return needles.length > 0 ? new ContentSearch(needles) : undefined;
}

export class Inventory {
  readonly entries = new Map<string, Entry>();
  /** The files that contain one of `stagingPaths`. */
  readonly filesWithStagingPath: string[] = [];
  private readonly links = new Map<string, string>();
  private readonly chunk = Buffer.allocUnsafe(CHUNK_BYTES);

  /** A file that contains one of `secrets` is marked as secret. */
  constructor(
    readonly secrets: readonly Buffer[],
    private readonly bases: BlobSink | undefined,
    private readonly stagingPaths: readonly Buffer[] = [],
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
      if (count === 0) {
        fail(`${quoted(maskedPath(path, secrecy))} shrank while it was being read`, "Run again.");
      }
      const bytes = this.chunk.subarray(0, count);
      if (file.copyTo !== undefined) writeAll(file.copyTo, bytes);
      intake.update(bytes);
      left -= count;
      if (shouldYield()) await yieldToEventLoop();
    }
    intake.end();
  }

  refuseEscapingLinks(makerOf: (path: string) => string): void {
    failOnErrors(escapingLinks(this.links, makerOf, (path) => this.entries.get(path)?.secrecy));
  }

  private intake(path: string, mode: FileMode, size: number, known: Secrecy): Intake {
    const hasher = startBlobId(size);
    const secrets = searchFor(this.secrets);
    const stagingPaths = searchFor(this.stagingPaths);
    const parts: Uint8Array[] = [];
    let isText: boolean | undefined;
    return {
      update: (bytes) => {
        isText ??= mode !== LINK && size <= limits.textBytes && !isBinary(bytes);
        hasher.update(bytes);
        secrets?.update(bytes);
        stagingPaths?.update(bytes);
        if (isText) parts.push(bytes.length === size ? bytes : Buffer.from(bytes));
      },
      end: () => {
        const id = hasher.digest("hex");
        const text = parts.length > 1 ? Buffer.concat(parts) : parts[0];
        if (text) this.bases?.add(id, text);
        if (stagingPaths?.isFound) this.filesWithStagingPath.push(path);
        if (mode !== LINK) this.links.delete(path);
        const secrecy = known === "none" && secrets?.isFound ? "content" : known;
        const lfId = text && lfIdOf(text);
        this.add(path, lfId ? { mode, id, size, secrecy, lfId } : { mode, id, size, secrecy });
      },
    };
  }

  private add(path: string, entry: Entry): void {
    if (this.entries.size >= limits.stagedEntries) {
      const limit = formatNumber(limits.stagedEntries);
      fail(
        `the spec makes more files and folders than the limit of ${limit}`,
        'Ignore folders such as node_modules in "$files", and install dependencies in `finish`.',
      );
    }
    this.entries.set(path, entry);
  }
}
