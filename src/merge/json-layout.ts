// The white space, commas and comments around the members of a JSON object or array.
import { type JsonValue, textOf } from "./json-document.ts";

const GAP_TOKEN = /\/\/[^\r\n]*|\/\*[\s\S]*?\*\/|\r\n|[\r\n,]/g;
const SPACE_OR_TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")|\/\/[^\r\n]*|\/\*[\s\S]*?\*\/|\s+|[,:]/g;

/** What belongs to one member, apart from its key and value. */
export interface Slot {
  /** From the end of the previous line up to the member, with the comments above it. */
  lead: string;
  beforeComma: string;
  /** The rest of the member's last line. */
  trail: string;
}

export interface Layout {
  /** The rest of the line after the opening bracket. */
  readonly head: string;
  readonly slots: ReadonlyMap<JsonValue, Slot>;
  /** What stands before the closing bracket. */
  readonly tail: string;
  readonly hasTrailingComma: boolean;
}

export function layoutOf(container: JsonValue): Layout {
  const { text } = container.document;
  const members = [...container.members.values()];
  const gapBefore = (index: number): Gap =>
    splitGap(
      text.slice(
        members[index - 1]?.end ?? container.start + 1,
        members[index]?.memberStart ?? container.end - 1,
      ),
    );
  let gap = gapBefore(0);
  const head = gap.trail;
  const slots = new Map<JsonValue, Slot>();
  for (const [index, member] of members.entries()) {
    const { lead } = gap;
    gap = gapBefore(index + 1);
    slots.set(member, { lead, beforeComma: gap.beforeComma, trail: gap.trail });
  }
  return { head, slots, tail: gap.lead, hasTrailingComma: gap.hasComma };
}

interface Gap extends Slot {
  readonly hasComma: boolean;
}

function splitGap(gap: string): Gap {
  const tokens = [...gap.matchAll(GAP_TOKEN)];
  const comma = tokens.find((token) => token[0] === ",")?.index ?? -1;
  const lineBreak = tokens.find((token) => token.index > comma && /^[\r\n]/.test(token[0]));
  const split = lineBreak?.index ?? comma + 1;
  return {
    hasComma: comma >= 0,
    beforeComma: gap.slice(0, Math.max(comma, 0)),
    trail: gap.slice(comma + 1, split),
    lead: gap.slice(split),
  };
}

/** The indentation of the line on which the member starts. */
export function indentOf({ document, memberStart }: JsonValue): string {
  if (document.isOneLine) return "";
  const lineStart = document.text.lastIndexOf("\n", memberStart) + 1;
  return /^[ \t]*/.exec(document.text.slice(lineStart, memberStart))?.[0] ?? "";
}

/** Gives `text`, from the place of `source`, the indentation and line ends of another document. */
export function restyle(text: string, source: JsonValue, near: JsonValue, indent: string): string {
  if (!text.includes("\n")) return text;
  const target = near.document;
  if (target.isOneLine && source.document.comments.size === 0) {
    return toOneLine(text, /[,:] /.test(textOf(near).replace(SPACE_OR_TOKEN, withoutStrings)));
  }
  const sourceIndent = indentOf(source);
  const unit = source.document.indentUnit;
  return text.replace(/\r?\n([ \t]*)(?=(\S?))/g, (_, space: string, next: string) => {
    if (next === "") return target.lineEnd;
    const depth = space.slice(sourceIndent.length);
    const converted = unit ? depth.replaceAll(unit, target.indentUnit ?? unit) : depth;
    return target.lineEnd + indent + converted;
  });
}

/** Drops comments. */
export function toOneLine(text: string, isSpaced: boolean): string {
  return text.replace(SPACE_OR_TOKEN, (token, string?: string) => {
    if (string !== undefined) return string;
    if (token !== "," && token !== ":") return "";
    return isSpaced ? `${token} ` : token;
  });
}

function withoutStrings(token: string, string?: string): string {
  return string === undefined ? token : '""';
}
