// Combines the versions of a `merge` file that two layers of `$use` generate.

import { type Node, parseTree } from "jsonc-parser";
import { decodeUtf8 } from "../base/encoding.ts";
import { membersOf } from "../base/json-document.ts";
import { addMissing } from "../merge/additive.ts";

/** The values that both documents have under the same key, and that cannot be combined. */
function competingValues(one: Node, other: Node): [Node, Node][] {
  if (one.type === "array" && other.type === "array") return [];
  if (one.type !== "object" || other.type !== "object") return [[one, other]];
  const others = new Map(membersOf(other).map(({ name, value }) => [name, value]));
  return membersOf(one).flatMap(({ name, value }) => {
    const counterpart = others.get(name);
    return counterpart ? competingValues(value, counterpart) : [];
  });
}

function withLaterValues(combined: Buffer, later: Buffer): Buffer {
  const [text, laterText] = [decodeUtf8(combined), decodeUtf8(later)];
  if (text === undefined || laterText === undefined) return combined;
  const [root, laterRoot] = [parseTree(text), parseTree(laterText)];
  if (!root || !laterRoot) return combined;
  const result = competingValues(root, laterRoot).reduceRight(
    (edited, [old, { offset, length }]) =>
      edited.slice(0, old.offset) +
      laterText.slice(offset, offset + length) +
      edited.slice(old.offset + old.length),
    text,
  );
  return Buffer.from(result);
}

/** Where both JSON documents set a key, the later one wins. Undefined if they cannot be combined. */
export function combineLayers(earlier: Buffer, later: Buffer, isJson: boolean): Buffer | undefined {
  const combined = addMissing({ isJson, current: earlier, incoming: later });
  return combined && isJson ? withLaterValues(combined, later) : combined;
}
