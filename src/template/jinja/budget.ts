// The interpreter's side of the limits that all template engines share.
import { checkSize, checkTime } from "../limits/budget.ts";

/** Reading the clock costs more than a step does. */
const STEPS_BETWEEN_CHECKS = 1024;

let stepsLeft = STEPS_BETWEEN_CHECKS;

/** Counts work. Every loop whose length a template controls must call this. */
export function step(count = 1): void {
  stepsLeft -= count;
  if (stepsLeft > 0) return;
  stepsLeft = STEPS_BETWEEN_CHECKS;
  checkTime();
}

/** Call this with the length of a string, if possible before building it. */
export function checkLength(characters: number): void {
  checkSize(characters);
}

/** The same for a list or a dict. An item takes 8 bytes, where a character takes 1. */
export function checkItems(count: number): void {
  checkSize(count * 8);
}

export function repeat(text: string, times: number): string {
  if (times <= 0 || text === "") return "";
  checkLength(text.length * times);
  return text.repeat(times);
}

/** `items.map(convert).join(separator)` within the limits. */
export function joinMapped<T>(
  items: Iterable<T>,
  separator: string,
  convert: (item: T) => string,
): string {
  let joined: string | undefined;
  for (const item of items) {
    step();
    joined = joined === undefined ? convert(item) : joined + separator + convert(item);
    checkLength(joined.length);
  }
  return joined ?? "";
}

/** `text.replace(pattern, convert)` within the limits. `pattern` is global and never matches "". */
export function replaceMatches(
  text: string,
  pattern: RegExp,
  convert: (match: RegExpExecArray) => string,
): string {
  let result = "";
  let end = 0;
  for (;;) {
    pattern.lastIndex = end;
    const match = pattern.exec(text);
    if (!match) return result + text.slice(end);
    step();
    result += text.slice(end, match.index) + convert(match);
    checkLength(result.length);
    end = match.index + match[0].length;
  }
}
