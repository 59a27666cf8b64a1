import { readlinkSync } from "node:fs";
import { structuredPatch } from "diff";
import { STDOUT } from "../../base/descriptors.ts";
import { entryAt } from "../../base/files.ts";
import { printable } from "../../base/format.ts";
import { MASK } from "../../base/secrets.ts";
import { textAt } from "../../base/text-files.ts";
import type { Note } from "../../plan/plan.ts";
import { type Colour, paint } from "../../terminal/output.ts";

const TIMEOUT_MS = 2000;
const LINE_COLOURS: Readonly<Record<string, Colour>> = { "+": "green", "-": "red", "@": "cyan" };

/** Empty for a missing file, and nothing for one that is not text. */
function contentAt(location: string | undefined): string | undefined {
  const stats = location === undefined ? undefined : entryAt(location);
  if (location === undefined || !stats) return "";
  return stats.isSymbolicLink()
    ? `symlink to ${readlinkSync(location)}\n`
    : textAt(location)?.toString();
}

function hunkLines(before: string, after: string): string[] | undefined {
  const patch = structuredPatch("", "", before, after, "", "", { context: 3, timeout: TIMEOUT_MS });
  const range = (start: number, count: number): string =>
    `${count === 0 ? start - 1 : start},${count}`;
  return patch?.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
    ...lines,
  ]);
}

/** A unified diff from the user's file to what the plan would put there. */
export function diffOf({ verb, path, from, secrecy }: Note, destination: string): string {
  if (from === undefined && (verb !== "remove" || path.endsWith("/"))) return "";
  const name = secrecy === "name" ? MASK : printable(path);
  if (secrecy !== "none") return `${name} holds a secret, so its diff is not shown\n`;
  const before = verb === "create" ? "" : contentAt(`${destination}/${path}`);
  const after = contentAt(from);
  if (before === undefined || after === undefined)
    return `Binary or very large file ${name} differs\n`;
  const lines = hunkLines(before, after);
  if (!lines) return `${name} differs in too many places to show\n`;
  if (lines.length === 0) return "";
  const header = [
    `--- ${verb === "create" ? "/dev/null" : `a/${name}`}`,
    `+++ ${verb === "remove" ? "/dev/null" : `b/${name}`}`,
  ].map((line) => paint(STDOUT, "bold", line));
  const body = lines.map((line) => {
    // A CRLF line keeps its end, so that `patch` can apply the diff.
    const shown = line.endsWith("\r") ? `${printable(line.slice(0, -1))}\r` : printable(line);
    const colour = LINE_COLOURS[line.charAt(0)];
    return colour ? paint(STDOUT, colour, shown) : shown;
  });
  return `${[...header, ...body].join("\n")}\n`;
}
