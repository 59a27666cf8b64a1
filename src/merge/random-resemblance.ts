// Guesses whether two lines are two values of the same random line.
import { isPlaceholder } from "./placeholder.ts";

/**
 * 0 if `text` is unlike `example`, 1 if it is alike enough where it stands in the right place, and
 * 2 or more if it is alike enough anywhere. Without an example, any random-looking text gets 1.
 */
export function resemblance(example: string | undefined, text: string): number {
  if (isPlaceholder(text)) return 1;
  if (example === undefined) return looksRandom(text) ? 1 : 0;
  const words = wordsOf(example);
  const shared = words.intersection(wordsOf(text)).size;
  const [a, b] = [example.trim(), text.trim()];
  const hasSameSize = a.length === b.length && a.split(" ").length === b.split(" ").length;
  if (hasSameSize || skeleton(a) === skeleton(b)) {
    const isDistinctive = hasSameSize && a.length >= 16 && looksRandom(a) && looksRandom(b);
    return (isDistinctive ? 2 : 1) + shared;
  }
  return shared * 2 > words.size ? 1 : 0;
}

function looksRandom(text: string): boolean {
  return text.split(/\s+/).some((token) => token.length >= 8 && /\d/.test(token));
}

function wordsOf(text: string): Set<string> {
  return new Set(text.match(/\w{3,}/g));
}

/** The text with each word that has a digit replaced by 0. */
function skeleton(text: string): string {
  return text.replace(/\w+/g, (word) => (/\d/.test(word) ? "0" : word));
}
