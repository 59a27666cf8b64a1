// The members of spec.json that describe the spec itself.

import type { Node } from "jsonc-parser";
import type { JsonDocument } from "../base/json-document.ts";
import type { LocatedText } from "./spec.ts";

export const MEMBER_NAMES = [
  "$schema",
  "$comment",
  "$description",
  "$staged",
  "$record",
  "$files",
  "$use",
  "$message",
  "$instance",
] as const;

export function locatedText(
  document: JsonDocument,
  node: Node | undefined,
): LocatedText | undefined {
  if (node?.type !== "string") return undefined;
  return { text: node.value, place: () => document.placeOf(node) };
}
