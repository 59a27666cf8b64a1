import { sourceKey } from "./identity.ts";
import { VERSION } from "./read.ts";
import type { AppliedSpec, RecordedFile } from "./schema.ts";

/** The depth of the objects in `files`: below the record, its `specs`, a spec, and its `files`. */
const FILE_DEPTH = 4;

const FILE_KEYS = [
  "id",
  "lf",
  "stable",
  "mode",
  "policy",
  "random",
  "private",
  "existed",
  "skipped",
] as const satisfies readonly (keyof RecordedFile)[];

/** One line for each file keeps diffs of the record short. */
function fileJson(file: RecordedFile): string {
  let members = "";
  for (const key of FILE_KEYS) {
    if (file[key]) members += `, "${key}": ${JSON.stringify(file[key])}`;
  }
  return `{${members.slice(1)} }`;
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
  const [open, close] = Array.isArray(value) ? ["[", "]"] : ["{", "}"];
  if (lines.length === 0) return `${open}${close}`;
  const newLine = `\n${"  ".repeat(depth)}`;
  return `${open}${newLine}  ${lines.join(`,${newLine}  `)}${newLine}${close}`;
}

export function recordText(specs: readonly AppliedSpec[]): string {
  const order = ({ name, source, instance = "" }: AppliedSpec): string =>
    `${name}\0${sourceKey(source)}\0${instance}`;
  const sorted = specs.toSorted((one, other) => (order(one) < order(other) ? -1 : 1));
  return `${sortedJson({ specs: sorted, version: VERSION }, 0)}\n`;
}
