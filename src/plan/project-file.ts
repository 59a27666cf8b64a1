// A file in the project, read at most once.
import type { Stats } from "node:fs";
import { blobId, blobIdAt, LINK } from "../base/blobs.ts";
import { textAt } from "../base/text-files.ts";
import { toCrlf, toLf } from "../merge/line-ends.ts";
import type { TrackedFile } from "../record/tracked-files.ts";

type Version = Pick<TrackedFile, "id" | "lf" | "mode">;

/** Returns `text` with the line ends of `version`, if they are all that git or an editor changed. */
export function asGenerated(text: Buffer, { id, lf }: Version): Buffer | undefined {
  if (blobId(text) === id) return text;
  const [withLf, withCrlf] = [toLf(text), toCrlf(text)];
  if (blobId(withCrlf) === id) return withCrlf;
  // Mixed line ends cannot be restored, but the LF form is as good a base.
  return [id, lf].includes(blobId(withLf)) ? withLf : undefined;
}

export class ProjectFile {
  readonly kind = "file";
  private content: { readonly text: Buffer | undefined } | undefined;
  private knownId: string | undefined;

  /** `path` is spelled as on disk, and crosses no symlink. */
  constructor(
    readonly path: string,
    readonly location: string,
    readonly stats: Stats,
  ) {}

  /** Undefined unless it is a regular text file that is small enough to merge. */
  get text(): Buffer | undefined {
    this.content ??= { text: textAt(this.location, this.stats) };
    return this.content.text;
  }

  get id(): string | undefined {
    const text = this.content?.text;
    this.knownId ??= text ? blobId(text) : blobIdAt(this.location, this.stats);
    return this.knownId;
  }

  /** Whether it has exactly the content of `version`. The executable bit does not count. */
  equals({ id, mode }: Version): boolean {
    return id !== undefined && this.stats.isSymbolicLink() === (mode === LINK) && this.id === id;
  }

  /** Like `equals`, but converted line ends do not count either. */
  matches(version: Version): boolean {
    if (this.equals(version)) return true;
    if (version.id === undefined || version.mode === LINK || !this.text) return false;
    return asGenerated(this.text, version) !== undefined;
  }
}
