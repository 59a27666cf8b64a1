import { identityOf, VERSION } from "./read.ts";
import type { AppliedSpec, RecordedFile } from "./schema.ts";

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

export function recordText(specs: readonly AppliedSpec[]): string {
  const order = (spec: AppliedSpec): string => `${spec.name}\0${identityOf(spec)}`;
  const sorted = specs.toSorted((one, other) => (order(one) < order(other) ? -1 : 1));
  return `${sortedJson({ specs: sorted, version: VERSION }, 0)}\n`;
}
