// The `random` policy: lines that differ on every run are masked, and filled in again for a merge.
import { align, type Hunk, hunksOf } from "./align.ts";
import { indentation, isPlaceholder, lineStart, MARKER, placeholderFor } from "./placeholder.ts";
import { matchPlaceholders } from "./random-match.ts";
import { nameOf, plainText } from "./random-outline.ts";
import { joinLines, lineEnd, splitLines, withoutBom } from "./text.ts";

/** Replaces each line that differs between two generations of a file by a placeholder. */
export function maskRandomLines(first: Buffer, second: Buffer): Buffer {
  if (first.equals(second)) return first;
  const lines = splitLines(first);
  const ours = lines.map(plainText);
  const others = splitLines(second).map(plainText);
  // Comparing by position cannot be misled by a random line that equals another line.
  const hunks =
    ours.length === others.length
      ? [{ start: 0, end: ours.length, newStart: 0, newEnd: ours.length }]
      : hunksOf(align(ours, others), others.length);
  for (const { start, end, newStart, newEnd } of hunks) {
    for (let index = start; index < end; index++) {
      const text = ours[index] as string;
      const other = others[Math.min(newStart + index - start, newEnd - 1)] ?? "";
      if (text === other && newStart < newEnd) continue;
      lines[index] = withText(lines[index] as string, placeholderFor(text, other));
    }
  }
  return joinLines(lines);
}

export function hasRandomLines(bytes: Buffer): boolean {
  return bytes.includes(MARKER) && splitLines(bytes).map(plainText).some(isPlaceholder);
}

/**
 * Replaces each placeholder by the corresponding line of the first source that has one. The line
 * gets the placeholder's indentation and line end. The last source must be a complete generation.
 * A placeholder stays only if no source has its line, as when the spec has since removed it.
 */
export function fillRandomLines(masked: Buffer, sources: readonly Buffer[]): Buffer {
  if (!hasRandomLines(masked)) return masked;
  const lines = splitLines(masked);
  const texts = lines.map(plainText);
  const generation = splitLines(sources.at(-1) ?? Buffer.alloc(0)).map(plainText);
  const examples = findValues(texts, generation);
  const found = sources
    .slice(0, -1)
    .map((source) => findValues(texts, splitLines(source).map(plainText), examples));
  found.push(examples);
  const blocks = resizedBlocks(texts, generation);
  const filled = lines.map((line, index) => {
    const value = found.find((values) => values.has(index))?.get(index);
    return value === undefined ? line : withText(line, withLead(texts[index] as string, value));
  });
  for (const { start, end, newStart, newEnd } of blocks) {
    if (found.slice(0, -1).some((values) => hasRange(values, start, end))) continue;
    const block = generation.slice(newStart, newEnd).join(lineEnd(lines[start] as string));
    filled.fill("", start, end);
    filled[start] = block + lineEnd(lines[end - 1] as string);
  }
  return joinLines(filled);
}

/** Masks the lines of an unmasked generation that correspond to the placeholders of `masked`. */
export function maskLike(text: Buffer, masked: Buffer): Buffer {
  if (!hasRandomLines(masked)) return text;
  const lines = splitLines(text);
  const texts = lines.map(plainText);
  const placeholders = splitLines(masked).map(plainText);
  for (const [from, to] of matchPlaceholders(placeholders, texts, { isGenerated: true })) {
    const placeholder = placeholders[from] as string;
    const old = texts[to] as string;
    // The old line's own indentation and key stay, so that a change to them is still a difference.
    const mask = nameOf(placeholder) === "" ? indentation(old) + MARKER : placeholderFor(old, old);
    lines[to] = withText(lines[to] as string, mask);
  }
  return joinLines(lines);
}

/** The text for each placeholder that `source` has a line for. A generation needs no `examples`. */
function findValues(
  masked: string[],
  source: string[],
  examples?: Map<number, string>,
): Map<number, string> {
  const values = new Map<number, string>();
  for (const [from, to] of matchPlaceholders(masked, source, {
    isGenerated: !examples,
    examples,
  })) {
    const value = source[to] as string;
    if (isPlaceholder(value)) continue;
    // The spec has dropped this line. Counting the user's own code as generated would delete it
    // without a conflict, so only a value that may be random is taken.
    const isDropped = examples && !examples.has(from);
    const { lead, key } = lineStart(value);
    if (!isDropped || /\d/.test(value.slice(lead.length + key.length))) values.set(from, value);
  }
  return values;
}

/** Runs of placeholders without keys, such as a PEM body, that have another length in `generation`. */
function resizedBlocks(masked: string[], generation: string[]): Hunk[] {
  const isKeyless = (text: string): boolean => text.trimStart() === MARKER;
  if (!masked.some(isKeyless)) return [];
  return hunksOf(align(masked, generation), generation.length).filter(
    ({ start, end, newStart, newEnd }) =>
      end - start > 1 &&
      newEnd > newStart &&
      newEnd - newStart !== end - start &&
      masked.slice(start, end).every(isKeyless),
  );
}

function hasRange(values: Map<number, string>, start: number, end: number): boolean {
  for (let index = start; index < end; index++) if (!values.has(index)) return false;
  return true;
}

/** The spec may have moved the line to another depth, so the indentation is the placeholder's. */
function withLead(placeholder: string, value: string): string {
  if (nameOf(placeholder) !== "") {
    return lineStart(placeholder).lead + value.slice(lineStart(value).lead.length);
  }
  const indent = indentation(placeholder);
  return indent === "" ? value : indent + value.slice(indentation(value).length);
}

/** Keeps the line's byte order mark and line end. */
function withText(line: string, text: string): string {
  return line.slice(0, line.length - withoutBom(line).length) + text + lineEnd(line);
}
