// The interpreter's side of the limits that all template engines share.
import { checkSize, checkWork } from "../limits/budget.ts";

/** Reading the clock costs more than a step does. */
const STEPS_BETWEEN_CHECKS = 1024;
/** A step stands for up to 64 characters read or built, so the count also bounds memory. */
const OPERATIONS_PER_STEP = 32;

let steps = 0;
let nextCheck = STEPS_BETWEEN_CHECKS;

export function resetSteps(): void {
  [steps, nextCheck] = [0, STEPS_BETWEEN_CHECKS];
}

/** Counts work. Every loop whose length a template controls must call this. */
export function step(count = 1): void {
  steps += count;
  if (steps < nextCheck) return;
  nextCheck = steps + STEPS_BETWEEN_CHECKS;
  checkWork(steps * OPERATIONS_PER_STEP);
}

/** Counts one pass of a built-in JavaScript function over a text. */
export function stepOver(text = ""): void {
  step(1 + (text.length >> 6));
}

/** `checkSize` for a list or a dict. An item takes 8 bytes, where a character takes 1. */
export function checkItems(count: number): void {
  checkSize(count * 8);
}

export function repeat(text: string, times: number): string {
  if (times <= 0 || text === "") return "";
  checkSize(text.length * times);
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
    checkSize(joined.length);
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
    checkSize(result.length);
    end = match.index + match[0].length;
  }
}
