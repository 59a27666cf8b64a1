// Merge bases that the record itself holds, because git's history may never have them.
import { isUtf8 } from "node:buffer";
import { blobId } from "../base/blobs.ts";
import type { AppliedSpec } from "./schema.ts";

export type CarriedBases = NonNullable<AppliedSpec["bases"]>;

export function encodeBase(bytes: Buffer): CarriedBases[string] {
  return isUtf8(bytes) ? bytes.toString() : { base64: bytes.toString("base64") };
}

/** Returns undefined if no entry has the base, or if its content does not have that id. */
export function findCarriedBase(record: readonly AppliedSpec[], id: string): Buffer | undefined {
  const stored = record.find(({ bases }) => bases?.[id] !== undefined)?.bases?.[id];
  if (stored === undefined) return undefined;
  const bytes =
    typeof stored === "string" ? Buffer.from(stored) : Buffer.from(stored.base64, "base64");
  return blobId(bytes) === id ? bytes : undefined;
}
