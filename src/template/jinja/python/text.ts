// Python's string algorithms. Python counts code points, where JavaScript counts UTF-16 units.

import { checkSize } from "../../limits/budget.ts";
import { checkItems, joinMapped, repeat, replaceMatches, step, stepOver } from "../budget.ts";
import { raise } from "../errors.ts";

/** The inside of a character class for Python's `\s`, which differs from JavaScript's. */
export const SPACE =
  "\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000";
/** The same for `\w`. It needs the `u` flag. */
export const WORD = "\\p{L}\\p{N}_";

const ONE_SPACE = new RegExp(`[${SPACE}]`);
const NON_SPACES = new RegExp(`[^${SPACE}]+`, "g");
const LINE_BREAKS = "\\n-\\r\\x1c-\\x1e\\x85\\u2028\\u2029";
const LINE_END = new RegExp(`\\r\\n|[${LINE_BREAKS}]`, "g");

export function isSpace(character: string): boolean {
  const code = character.charCodeAt(0);
  return code === 0x20 || ((code < 0x20 || code > 0x7f) && ONE_SPACE.test(character));
}

function hasSurrogates(text: string): boolean {
  return /[\ud800-\udfff]/.test(text);
}

/** Something that can be indexed by code point: the text itself when that is safe. */
export function codePoints(text: string): string | string[] {
  if (!hasSurrogates(text)) return text;
  checkItems(text.length / 2);
  step(text.length);
  return Array.from(text);
}

export function textLength(text: string): number {
  return codePoints(text).length;
}

export function substring(text: string, start: number, end?: number): string {
  const part = codePoints(text).slice(start, end);
  return typeof part === "string" ? part : part.join("");
}

export function compareText(left: string, right: string): number {
  if (left === right) return 0;
  if (!hasSurrogates(left) && !hasSurrogates(right)) return left < right ? -1 : 1;
  let index = 0;
  while (left[index] === right[index]) index++;
  return (left.codePointAt(index) ?? -1) - (right.codePointAt(index) ?? -1);
}

/** `indexOf`, in steps where the native search could take quadratic time. */
export function find(text: string, part: string, from = 0): number {
  if (part.length <= 16) return text.indexOf(part, from);
  const head = part.slice(0, 16);
  for (let at = text.indexOf(head, from); at !== -1; at = text.indexOf(head, at + 1)) {
    step(part.length >> 4);
    if (text.startsWith(part, at)) return at;
  }
  return -1;
}

/** The last occurrence that ends at or before `end`. */
export function findLast(text: string, part: string, end = text.length): number {
  for (let at = end - part.length; at >= 0; at--) {
    step(1 + (part.length >> 4));
    if (text.startsWith(part, at)) return at;
  }
  return -1;
}

export type Side = "left" | "right" | "both";

/** Without `characters`, strips whitespace. */
export function strip(text: string, side: Side = "both", characters?: string): string {
  const points = characters === undefined ? text : codePoints(text);
  const isStripped = (character = ""): boolean => {
    stepOver(characters);
    return characters === undefined ? isSpace(character) : characters.includes(character);
  };
  let [start, end] = [0, points.length];
  while (side !== "right" && start < end && isStripped(points[start])) start++;
  while (side !== "left" && start < end && isStripped(points[end - 1])) end--;
  return typeof points === "string" ? points.slice(start, end) : points.slice(start, end).join("");
}

export function* matches(text: string, pattern: RegExp): Generator<RegExpExecArray> {
  let count = 0;
  for (const match of text.matchAll(pattern)) {
    step();
    checkItems(++count);
    yield match;
  }
}

/** A negative `limit` means no limit. */
export function splitOnSpace(text: string, limit = -1, fromRight = false): string[] {
  const found = Array.from(matches(text, NON_SPACES), (match) => [match.index, match[0]] as const);
  const words = found.map(([, word]) => word);
  const [index, word] = found[fromRight ? found.length - 1 - limit : limit] ?? [];
  if (limit < 0 || index === undefined) return words;
  if (!fromRight) return [...words.slice(0, limit), text.slice(index)];
  return [text.slice(0, index + (word?.length ?? 0)), ...words.slice(found.length - limit)];
}

export function split(text: string, separator: string, limit = -1, fromRight = false): string[] {
  if (separator === "") raise("the separator is empty");
  const parts: string[] = [];
  let [start, end] = [0, text.length];
  while (parts.length !== limit) {
    const at = fromRight ? findLast(text, separator, end) : find(text, separator, start);
    if (at === -1) break;
    step();
    checkItems(parts.length);
    parts.push(fromRight ? text.slice(at + separator.length, end) : text.slice(start, at));
    if (fromRight) end = at;
    else start = at + separator.length;
  }
  parts.push(text.slice(start, end));
  return fromRight ? parts.reverse() : parts;
}

export function splitLines(text: string, keepEnds = false): string[] {
  const lines: string[] = [];
  let start = 0;
  for (const match of matches(text, LINE_END)) {
    const end = match.index + match[0].length;
    lines.push(text.slice(start, keepEnds ? end : match.index));
    start = end;
  }
  if (start < text.length) lines.push(text.slice(start));
  return lines;
}

export function replace(text: string, old: string, replacement: string, limit = -1): string {
  if (old !== "") return joinMapped(split(text, old, limit), replacement, (part) => part);
  let count = 0;
  const next = (): string => (limit < 0 || count++ < limit ? replacement : "");
  return joinMapped(text, "", (character) => next() + character) + next();
}

/** `side` is where the padding goes. */
export function pad(text: string, width: number, side: Side, fill = " "): string {
  const missing = width - textLength(text);
  if (missing <= 0) return text;
  checkSize(width);
  const centred = (missing >> 1) + (missing & width & 1);
  const left = side === "both" ? centred : side === "left" ? missing : 0;
  return repeat(fill, left) + text + repeat(fill, missing - left);
}

export function escapeHtml(text: string): string {
  const entities = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&#34;", "'": "&#39;" };
  return replaceMatches(text, /[&<>"']/g, ([found]) => entities[found as keyof typeof entities]);
}
