// The ids of files that hold a secret. A short secret can be guessed from a hash, so the record
// has only a random key, under which the ids are kept in the user's own store.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { entryAt, ignoringErrors } from "../base/files.ts";
import { RECORD_NAME } from "../base/project-paths.ts";
import { keepState } from "../base/state.ts";
import { stateFolder } from "../base/xdg.ts";
import { invalidFilesReason } from "./read.ts";
import type { AppliedSpec, RecordedFile } from "./schema.ts";
import { validators } from "./validators.ts";

export type Files = Record<string, RecordedFile>;

function fileOf(key: string): string | undefined {
  const state = stateFolder();
  return state && join(state, "private", `${key}.json`);
}

function readPrivateFiles(key: string | undefined): Files | undefined {
  const path = key && fileOf(key);
  if (!path) return undefined;
  try {
    const stored = JSON.parse(readFileSync(path, "utf8"));
    return validators.privateFiles?.(stored) && !invalidFilesReason(stored.files)
      ? stored.files
      : undefined;
  } catch {
    return undefined;
  }
}

/** Every file of an applied spec. A private one lacks its id if another machine generated it. */
export function allFilesOf(spec: AppliedSpec): Map<string, RecordedFile> {
  const files = new Map(Object.entries(spec.files));
  for (const [path, file] of Object.entries(readPrivateFiles(spec.privateKey) ?? {})) {
    files.set(path, { ...files.get(path), ...file, private: true });
  }
  return files;
}

/** A key always stands for the same ids here, so that an older commit's record stays true. */
export function keyFor(files: Files, earlierKey: string | undefined): string {
  const stored = readPrivateFiles(earlierKey);
  if (earlierKey && (!stored || Bun.deepEquals(stored, files))) return earlierKey;
  return crypto.getRandomValues(Buffer.alloc(16)).toString("hex");
}

export function savePrivateFiles(key: string, files: Files): void {
  keepState(
    fileOf(key),
    JSON.stringify({ version: 1, files }),
    "the ids of files that hold secrets could not be saved, so updates cannot merge those files",
  );
}

export function privateKeysIn(recordText: string): string[] {
  return [...recordText.matchAll(/"privateKey":\s*"([0-9a-f]{32})"/g)].map(([, key = ""]) => key);
}

/** The keys in a project's record that have no ids here, because another machine made them. */
export function keysWithoutIds(project: string): string[] {
  const record = join(project, RECORD_NAME);
  const text = ignoringErrors(() => entryAt(record)?.isFile() && readFileSync(record, "latin1"));
  const keys = text ? privateKeysIn(text) : [];
  return keys.filter((key) => !readPrivateFiles(key));
}

export function forgetPrivateFiles(key: string): void {
  const path = fileOf(key);
  if (path) rmSync(path, { force: true });
}
