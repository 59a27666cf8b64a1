// Writes `.bootstrap.json` for version control: sorted, with one line for each file.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { attempting } from "../errors/system.ts";
import { scratchFolder } from "../system/scratch.ts";
import { blobId, PLAIN } from "./entry.ts";
import { RECORD_NAME } from "./paths.ts";
import { type Change, replacement } from "./plan.ts";
import { identityOf, VERSION } from "./record.ts";
import type { AppliedSpec, RecordedFile } from "./record-schema.ts";
import type { Survey } from "./survey.ts";

/** Where the objects of `files` stand: in the record, its `specs`, a spec, and its `files`. */
const FILE_DEPTH = 4;

function fileJson({ id, mode, private: isPrivate, skipped }: RecordedFile): string {
  const flags = (isPrivate ? ', "private": true' : "") + (skipped ? ', "skipped": true' : "");
  return `{ ${id ? `"id": "${id}", ` : ""}"mode": "${mode}"${flags} }`;
}

/** `JSON.stringify` would put names like "10" first, whatever their order. */
function sortedJson(value: unknown, depth: number): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (depth === FILE_DEPTH && "mode" in value) return fileJson(value as RecordedFile);
  const members = value as Record<string, unknown>;
  const lines = Array.isArray(value)
    ? value.map((item) => sortedJson(item, depth + 1))
    : Object.keys(members)
        .sort()
        .map((key) => `${JSON.stringify(key)}: ${sortedJson(members[key], depth + 1)}`);
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  if (lines.length === 0) return `${open}${close}`;
  const newLine = `\n${"  ".repeat(depth)}`;
  return `${open}${newLine}  ${lines.join(`,${newLine}  `)}${newLine}${close}`;
}

function recordText(specs: readonly AppliedSpec[]): string {
  const order = (spec: AppliedSpec): string => `${spec.name}\0${identityOf(spec)}`;
  const sorted = specs.toSorted((one, other) => (order(one) < order(other) ? -1 : 1));
  return `${sortedJson({ specs: sorted, version: VERSION }, 0)}\n`;
}

/** The change that takes the record from `before` to `after`, if they differ. */
export function recordChanges(
  survey: Survey,
  before: readonly AppliedSpec[],
  after: readonly AppliedSpec[],
): Change[] {
  const text = recordText(after);
  if (text === recordText(before)) return [];
  const bytes = Buffer.from(text);
  const from = join(scratchFolder("record"), RECORD_NAME);
  attempting("stage the record", () => writeFileSync(from, bytes));
  const id = blobId(bytes);
  const found = survey.look(RECORD_NAME);
  if (found.kind === "file") return [replacement(found, from, { id, mode: PLAIN })];
  return [{ kind: "add", path: RECORD_NAME, from, id }];
}
