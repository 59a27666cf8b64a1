// Builds the record's entry for one generation: everything that an update needs, and no secret.
import { isAbsolute } from "node:path";
import type { Answer } from "../answers/collect.ts";
import { OUT } from "../spec/fields/field.ts";
import { isSecret } from "../spec/fields/types.ts";
import { emptyFoldersOf, type Tree } from "../staging/tree.ts";
import type { Facts } from "../template/scope.ts";
import type { RecordedSource } from "./identity.ts";
import { keyFor, savePrivateFiles } from "./private-files.ts";
import type { AppliedSpec } from "./schema.ts";
import { splitPrivateFiles, type TrackedFiles } from "./tracked-files.ts";

export interface EntryParts {
  readonly name: string;
  readonly instance: string | undefined;
  readonly source: RecordedSource;
  readonly answers: readonly Answer[];
  readonly facts: Facts;
  readonly state: NonNullable<AppliedSpec["state"]>;
  readonly tree: Tree;
  readonly files: TrackedFiles;
  /** The entry that this one replaces. */
  readonly earlier: AppliedSpec | undefined;
}

export interface NewEntry {
  /** Without `bases`. */
  readonly applied: AppliedSpec;
  /** Stores the ids of the private files. Call it only once the files have been written. */
  savePrivatePart(): void;
}

function isRecordable({ field, value, isSecret, origin }: Answer): boolean {
  const isMachinePath = field.variable === OUT && typeof value === "string" && isAbsolute(value);
  return !isSecret && origin !== "skipped" && origin !== "computed" && !isMachinePath;
}

export function recordedAnswers(answers: readonly Answer[]): AppliedSpec["answers"] {
  return Object.fromEntries(
    answers
      .filter(isRecordable)
      .map(({ field, value }) => [field.name, typeof value === "object" ? [...value] : value]),
  );
}

export function newEntry(parts: EntryParts): NewEntry {
  const { name, instance, source, answers, facts, state, tree, earlier } = parts;
  const { files, privateFiles } = splitPrivateFiles(parts.files);
  const emptyFolders = [...emptyFoldersOf(tree)].filter(
    (path) => tree.entries.get(path)?.secrecy === "none",
  );
  const hasPrivate = parts.files.values().some(({ secrecy }) => secrecy !== "none");
  const privateKey = hasPrivate ? keyFor({ ...privateFiles }, earlier?.privateKey) : undefined;
  const secrets = answers
    .filter(({ field, value, origin }) => isSecret(field) && origin === "user" && value !== "")
    .map(({ field }) => field.name);
  const applied: AppliedSpec = {
    name,
    ...(instance !== undefined && { instance }),
    source,
    answers: recordedAnswers(answers),
    bootstrap: { ...facts },
    files,
    ...(emptyFolders.length > 0 && { emptyFolders: emptyFolders.sort() }),
    ...(secrets.length > 0 && { secrets: secrets.sort() }),
    ...(earlier?.skip && { skip: earlier.skip }),
    ...(Object.keys(state).length > 0 && { state }),
    ...(privateKey && { privateKey }),
  };
  return {
    applied,
    savePrivatePart: () => privateKey && savePrivateFiles(privateKey, privateFiles),
  };
}

/** A file that a later spec has overwritten is no longer the earlier spec's to merge. */
export function withFilesTakenOver(spec: AppliedSpec, paths: ReadonlySet<string>): AppliedSpec {
  const files = Object.entries(spec.files).map(([path, file]) => [
    path,
    paths.has(path) && !file.policy ? { ...file, skipped: true } : file,
  ]);
  return { ...spec, files: Object.fromEntries(files) };
}
