// The checks that a template engine calls while it renders. They apply inside `withinLimits`.
import { fail, type Place } from "../../base/errors.ts";
import { formatBytes, limits } from "../../base/limits.ts";

/** The budget for a render in the main process, which handles no signal until the render ends. */
const QUICK = { milliseconds: 250, size: 256 * 1024, operations: 2 ** 26 };

/** Stops an attempt in the main process. The attempt counts as stopped even if this is caught. */
export class TooSlowForMainProcess extends Error {}

interface Budget {
  /** On the clock of `performance.now()`. */
  readonly deadline: number;
  readonly isMainProcess: boolean;
  readonly place: () => Place;
  isAbandoned: boolean;
}

let budget: Budget | undefined;

export function failOnTime(at?: Place): never {
  const message = `rendering did not end within the limit of ${limits.renderSeconds} seconds`;
  fail(message, "Shorten the template's loops and ranges.", at);
}

export function failOnMemory(limit: number, at?: Place): never {
  const message = `rendering needs more memory than the limit of ${formatBytes(limit)}`;
  fail(message, "Shorten the template's loops and ranges, or split the file.", at);
}

function leaveMainProcess(): void {
  if (!budget?.isMainProcess) return;
  budget.isAbandoned = true;
  throw new TooSlowForMainProcess();
}

/** Call this in each round of a loop, and for each filter, macro or include. */
export function checkTime(): void {
  if (!budget || performance.now() < budget.deadline) return;
  leaveMainProcess();
  failOnTime(budget.place());
}

/** Call this with the length of a string or list, if possible before building it. */
export function checkSize(size: number): void {
  if (size <= QUICK.size) return;
  if (size > limits.renderedCharacters) failOnMemory(limits.renderedCharacters, budget?.place());
  leaveMainProcess();
}

/** Call this before a built-in operation that can take more than linear time, with its worst case. */
export function checkWork(operations: number): void {
  if (operations > QUICK.operations) leaveMainProcess();
  checkTime();
}

/** Counts the characters and items in `value`, and gives up once there are more than `most`. */
function sizeOf(value: unknown, most: number): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return 0;
  const items: Iterable<unknown> =
    Array.isArray(value) || value instanceof Map ? value : Object.values(value);
  let size = 0;
  for (const item of items) {
    size += 1 + sizeOf(item, most - size - 1);
    if (size > most) break;
  }
  return size;
}

/** Like `checkSize`, but also for nested lists, which can hold one large list many times. */
export function checkValue(value: unknown): void {
  if (typeof value === "string" || Array.isArray(value)) checkSize(value.length);
  if (typeof value !== "object" || !budget?.isMainProcess) return;
  if (sizeOf(value, QUICK.size) > QUICK.size) leaveMainProcess();
}

/** Runs `work` in the main process. Returns undefined if it proves too slow or too large for that. */
export function attemptQuickly<T>(work: () => T, place: () => Place): { result: T } | undefined {
  const outer = budget;
  const deadline = performance.now() + QUICK.milliseconds;
  const attempt: Budget = { deadline, isMainProcess: true, place, isAbandoned: false };
  budget = attempt;
  try {
    const result = work();
    return attempt.isAbandoned ? undefined : { result };
  } catch (error) {
    if (attempt.isAbandoned) return undefined;
    throw error;
  } finally {
    budget = outer;
  }
}

/** In a child process, one budget covers all that it does. */
export function startChildBudget(milliseconds: number, at: Place): void {
  const deadline = performance.now() + milliseconds;
  budget = { deadline, isMainProcess: false, place: () => at, isAbandoned: false };
}
