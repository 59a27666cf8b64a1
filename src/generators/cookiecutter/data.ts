// JSON as Python reads it: objects keep the order of their keys, and 1 is not 1.0.

import { type Node, type ParseError, parseTree } from "jsonc-parser";
import { membersOf } from "../../base/json-document.ts";

/** A `bigint` is Python's int, and a `number` its float. */
export type Data = null | boolean | string | bigint | number | Data[] | DataMap;
export type DataMap = Map<string, Data>;

/** `text` is the document that holds `node`. */
export function dataOf(node: Node, text: string): Data {
  if (node.type === "array") return (node.children ?? []).map((item) => dataOf(item, text));
  if (node.type === "object") {
    return new Map(membersOf(node).map(({ name, value }) => [name, dataOf(value, text)]));
  }
  if (node.type !== "number") return node.value;
  const written = text.slice(node.offset, node.offset + node.length);
  return /^-?\d+$/.test(written) ? BigInt(written) : Number(written);
}

/** Returns undefined if `text` is not JSON. */
export function parseData(text: string): Data | undefined {
  const errors: ParseError[] = [];
  try {
    const root = parseTree(text, errors);
    return root && errors.length === 0 ? dataOf(root, text) : undefined;
  } catch (error) {
    // Nested deeper than the call stack allows.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** One line of JSON, which `parseData` reads back as the same data. */
export function formatData(data: Data): string {
  if (Array.isArray(data)) return `[${data.map(formatData).join(", ")}]`;
  if (data instanceof Map) {
    const members = [...data].map(([key, value]) => `${JSON.stringify(key)}: ${formatData(value)}`);
    return `{${members.join(", ")}}`;
  }
  if (typeof data === "bigint") return String(data);
  const text = JSON.stringify(data);
  return typeof data === "number" && /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** Every string in `data`, keys included. */
export function stringsIn(data: Data): string[] {
  if (Array.isArray(data)) return data.flatMap(stringsIn);
  if (data instanceof Map) return [...data].flatMap(([key, value]) => [key, ...stringsIn(value)]);
  return typeof data === "string" ? [data] : [];
}

/** Returns undefined unless `text` is a JSON object. */
export function dictionaryIn(text: unknown): DataMap | undefined {
  const data = typeof text === "string" ? parseData(text) : undefined;
  return data instanceof Map ? data : undefined;
}
