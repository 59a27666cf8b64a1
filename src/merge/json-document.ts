// JSON and JSONC, parsed with the positions that editing in place needs.
import { isUtf8 } from "node:buffer";
import { type Node, type ParseError, parseTree } from "jsonc-parser";

/** Deeper documents are not merged, so that recursion cannot overflow the stack. */
const MAX_DEPTH = 200;
const STRING_OR_COMMENT = /"[^"\\]*(?:\\.[^"\\]*)*"|\/\/[^\r\n]*|\/\*[\s\S]*?\*\//g;

export interface JsonDocument {
  readonly text: string;
  readonly lineEnd: string;
  /** One level of indentation, if any line is indented. */
  readonly indentUnit: string | undefined;
  /** Whether the document has members and all of them are on one line. */
  readonly isOneLine: boolean;
  readonly comments: ReadonlySet<string>;
}

export interface JsonValue {
  readonly document: JsonDocument;
  readonly type: Node["type"];
  readonly start: number;
  readonly end: number;
  /** Where the key starts, for a member of an object. Otherwise the same as `start`. */
  readonly memberStart: number;
  readonly keyEnd: number;
  /** The key, or the index in an array. */
  readonly key: string;
  readonly members: ReadonlyMap<string, JsonValue>;
  /** Equal for equal values, whatever their formatting, key order and number spelling. */
  readonly canonical: string;
}

/** Returns undefined for anything but UTF-8 JSON or JSONC without duplicate keys. */
export function parseJson(bytes: Buffer): JsonValue | undefined {
  if (!isUtf8(bytes)) return undefined;
  const text = bytes.toString("utf8");
  const errors: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = parseTree(text.replace(/^\uFEFF/, " "), errors, { allowTrailingComma: true });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
  if (!root || errors.length > 0) return undefined;
  const body = text.slice(root.offset, root.offset + root.length);
  const document = {
    text,
    lineEnd: /\r?\n/.exec(text)?.[0] ?? "\n",
    indentUnit: /\n([ \t]+)[^\s*/]/.exec(body)?.[1],
    isOneLine: !body.includes("\n") && (root.children?.length ?? 0) > 0,
    comments: new Set(commentsIn(text)),
  };
  return toValue(document, root, "", 0);
}

export function commentsIn(text: string): string[] {
  if (!text.includes("/")) return [];
  return (text.match(STRING_OR_COMMENT) ?? []).filter((token) => token.startsWith("/"));
}

export function textOf(value: JsonValue): string {
  return value.document.text.slice(value.start, value.end);
}

/** The whole document, with another text for its top-level value. */
export function replaceRoot(root: JsonValue, text: string): Buffer {
  const original = root.document.text;
  return Buffer.from(original.slice(0, root.start) + text + original.slice(root.end));
}

export function isContainer(value: JsonValue): boolean {
  return value.type === "object" || value.type === "array";
}

export function isSame(a: JsonValue | undefined, b: JsonValue | undefined): boolean {
  return a?.canonical === b?.canonical;
}

export function canonicalItems(value: JsonValue): string[] {
  return Array.from(value.members.values(), (item) => item.canonical);
}

function toValue(
  document: JsonDocument,
  member: Node,
  index: string,
  depth: number,
): JsonValue | undefined {
  const [keyNode, node] =
    member.type === "property" ? (member.children ?? []) : [undefined, member];
  if (!node || depth > MAX_DEPTH) return undefined;
  const members = new Map<string, JsonValue>();
  for (const child of node.children ?? []) {
    const value = toValue(document, child, String(members.size), depth + 1);
    if (!value || members.has(value.key)) return undefined;
    members.set(value.key, value);
  }
  const end = node.offset + node.length;
  return {
    document,
    type: node.type,
    start: node.offset,
    end,
    memberStart: member.offset,
    keyEnd: member.offset + (keyNode?.length ?? 0),
    key: keyNode?.value ?? index,
    members,
    canonical:
      node.type === "number"
        ? canonicalNumber(document.text.slice(node.offset, end))
        : canonicalText(node, [...members.values()]),
  };
}

function canonicalText(node: Node, members: JsonValue[]): string {
  if (node.type === "array") return `[${members.map((item) => item.canonical).join()}]`;
  if (node.type !== "object") return JSON.stringify(node.value);
  const pairs = members.map(({ key, canonical }) => `${JSON.stringify(key)}:${canonical}`);
  return `{${pairs.sort().join()}}`;
}

/** Works on the digits, because different large numbers can round to the same double. */
function canonicalNumber(text: string): string {
  const [mantissa = "", exponent = "0"] = text.split(/e/i);
  const [whole = "", fraction = ""] = mantissa.split(".");
  const digits = (whole + fraction).replace(/^-?0*/, "");
  let length = digits.length;
  while (digits[length - 1] === "0") length--;
  if (length === 0) return "0";
  const power = BigInt(exponent) + BigInt(digits.length - length - fraction.length);
  return `${text.startsWith("-") ? "-" : ""}${digits.slice(0, length)}e${power}`;
}
