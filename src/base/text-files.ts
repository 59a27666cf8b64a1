import { isBinary } from "./blobs.ts";
import { entryAt, readAtMost } from "./files.ts";
import { limits } from "./limits.ts";

/** The content of a file that can be merged or diffed: regular, readable, not huge, not binary. */
export function textAt(location: string): Buffer | undefined {
  const stats = entryAt(location);
  if (!stats?.isFile() || stats.size > limits.textBytes) return undefined;
  try {
    const bytes = readAtMost(location, limits.textBytes);
    return bytes && !isBinary(bytes) ? bytes : undefined;
  } catch {
    return undefined;
  }
}
