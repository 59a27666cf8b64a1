// Python's `textwrap.wrap`, for the wordwrap filter.
import { checkWork } from "../../limits/budget.ts";
import { checkItems, stepOver } from "../budget.ts";
import { raise } from "../errors.ts";
import { matches, strip, substring, textLength, WORD } from "../python/text.ts";

const LETTER = "[\\p{L}\\p{Nl}\\p{No}_]";
const BEFORE_DASH = `[${WORD}!"'&.,?]`;
/** A hyphen inside a word is a place to break if it has two letters on each side. */
const AFTER_HYPHEN = `(?<=${LETTER}-?${LETTER}-)(?=${LETTER}-?${LETTER})`;
/** Two or more hyphens between words are a dash, which is a piece of its own. */
const DASH = `(?<=${BEFORE_DASH})-{2,}(?=[${WORD}])`;
const BREAKS = new RegExp(`[\\t-\\r ]+|${DASH}|${AFTER_HYPHEN}`, "gu");
const SPACES = /[\t-\r ]+/g;

/** Words and the gaps between them, last first. */
function piecesOf(line: string, breaksOnHyphens: boolean): string[] {
  checkWork(line.length * 64);
  const pieces: string[] = [];
  let start = 0;
  for (const { 0: gap, index } of matches(line, breaksOnHyphens ? BREAKS : SPACES)) {
    pieces.push(line.slice(start, index), gap);
    start = index + gap.length;
  }
  pieces.push(line.slice(start));
  return pieces.filter((piece) => piece !== "").reverse();
}

/** The start of a word that is too long for any line. */
function headOf(word: string, room: number, breaksOnHyphens: boolean): string {
  const head = substring(word, 0, room);
  const hyphen = breaksOnHyphens ? head.lastIndexOf("-") : -1;
  return hyphen > 0 && /[^-]/.test(head.slice(0, hyphen)) ? head.slice(0, hyphen + 1) : head;
}

export function wrapLine(
  text: string,
  width: number,
  breaksLongWords: boolean,
  breaksOnHyphens: boolean,
): string[] {
  if (width <= 0) raise("the width must be greater than 0");
  const pending = piecesOf(text, breaksOnHyphens);
  const isBlank = (piece?: string): boolean => piece !== undefined && strip(piece) === "";
  const lines: string[] = [];
  while (pending.length > 0) {
    if (lines.length > 0 && isBlank(pending.at(-1))) pending.pop();
    const line: string[] = [];
    let room = width;
    for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
      stepOver(piece);
      const length = textLength(piece);
      let taken = length <= room ? piece : undefined;
      if (length > width && breaksLongWords) taken = headOf(piece, room, breaksOnHyphens);
      else if (length > width && line.length === 0) taken = piece;
      if (taken !== undefined) line.push(taken);
      if (taken !== piece) pending.push(piece.slice(taken?.length));
      if (length > room) break;
      room -= length;
    }
    if (isBlank(line.at(-1))) line.pop();
    if (line.length > 0) checkItems(lines.push(line.join("")));
  }
  return lines;
}
