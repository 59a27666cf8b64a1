import { BaseReader } from "../record/base-store.ts";
import { findCarriedBase } from "../record/carried-bases.ts";
import { committedVersions, readBlobs } from "../record/git-history.ts";
import type { AppliedSpec } from "../record/schema.ts";
import type { TrackedFile } from "../record/tracked-files.ts";
import { contentId } from "./generation.ts";
import { asGenerated } from "./project-file.ts";

export interface BaseRequest {
  readonly path: string;
  readonly file: TrackedFile;
}

export class BaseFinder {
  private readonly store = new BaseReader();
  private readonly found = new Map<string, Buffer>();

  constructor(
    private readonly project: string,
    private readonly record: readonly AppliedSpec[],
  ) {}

  /**
   * Looks in the record, the store and what was added, but starts no git. A `random` file's base
   * may have its random lines masked or not.
   */
  find(file: TrackedFile): Buffer | undefined {
    return this.findById(file.stable) ?? this.findById(file.id);
  }

  findById(id: string | undefined): Buffer | undefined {
    if (id === undefined) return undefined;
    const bytes = this.found.get(id) ?? findCarriedBase(this.record, id) ?? this.store.find(id);
    if (bytes) this.found.set(id, bytes);
    return bytes;
  }

  /** For a base that was rebuilt. The caller has checked it. */
  add(file: TrackedFile, bytes: Buffer): void {
    const id = contentId(file);
    if (id !== undefined) this.found.set(id, bytes);
  }

  missing<T extends BaseRequest>(requests: readonly T[]): T[] {
    return requests.filter(({ file }) => !this.find(file));
  }

  /** Looks up the ids in the repository that holds `directory`. */
  searchRepository(directory: string, requests: readonly BaseRequest[]): void {
    const idsOf = ({ file }: BaseRequest): string[] =>
      [file.id, file.lf].filter((id) => id !== undefined);
    this.takeMatching(directory, requests, idsOf);
  }

  /** A SHA-256 repository has other ids, and so has a file whose line ends git converted. */
  searchHistory(requests: readonly BaseRequest[]): void {
    this.searchRepository(this.project, requests);
    const rest = this.missing(requests).filter(({ file }) => file.id !== undefined);
    if (rest.length === 0) return;
    const versions = committedVersions(this.project, new Set(rest.map(({ path }) => path)));
    this.takeMatching(this.project, rest, ({ path }) => [...(versions.get(path) ?? [])]);
  }

  private takeMatching(
    directory: string,
    requests: readonly BaseRequest[],
    candidatesOf: (request: BaseRequest) => string[],
  ): void {
    const missing = this.missing(requests);
    const ids = missing.flatMap(candidatesOf);
    if (ids.length === 0) return;
    const blobs = readBlobs(directory, ids);
    for (const request of missing) {
      const { file } = request;
      for (const candidate of candidatesOf(request)) {
        const blob = blobs.get(candidate);
        const base = blob && asGenerated(blob, file);
        if (base && file.id) this.found.set(file.id, base);
        if (base) break;
      }
    }
  }
}
