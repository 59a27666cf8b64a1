// Python's `json.dumps`. JSON.stringify would lose the order of keys, `1.0` and large integers.
import { joinMapped, repeat, replaceMatches } from "../budget.ts";
import { sorted } from "./compare.ts";
import { Dict } from "./dict.ts";
import { repr } from "./print.ts";
import { asItems, asText, type Value, wrongType } from "./values.ts";

export interface DumpOptions {
  /** A number of spaces, or the text of one level. Without it, the result is one line. */
  readonly indent?: number | string | undefined;
  readonly sortKeys?: boolean;
  readonly ensureAscii?: boolean;
}

function dumpScalar(value: Value): string {
  if (value === null || typeof value === "boolean") return String(value);
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  if (typeof value === "number" || typeof value === "bigint") return repr(value);
  return wrongType("a value that JSON can hold", value);
}

export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

export function dumpJson(root: Value, options: DumpOptions = {}): string {
  const { indent, sortKeys = false, ensureAscii = true } = options;
  const level = typeof indent === "number" ? repeat(" ", indent) : indent;
  const quote = (text: string): string => {
    const quoted = JSON.stringify(text);
    return ensureAscii
      ? replaceMatches(quoted, /[^ -~]/g, ([unit]) => unicodeEscape(unit))
      : quoted;
  };
  const dump = (value: Value, margin: string): string => {
    const text = asText(value);
    if (text !== undefined) return quote(text);
    const inner = level === undefined ? "" : (margin || "\n") + level;
    const block = <T>(brackets: string, items: readonly T[], show: (item: T) => string): string => {
      if (items.length === 0) return brackets;
      const body = joinMapped(items, `,${inner || " "}`, show);
      return brackets.charAt(0) + inner + body + (inner && (margin || "\n")) + brackets.charAt(1);
    };
    const items = asItems(value);
    if (items) return block("[]", items, (item) => dump(item, inner));
    if (!(value instanceof Dict)) return dumpScalar(value);
    const entries = [...value.entries()];
    return block(
      "{}",
      sortKeys ? sorted(entries, ([key]) => key) : entries,
      ([key, item]) => `${quote(asText(key) ?? dumpScalar(key))}: ${dump(item, inner)}`,
    );
  };
  return dump(root, "");
}
