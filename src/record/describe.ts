// What the record says about one generation: everything that an update needs, and no secret.
import { realpathSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import type { Answer } from "../answers/collect.ts";
import { FOLDER } from "../base/blobs.ts";
import type { SpecSource } from "../source/source.ts";
import { OUT } from "../spec/fields/field.ts";
import { isSecret } from "../spec/fields/types.ts";
import { emptyFoldersOf, type Tree } from "../staging/tree.ts";
import type { Facts } from "../template/scope.ts";
import { type Files, keyFor, savePrivateFiles } from "./private-files.ts";
import type { AppliedSpec } from "./schema.ts";

export interface Generation {
  readonly name: string;
  readonly source: AppliedSpec["source"];
  readonly answers: readonly Answer[];
  readonly facts: Facts;
  readonly tree: Tree;
  readonly state?: AppliedSpec["state"];
  /** Paths where the user kept a file of their own. */
  readonly skipped: ReadonlySet<string>;
  /** The record's entry for this spec so far. */
  readonly earlier: AppliedSpec | undefined;
}

export interface Description {
  readonly applied: AppliedSpec;
  /** Stores the part that stays out of the record. Only for files that have been applied. */
  savePrivatePart(): void;
}

export function recordedSource({ origin }: SpecSource, destination: string): AppliedSpec["source"] {
  if (origin.kind !== "path") return origin;
  return { kind: "path", path: relative(destination, realpathSync(origin.path)) || "." };
}

function isRecordable({ field, value, isSecret, origin }: Answer): boolean {
  const isMachinePath = field.variable === OUT && typeof value === "string" && isAbsolute(value);
  return !isSecret && origin !== "skipped" && origin !== "computed" && !isMachinePath;
}

export function describeGeneration(generation: Generation): Description {
  const { name, source, answers, facts, tree, skipped, earlier, state = {} } = generation;
  const files: Files = Object.create(null);
  const privateFiles: Files = Object.create(null);
  const emptyFolders = [...emptyFoldersOf(tree)].filter(
    (path) => tree.entries.get(path)?.secrecy === "none",
  );
  for (const [path, { mode, id, secrecy }] of tree.entries) {
    if (mode === FOLDER) continue;
    if (secrecy !== "none") privateFiles[path] = { mode, id };
    if (secrecy === "name") continue;
    const file = secrecy === "none" ? { id, mode } : { mode, private: true };
    files[path] = skipped.has(path) ? { ...file, skipped: true } : file;
  }
  const hasPrivate = Object.keys(privateFiles).length > 0;
  const privateKey = hasPrivate ? keyFor({ ...privateFiles }, earlier?.privateKey) : undefined;
  const secrets = answers
    .filter(({ field, value, origin }) => isSecret(field) && origin === "user" && value !== "")
    .map(({ field }) => field.name);
  const applied: AppliedSpec = {
    name,
    source,
    answers: Object.fromEntries(
      answers
        .filter(isRecordable)
        .map(({ field, value }) => [field.name, typeof value === "object" ? [...value] : value]),
    ),
    bootstrap: { ...facts },
    files,
    ...(emptyFolders.length > 0 && { emptyFolders: emptyFolders.sort() }),
    ...(secrets.length > 0 && { secrets: secrets.sort() }),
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
    paths.has(path) ? { ...file, skipped: true } : file,
  ]);
  return { ...spec, files: Object.fromEntries(files) };
}
