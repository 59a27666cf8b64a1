// The `merge` policy: adds what a file lacks, and never changes what it has.
import { addMissingJson } from "./additive-json.ts";
import { addMissingLines } from "./additive-lines.ts";
import { lineEndsOf, toCrlf, toLf } from "./line-ends.ts";
import { isBinaryOrUtf16, splitLines, withoutLineEnd } from "./text.ts";

export interface AdditiveMerge {
  readonly isJson: boolean;
  /** The file as it is. */
  readonly current: Buffer;
  /** What the spec generates now. */
  readonly incoming: Buffer;
  /** What the spec generated last time. None of it is added again, so deletions last. */
  readonly previous?: Buffer | undefined;
}

/** Whether `incoming` has all the lines of `current` in their order. In JSON, commas may differ. */
function onlyAdds(current: Buffer, incoming: Buffer, isJson: boolean): boolean {
  const [wanted = [], lines = []] = [current, incoming].map((bytes) =>
    splitLines(bytes).map((line) =>
      isJson ? withoutLineEnd(line).replace(/,$/, "") : withoutLineEnd(line),
    ),
  );
  let found = 0;
  for (const line of lines) if (line === wanted[found]) found++;
  return found === wanted.length && lines.length > found;
}

/**
 * An unedited file becomes the new version, if that only adds lines.
 * Returns `current` itself if nothing is missing. Returns undefined if a side is binary, UTF-16 or
 * invalid JSON, or if the two JSON documents are of different types, such as an array and an object.
 */
export function addMissing({
  isJson,
  current,
  incoming,
  previous,
}: AdditiveMerge): Buffer | undefined {
  if ([current, incoming, previous].some((side) => side && isBinaryOrUtf16(side))) return undefined;
  const isUnedited = previous !== undefined && toLf(previous).equals(toLf(current));
  if (isUnedited && onlyAdds(current, incoming, isJson)) {
    return lineEndsOf(current) === "crlf" ? toCrlf(incoming) : incoming;
  }
  const merged = (isJson ? addMissingJson : addMissingLines)(current, incoming, previous);
  return merged?.equals(current) ? current : merged;
}
