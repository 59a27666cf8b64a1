/** "Did you mean …?" for the candidate that `word` is most likely a typo of, if there is one. */
export async function didYouMean(
  word: string,
  candidates: readonly string[],
): Promise<string | undefined> {
  // The library allocates a large table as it loads, which a run without mistakes need not pay for.
  const { distance } = await import("fastest-levenshtein");
  const typed = word.toLowerCase().slice(0, 100);
  const letters = (text: string): string => [...text].sort().join("");
  let best: string | undefined;
  let bestCost = Math.max(1, Math.floor(typed.replace(/^[-$]+/, "").length / 3)) + 1;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const isNear = letters(known) === letters(typed) || known.endsWith(`/${typed}`);
    const cost = Math.min(distance(typed, known), isNear ? 1 : Number.POSITIVE_INFINITY);
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
  }
  return best === undefined ? undefined : `Did you mean ${JSON.stringify(best)}?`;
}
