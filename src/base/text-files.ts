import { readFileSync, type Stats } from "node:fs";
import { isBinary } from "./blobs.ts";
import { entryAt } from "./files.ts";
import { limits } from "./limits.ts";

/** The content of a file that can be merged or diffed: regular, readable, not huge, not binary. */
export function textAt(
  location: string,
  stats: Stats | undefined = entryAt(location),
): Buffer | undefined {
  if (!stats?.isFile() || stats.size > limits.textBytes) return undefined;
  try {
    const bytes = readFileSync(location);
    return isBinary(bytes) ? undefined : bytes;
  } catch {
    return undefined;
  }
}
