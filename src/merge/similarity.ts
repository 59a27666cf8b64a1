// How alike two files are, for finding renames.
import { splitLines, withoutLineEnd } from "./text.ts";

export interface Fingerprint {
  /** The hashes of the distinct lines, in increasing order. */
  readonly hashes: Float64Array;
  /** For each hash, the total length of the lines that have it. */
  readonly weights: Float64Array;
  readonly total: number;
}

export function fingerprint(bytes: Buffer): Fingerprint {
  const weights = new Map<number, number>();
  let total = 0;
  for (const line of splitLines(bytes)) {
    const text = withoutLineEnd(line);
    const hash = Number(BigInt.asUintN(53, Bun.hash.wyhash(text)));
    weights.set(hash, (weights.get(hash) ?? 0) + text.length + 1);
    total += text.length + 1;
  }
  const hashes = Float64Array.from(weights.keys()).sort();
  return { hashes, weights: hashes.map((hash) => weights.get(hash) as number), total };
}

/** The share of the larger file, from 0 to 1, that is in lines which both have. */
export function similarity(a: Fingerprint, b: Fingerprint): number {
  const larger = Math.max(a.total, b.total);
  if (larger === 0) return 1;
  let shared = 0;
  for (let i = 0, j = 0; i < a.hashes.length && j < b.hashes.length; ) {
    const difference = (a.hashes[i] as number) - (b.hashes[j] as number);
    if (difference < 0) i++;
    else if (difference > 0) j++;
    else shared += Math.min(a.weights[i++] as number, b.weights[j++] as number);
  }
  return shared / larger;
}
