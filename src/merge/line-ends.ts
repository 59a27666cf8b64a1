// Git and editors convert line ends. That is not an edit, so it must not cause a conflict.
import { align } from "./align.ts";
import { isBinaryOrUtf16, joinLines, lineEnd, splitLines, usualLineEnd } from "./text.ts";
import type { Versions } from "./versions.ts";

export type LineEnds = "lf" | "crlf" | "mixed" | "none";

/** Binary data and UTF-16 have `none`. */
export function lineEndsOf(bytes: Buffer): LineEnds {
  if (!bytes.includes("\n") || isBinaryOrUtf16(bytes)) return "none";
  if (!bytes.includes("\r\n")) return "lf";
  return /(?<!\r)\n/.test(bytes.toString("latin1")) ? "mixed" : "crlf";
}

/** Leaves binary data and UTF-16 as they are. */
export function toLf(bytes: Buffer): Buffer {
  return bytes.includes("\r\n") ? replaceInText(bytes, /\r\n/g, "\n") : bytes;
}

/** Leaves binary data and UTF-16 as they are. */
export function toCrlf(bytes: Buffer): Buffer {
  return replaceInText(bytes, /(?<!\r)\n/g, "\r\n");
}

/**
 * Runs `merge` on versions that agree in their line ends. The result has the user's line ends,
 * or the spec's if only the spec changed them. Only the `bytes` of the result are converted.
 */
export function mergeIgnoringLineEnds<T extends { bytes: Buffer }>(
  versions: Versions,
  merge: (versions: Versions) => T | undefined,
): T | undefined {
  const { ours, base, theirs } = versions;
  const sides = [ours, base, theirs];
  const [ourEnds, baseEnds, theirEnds] = sides.map(lineEndsOf);
  const styles = new Set([ourEnds, baseEnds, theirEnds]);
  const agree = !styles.has("mixed") && !(styles.has("lf") && styles.has("crlf"));
  if (agree || sides.some(isBinaryOrUtf16)) return merge(versions);

  const merged = merge({ ours: toLf(ours), base: toLf(base), theirs: toLf(theirs) });
  if (!merged) return undefined;
  const specChangedStyle = ourEnds === baseEnds && theirEnds !== baseEnds;
  const followsSpec =
    theirEnds !== "none" && (ourEnds === "none" || specChangedStyle || ours.equals(base));
  const style = followsSpec ? theirEnds : ourEnds;
  if (style === "crlf") return { ...merged, bytes: replaceInText(merged.bytes, /\n/g, "\r\n") };
  if (style !== "mixed") return merged;
  const bytes = followsSpec
    ? copyLineEnds(merged.bytes, [theirs, ours])
    : copyLineEnds(merged.bytes, theirEnds === "mixed" ? [ours, theirs] : [ours]);
  return { ...merged, bytes };
}

/** Gives each line the end that it has in the first model that has the line. */
function copyLineEnds(bytes: Buffer, models: Buffer[]): Buffer {
  const lines = splitLines(bytes);
  const sources = models.map((model) => ({
    lines: splitLines(model),
    alignment: align(lines, splitLines(toLf(model))),
  }));
  const usual = usualLineEnd(sources[0]?.lines ?? []) ?? "\n";
  return joinLines(
    lines.map((line, index) => {
      for (const source of sources) {
        const original = source.lines[source.alignment[index] as number];
        if (original !== undefined) return original;
      }
      return lineEnd(line) === "" ? line : line.slice(0, -1) + usual;
    }),
  );
}

function replaceInText(bytes: Buffer, pattern: RegExp, replacement: string): Buffer {
  if (isBinaryOrUtf16(bytes)) return bytes;
  return Buffer.from(bytes.toString("latin1").replace(pattern, replacement), "latin1");
}
