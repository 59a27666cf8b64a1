// Python's `json` module. JSON.parse would lose the order of keys, `1.0` and large integers.
import { joinMapped, repeat, replaceMatches } from "../budget.ts";
import { raise } from "../errors.ts";
import { sorted } from "./compare.ts";
import { Dict, OrderedDict } from "./dict.ts";
import { repr } from "./print.ts";
import { asItems, asText, type Value, wrongType } from "./values.ts";

const TOKEN =
  /[ \t\r\n]*("[^"\\]*(?:\\.[^"\\]*)*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|-?[a-zA-Z]+|.|$)/sy;

function parseScalar(token: string): Value {
  if (/^-?\d+$/.test(token)) return BigInt(token);
  if (/^(NaN|-?Infinity)$/.test(token)) return Number(token);
  try {
    return JSON.parse(token) as Value;
  } catch {
    return raise("the text is not valid JSON");
  }
}

export function parseJson(text: string, { ordered = false } = {}): Value {
  let [token, offset] = ["", 0];
  const advance = (): string => {
    const taken = token;
    TOKEN.lastIndex = offset;
    token = TOKEN.exec(text)?.[1] ?? "";
    offset = TOKEN.lastIndex;
    return taken;
  };
  const expect = (wanted: string): void => {
    if (advance() !== wanted) raise("the text is not valid JSON");
  };
  const until = <T>(closer: string, parseItem: () => T): T[] => {
    const items: T[] = [];
    while (token !== closer) {
      if (items.length > 0) expect(",");
      items.push(parseItem());
    }
    advance();
    return items;
  };
  const parseValue = (): Value => {
    const first = advance();
    if (first === "[") return until("]", parseValue);
    if (first !== "{") return parseScalar(first);
    const entries = until("}", () => {
      const key = parseScalar(token.startsWith('"') ? advance() : "");
      expect(":");
      return [key, parseValue()] as const;
    });
    return ordered ? new OrderedDict(entries) : new Dict(entries);
  };
  advance();
  const value = parseValue();
  expect("");
  return value;
}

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
