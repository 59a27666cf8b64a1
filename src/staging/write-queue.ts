// Creating a small file costs the kernel as much as reading and hashing it costs us. In a large
// tree, Bun's other threads create the files while this one goes on.

import { promises } from "node:fs";
import { KIB } from "../base/limits.ts";

/** Below this many files, starting the threads costs more than it saves. */
const DIRECT_FILES = 200;
const MAX_FILE_BYTES = 64 * KIB;
const BATCH_FILES = 128;

interface FailedWrite<T> {
  readonly item: T;
  readonly error: unknown;
}

type Write<T> = Promise<FailedWrite<T> | undefined>;

export class WriteQueue<T> {
  private readonly writes: Write<T>[] = [];

  constructor(private readonly onFailure: (failed: FailedWrite<T>) => never) {}

  /** Whether a file of `size` bytes should be queued, in a tree that has `count` entries so far. */
  static suits(size: number, count: number): boolean {
    return count >= DIRECT_FILES && size <= MAX_FILE_BYTES;
  }

  /** `location` must not exist. This waits if too many writes are unfinished. */
  async add(item: T, location: string, bytes: Uint8Array, mode: number): Promise<void> {
    const write = promises.writeFile(location, bytes, { flag: "wx", mode });
    this.writes.push(
      write.then(
        () => undefined,
        (error: unknown) => ({ item, error }),
      ),
    );
    if (this.writes.length >= 2 * BATCH_FILES) await this.finish(BATCH_FILES);
  }

  /** Waits for the oldest `count` writes, and reports the first of them that failed. */
  async finish(count = this.writes.length): Promise<void> {
    const failed = (await Promise.all(this.writes.splice(0, count))).find(Boolean);
    if (failed) this.onFailure(failed);
  }

  /** After an error, no write may still be running when the folder is removed or kept. */
  async abandon(): Promise<void> {
    await Promise.all(this.writes.splice(0));
  }
}
