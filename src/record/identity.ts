// How the entries of a record are told apart.
import { realpathSync } from "node:fs";
import { relative } from "node:path";
import type { SpecSource } from "../source/source.ts";
import type { AppliedSpec } from "./schema.ts";

export type RecordedSource = AppliedSpec["source"];

export function recordedSource({ origin }: SpecSource, destination: string): RecordedSource {
  if (origin.kind !== "path") return origin;
  return { kind: "path", path: relative(destination, realpathSync(origin.path)) || "." };
}

/** Equal for two versions of one spec. A built-in and a root's spec of one name count as the same. */
export function sourceKey(source: RecordedSource): string {
  if (source.kind === "git")
    return `git ${source.url.replace(/(\.git)?\/*$/, "")} ${source.subdir}`;
  return source.kind === "path" ? `path ${source.path}` : `name ${source.name}`;
}

/** What `update` and `status` call an entry: `NAME`, or `NAME:VALUE` for an instance. */
export function entryName({ name, instance }: Pick<AppliedSpec, "name" | "instance">): string {
  return instance === undefined ? name : `${name}:${instance}`;
}
