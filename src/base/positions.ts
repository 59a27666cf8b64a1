import type { Place } from "./errors.ts";

/** The line index of the most recent text is cached: one file can have thousands of problems. */
let indexed = { text: "", lineStarts: [0] };

function lineStartsOf(text: string): readonly number[] {
  if (indexed.text !== text) {
    const ends = [...text.matchAll(/\r\n?|\n/g)].map((match) => match.index + match[0].length);
    indexed = { text, lineStarts: [0, ...ends] };
  }
  return indexed.lineStarts;
}

/** Both count from 1. */
function positionIn(text: string, offset: number): [line: number, column: number] {
  const starts = lineStartsOf(text);
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return [low + 1, offset - (starts[low] ?? 0) + 1];
}

export function placeAt(file: string, text: string, offset: number): Place {
  const [line, column] = positionIn(text, offset);
  const starts = lineStartsOf(text);
  return { file, line, column, sourceLine: text.slice(starts[line - 1], starts[line]).trimEnd() };
}
