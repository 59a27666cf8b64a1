import { readlinkSync } from "node:fs";
import { structuredPatch } from "diff";
import { STDOUT } from "../../base/descriptors.ts";
import { entryAt } from "../../base/files.ts";
import { printable } from "../../base/format.ts";
import { maskedPath, type Secrecy } from "../../base/secrets.ts";
import { textAt } from "../../base/text-files.ts";
import type { FileStatus } from "../../operations/status.ts";
import type { Note } from "../../plan/plan.ts";
import { type Colour, paint } from "../../terminal/output.ts";

const TIMEOUT_MS = 2000;
const LINE_COLOURS: Readonly<Record<string, Colour>> = { "+": "green", "-": "red", "@": "cyan" };

/** Empty for a missing file, and undefined for one that is not text. */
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

/** One side of a diff. `path` is missing for an absent file, and `text` for one that is not text. */
interface Side {
  readonly path: string | undefined;
  text(): string | undefined;
}

function unifiedDiff(old: Side, current: Side, secrecy: Secrecy): string {
  const name = printable(maskedPath(current.path ?? old.path ?? "", secrecy));
  if (secrecy !== "none") return `${name} holds a secret, so its diff is not shown\n`;
  const [before, after] = [old, current].map(({ path, text }) => (path ? text() : ""));
  if (before === undefined || after === undefined)
    return `Binary or very large file ${name} differs\n`;
  const lines = hunkLines(before, after);
  if (!lines) return `${name} differs in too many places to show\n`;
  if (lines.length === 0) return "";
  const header = [
    `--- ${old.path ? `a/${printable(old.path)}` : "/dev/null"}`,
    `+++ ${current.path ? `b/${name}` : "/dev/null"}`,
  ].map((line) => paint(STDOUT, "bold", line));
  const body = lines.map((line) => {
    // A CRLF line keeps its end, so that `patch` can apply the diff.
    const shown = line.endsWith("\r") ? `${printable(line.slice(0, -1))}\r` : printable(line);
    const colour = LINE_COLOURS[line.charAt(0)];
    return colour ? paint(STDOUT, colour, shown) : shown;
  });
  return `${[...header, ...body].join("\n")}\n`;
}

/** From the user's file to what the plan would put there. */
export function diffOf(note: Note, destination: string): string {
  const { action, path, oldPath = path, contentFile, secrecy } = note;
  if (contentFile === undefined && (action !== "remove" || path.endsWith("/"))) return "";
  return unifiedDiff(
    {
      path: action === "create" ? undefined : oldPath,
      text: () => contentAt(`${destination}/${oldPath}`),
    },
    { path: action === "remove" ? undefined : path, text: () => contentAt(contentFile) },
    secrecy,
  );
}

/** From what the spec generated to the user's file. */
export function diffOfEdit({ action, reason, path, base, text, secrecy }: FileStatus): string {
  if (reason === "mode") return "";
  if (text && !base && secrecy === "none") {
    return `${printable(path)} has no diff: its generated version is not text, or was not found\n`;
  }
  return unifiedDiff(
    { path, text: () => (base?.includes(0) ? undefined : base?.toString()) },
    { path: action === "deleted" ? undefined : path, text: () => text?.toString() },
    secrecy,
  );
}
