// Changes, removes and adds members of a JSON object or array, and leaves the rest of its text alone.
import { commentsIn, type JsonValue, textOf } from "./json-document.ts";
import { indentOf, type Layout, layoutOf, restyle, type Slot } from "./json-layout.ts";

export interface Addition {
  /** The object or array of another document that has the member. */
  readonly parent: JsonValue;
  readonly member: JsonValue;
  /** The value, if it is not the member's own text. */
  readonly text?: string;
}

export interface Edits {
  /** The new text of a member's value, or undefined to remove the member. */
  readonly values: Map<JsonValue, string | undefined>;
  /** By the member that they follow. Those under `undefined` come first. */
  readonly additions: Map<JsonValue | undefined, Addition[]>;
}

/** Decides whether a comment stays when the member that it belongs to goes. */
export type KeepsComment = (comment: string) => boolean;

interface Row extends Slot {
  /** Undefined where only comments are left of a member. */
  readonly body: string | undefined;
}

export function noEdits(): Edits {
  return { values: new Map(), additions: new Map() };
}

export function addAfter(edits: Edits, after: JsonValue | undefined, addition: Addition): void {
  const additions = edits.additions.get(after) ?? [];
  additions.push(addition);
  edits.additions.set(after, additions);
}

export function applyEdits(container: JsonValue, edits: Edits, keeps: KeepsComment): string {
  const isUnchanged = [...edits.values].every(([member, text]) => text === textOf(member));
  if (isUnchanged && edits.additions.size === 0) return textOf(container);
  const layout = layoutOf(container);
  const style = styleOf(container, layout, edits);
  const layouts = new Map<JsonValue, Layout>();
  const rows: Row[] = [];
  const addRows = (after: JsonValue | undefined): void => {
    for (const addition of edits.additions.get(after) ?? []) {
      const source = layouts.get(addition.parent) ?? layoutOf(addition.parent);
      layouts.set(addition.parent, source);
      rows.push(addedRow(container, style, addition, source.slots.get(addition.member) as Slot));
    }
  };

  addRows(undefined);
  for (const [member, slot] of layout.slots) {
    const { text } = member.document;
    const old = textOf(member);
    const key = text.slice(member.memberStart, member.start);
    const value = edits.values.has(member) ? edits.values.get(member) : old;
    if (value !== old) {
      const { lead, beforeComma, trail } = slot;
      const dropped = value === undefined ? `${lead}${key}${old}${beforeComma} ${trail}` : old;
      const remaining = new Set(commentsIn(value ?? ""));
      for (const comment of commentsIn(dropped)) {
        if (remaining.has(comment) || !keeps(comment)) continue;
        rows.push({ lead: style.separator, body: undefined, beforeComma: "", trail: comment });
      }
    }
    if (value !== undefined) rows.push({ ...slot, body: key + value });
    addRows(member);
  }
  return render(container, layout, style, rows);
}

interface Style {
  /** The white space between a comma and the next member. */
  readonly separator: string;
  readonly indent: string;
  readonly colon: string | undefined;
  readonly tail: string;
}

/** How a new member should look: like its siblings, or as in its source if it has none. */
function styleOf(container: JsonValue, layout: Layout, edits: Edits): Style {
  const { text, lineEnd, indentUnit, isOneLine } = container.document;
  const last = [...container.members.values()].at(-1);
  if (last) {
    const colon = /^[ \t]*:[ \t]*$/.exec(text.slice(last.keyEnd, last.start))?.[0];
    const indent = indentOf(last);
    const inline =
      colon === ":" || (container.members.size > 1 && text[last.memberStart - 1] === ",");
    const isOnOwnLine = layout.slots.get(last)?.lead.includes("\n");
    const separator = isOnOwnLine ? lineEnd + indent : inline ? "" : " ";
    return { separator, indent, colon, tail: layout.tail };
  }
  const source = edits.additions.get(undefined)?.[0]?.parent ?? container;
  const outer = indentOf(container);
  const isOpen = layout.tail.includes("\n");
  if (!isOpen && (isOneLine || !textOf(source).includes("\n"))) {
    return { separator: " ", indent: outer, colon: undefined, tail: layout.tail };
  }
  const indent = outer + (indentUnit ?? source.document.indentUnit ?? "  ");
  const tail = isOpen ? layout.tail : layout.tail.trim() + lineEnd + outer;
  return { separator: lineEnd + indent, indent, colon: undefined, tail };
}

function addedRow(container: JsonValue, style: Style, addition: Addition, slot: Slot): Row {
  const { member } = addition;
  const { text } = member.document;
  const key = text.slice(member.memberStart, member.keyEnd);
  const colon = style.colon ?? text.slice(member.keyEnd, member.start);
  const value = addition.text ?? textOf(member);
  const convert = (part: string): string => restyle(part, member, container, style.indent);
  const newComments = (part: string): string[] =>
    style.separator.includes("\n")
      ? commentsIn(part)
          .filter((comment) => !container.document.comments.has(comment))
          .map(convert)
      : [];
  return {
    lead: [...newComments(slot.lead), ""].map((line) => style.separator + line).join(""),
    body: convert(key === "" ? value : key + colon + value),
    beforeComma: "",
    trail: newComments(slot.trail)
      .map((comment) => ` ${comment}`)
      .join(""),
  };
}

function render(container: JsonValue, layout: Layout, style: Style, rows: Row[]): string {
  const { text, lineEnd } = container.document;
  let result = text.charAt(container.start);
  let isInLineComment = false;
  const write = (part: string): void => {
    if (part === "") return;
    if (isInLineComment && !/^[\r\n]/.test(part)) result += lineEnd;
    result += part;
    isInLineComment = false;
  };
  const writeTrail = (trail: string): void => {
    write(trail);
    if (commentsIn(trail).at(-1)?.startsWith("//")) isInLineComment = true;
  };

  // On one line, the space after the bracket belongs to the first position and not to a member.
  const [first] = layout.slots.values();
  const isInlineSpace = (space: string): boolean => /^[ \t]*$/.test(space);
  const lastMember = rows.findLastIndex((row) => row.body !== undefined);
  writeTrail(layout.head);
  for (const [index, row] of rows.entries()) {
    const opening = first?.lead ?? "";
    if (!isInlineSpace(row.lead)) write(row.lead);
    else if (index === 0) write(isInlineSpace(opening) ? opening : style.separator);
    else write(row.body !== undefined && row.lead === opening ? style.separator : row.lead);
    if (row.body !== undefined) {
      const hasComma = index < lastMember || layout.hasTrailingComma;
      write(row.body);
      if (hasComma) write(`${row.beforeComma},`);
      else if (row.beforeComma.trim() !== "") write(row.beforeComma);
    }
    writeTrail(row.trail);
  }
  if (rows.length > 0 || (layout.head + style.tail).trim() !== "") write(style.tail);
  write(text.charAt(container.end - 1));
  return result;
}
