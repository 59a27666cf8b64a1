// Reads `.bootstrap.json`. Anyone may have committed it, so everything in it is checked.
import { join } from "node:path";
import { decodeStrictly } from "../base/encoding.ts";
import { fail } from "../base/errors.ts";
import { displayPath, entryAt, readAtMost } from "../base/files.ts";
import { quoted } from "../base/format.ts";
import { formatBytes, limits } from "../base/limits.ts";
import { forbiddenPathReason, RECORD_NAME } from "../base/project-paths.ts";
import { attempting } from "../base/system-errors.ts";
import type { AppliedSpec, RecordedFile } from "./schema.ts";
import { validators } from "./validators.ts";

export const VERSION = 2;

/** What is wrong with a list of files, if anything. */
export function invalidFilesReason(
  files: Readonly<Record<string, RecordedFile>>,
): string | undefined {
  for (const [path, file] of Object.entries(files)) {
    const reason = forbiddenPathReason(path);
    if (reason) return `the path ${quoted(path)} ${reason}`;
    const ids = [file.id, file.lf, file.stable].filter((id) => id !== undefined);
    const needsId = !file.private && file.policy !== "edit";
    const isValid = ids.every((id) => /^[\da-f]{40}$/.test(id)) && !(needsId && !file.id);
    if (!isValid) return `${quoted(path)} has no valid id`;
  }
  return undefined;
}

function invalidSpecReason(value: unknown): string | undefined {
  if (!validators.appliedSpec?.(value))
    return 'an entry of "specs" has a missing or invalid member';
  const { files, emptyFolders = [], privateKey } = value as AppliedSpec;
  const folder = emptyFolders.find(forbiddenPathReason);
  if (folder !== undefined) return `the path ${quoted(folder)} ${forbiddenPathReason(folder)}`;
  if (privateKey !== undefined && !/^[\da-f]{32}$/.test(privateKey))
    return '"privateKey" is not valid';
  return invalidFilesReason(files);
}

/** The specs that were applied in `destination`; none if it has no record. */
export function readRecord(destination: string): AppliedSpec[] {
  const location = join(destination, RECORD_NAME);
  const label = displayPath(location);
  const damaged = (flaw: string): never =>
    fail(
      `the record ${label} is damaged: ${flaw}`,
      "Restore it from version control, or delete it to start over.",
    );
  const stats = attempting(`read ${label}`, () => entryAt(location));
  if (!stats) return [];
  if (!stats.isFile()) damaged("it is not a regular file");
  const bytes = attempting(`read ${label}`, () => readAtMost(location, limits.recordBytes));
  const text = bytes
    ? (decodeStrictly(bytes) ?? damaged("it is not valid UTF-8"))
    : damaged(`it is larger than ${formatBytes(limits.recordBytes)}`);
  let record: { version?: unknown; specs?: unknown } | null;
  try {
    record = JSON.parse(text);
  } catch {
    return damaged(/^<{7} /m.test(text) ? "it has unresolved merge conflicts" : "it is not JSON");
  }
  if (typeof record?.version === "number" && record.version > VERSION) {
    const message = `the record ${label} has version ${record.version}, from a newer bootstrap`;
    fail(message, `This one reads up to version ${VERSION}. Upgrade bootstrap.`);
  }
  if (record?.version !== 1 && record?.version !== VERSION) {
    return damaged(`it has no "version": 1 or ${VERSION}`);
  }
  if (!Array.isArray(record.specs)) return damaged('it has no list of "specs"');
  const flaw = record.specs.map(invalidSpecReason).find(Boolean);
  return flaw ? damaged(flaw) : record.specs;
}
