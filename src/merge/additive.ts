// The `merge` policy: adds what a file lacks, and never changes what it has.
import { addMissingJson } from "./additive-json.ts";
import { addMissingLines } from "./additive-lines.ts";
import { isBinary } from "./text.ts";

export interface AdditiveMerge {
  readonly isJson: boolean;
  /** The file as it is. */
  readonly current: Buffer;
  /** What the spec generates now. */
  readonly incoming: Buffer;
  /** What the spec generated last time. None of it is added again, so deletions last. */
  readonly previous?: Buffer | undefined;
}

/**
 * Returns `current` itself if nothing is missing. Returns undefined if a side is binary, UTF-16 or
 * invalid JSON, or if the two JSON documents are of different types, such as an array and an object.
 */
export function addMissing({
  isJson,
  current,
  incoming,
  previous,
}: AdditiveMerge): Buffer | undefined {
  if ([current, incoming, previous].some((side) => side && isBinary(side))) return undefined;
  const merged = (isJson ? addMissingJson : addMissingLines)(current, incoming, previous);
  return merged?.equals(current) ? current : merged;
}
