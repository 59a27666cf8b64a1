// Reads `.bootstrap.json`. A record is data from whoever committed it.
import { join } from "node:path";
import { fail } from "../errors/failure.ts";
import { attempting } from "../errors/system.ts";
import { decodeText } from "../json/decode.ts";
import { formatBytes, limits } from "../limits.ts";
import { displayPath, entryAt, readAtMost } from "../system/files.ts";
import { quoted } from "../words.ts";
import { forbiddenBecause, RECORD_NAME } from "./paths.ts";
import type { AppliedSpec, RecordedFile } from "./record-schema.ts";
import { validators } from "./record-validators.ts";

export const VERSION = 1;

/** What is wrong with a list of files, if anything. */
export function filesFlaw(files: Readonly<Record<string, RecordedFile>>): string | undefined {
  for (const [path, file] of Object.entries(files)) {
    const reason = forbiddenBecause(path);
    if (reason) return `the path ${quoted(path)} ${reason}`;
    const isSound = file.id === undefined ? file.private : /^[\da-f]{40}$/.test(file.id);
    if (!isSound) return `${quoted(path)} has no valid id`;
  }
  return undefined;
}

function specFlaw(value: unknown): string | undefined {
  if (!validators.appliedSpec?.(value))
    return 'an entry of "specs" lacks a part or has a wrong one';
  const { files, emptyFolders = [], privateKey } = value as AppliedSpec;
  const folder = emptyFolders.find(forbiddenBecause);
  if (folder !== undefined) return `the path ${quoted(folder)} ${forbiddenBecause(folder)}`;
  if (privateKey !== undefined && !/^[\da-f]{32}$/.test(privateKey))
    return '"privateKey" is not valid';
  return filesFlaw(files);
}

/** The specs that were applied in `destination`; none if it has no record. */
export function readRecord(destination: string): AppliedSpec[] {
  const location = join(destination, RECORD_NAME);
  const label = displayPath(location);
  const damaged = (flaw: string): never =>
    fail(
      `the record ${label} is damaged: ${flaw}`,
      "Restore it from version control, or delete it to start afresh.",
    );
  const stats = attempting(`read ${label}`, () => entryAt(location));
  if (!stats) return [];
  if (!stats.isFile()) damaged("it is not a regular file");
  const bytes = attempting(`read ${label}`, () => readAtMost(location, limits.recordBytes));
  const text = bytes
    ? decodeText(bytes)
    : damaged(`it is larger than ${formatBytes(limits.recordBytes)}`);
  let record: { version?: unknown; specs?: unknown } | null;
  try {
    record = JSON.parse(text);
  } catch {
    return damaged(/^<{7} /m.test(text) ? "it has unresolved merge conflicts" : "it is not JSON");
  }
  if (typeof record?.version === "number" && record.version > VERSION) {
    const message = `the record ${label} has version ${record.version}, from a newer bootstrap`;
    fail(message, `This one reads version ${VERSION}. Upgrade bootstrap.`);
  }
  if (record?.version !== VERSION) return damaged(`it has no "version": ${VERSION}`);
  if (!Array.isArray(record.specs)) return damaged('it has no list of "specs"');
  const flaw = record.specs.map(specFlaw).find(Boolean);
  return flaw ? damaged(flaw) : record.specs;
}

/** Tells one applied spec from another. A built-in and a root's spec of one name are the same. */
export function identityOf({ source }: Pick<AppliedSpec, "source">): string {
  if (source.kind === "git")
    return `git ${source.url.replace(/(\.git)?\/*$/, "")} ${source.subdir}`;
  return source.kind === "path" ? `path ${source.path}` : `name ${source.name}`;
}
