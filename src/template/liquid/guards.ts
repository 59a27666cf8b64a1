// Connects LiquidJS to the checks of limits/budget.ts. Its own limits miss `capture` and slow filters.
import {
  Context,
  defaultOperators,
  type FilterImplOptions,
  InlineCommentTag,
  type Liquid,
  LiquidTag,
  type Operators,
} from "liquidjs";
import { limits } from "../../base/limits.ts";
import { checkSize, checkTime, checkValue, checkWork } from "../limits/budget.ts";
import type { Scope } from "../scope.ts";
import { globalsOf, plainValue } from "./computed.ts";

export type FilterHandler = Extract<FilterImplOptions, CallableFunction>;
type Steps = Generator<unknown, unknown, unknown>;

const STEPS_PER_CHECK = 32;
let stepsTaken = 0;
/** What the last generator returned. Just before a range is built, this is its upper bound. */
let lastResult: unknown;

function isSteps(value: unknown): value is Steps {
  return typeof value === "object" && typeof (value as Steps | null)?.throw === "function";
}

/** A range never ends if adding 1 to its bound changes nothing. */
function checkRangeBound(): void {
  if (lastResult !== undefined && Math.abs(Number(lastResult)) > Number.MAX_SAFE_INTEGER / 2)
    checkWork(Number.POSITIVE_INFINITY);
  lastResult = undefined;
}

/** LiquidJS describes its work as nested generators. This runs them as its `toValueSync` does. */
export function evaluate(steps: unknown): unknown {
  if (!isSteps(steps)) return steps;
  let state = steps.next();
  while (!state.done) {
    let value: unknown;
    try {
      if (++stepsTaken % STEPS_PER_CHECK === 0) checkTime();
      value = evaluate(state.value);
    } catch (error) {
      state = steps.throw(error);
      continue;
    }
    state = steps.next(value);
  }
  lastResult = state.value;
  // Each block returns the text so far, which also covers `capture`.
  if (typeof lastResult === "string") checkSize(lastResult.length);
  return evaluate(state.value);
}

/** Answers are globals, so that a partial in `{% render %}` sees them too. */
export function limitedContext(liquid: Liquid, scope: Scope): Context {
  let allocated = 0;
  const memoryLimit = {
    // LiquidJS calls this before it builds a string or a list.
    use(size: number): void {
      checkTime();
      if (!(size > 0)) return;
      checkRangeBound();
      allocated += Number(size);
      checkSize(allocated > limits.renderedCharacters ? allocated : size);
    },
  } as Context["memoryLimit"];
  const options = { sync: true, globals: globalsOf(scope) };
  return new Context(Object.create(null), liquid.options, options, { liquid, memoryLimit });
}

const lengthOf = (value: unknown): number => String(value).length;
const searchCost = (text: unknown, part: unknown): number => lengthOf(text) * lengthOf(part);

/** The worst case of each filter that can take more than linear time in a single call. */
const FILTER_COSTS: Readonly<Record<string, (value: unknown, argument: unknown) => number>> = {
  remove: searchCost,
  remove_first: searchCost,
  remove_last: searchCost,
  replace: searchCost,
  replace_first: searchCost,
  replace_last: searchCost,
  // Splitting at spaces first trims with a regular expression that backtracks over long gaps.
  split: (text, part) => searchCost(text, /\s{100}/.test(String(text)) ? text : part),
};

function guardedFilter(name: string, filter: FilterHandler): FilterHandler {
  const cost = FILTER_COSTS[name];
  return function (value, ...args) {
    lastResult = undefined;
    checkWork(cost?.(value, args[0]) ?? 0);
    const result = evaluate(filter.call(this, plainValue(value), ...args.map(plainValue)));
    checkValue(result);
    return result;
  };
}

const contains = defaultOperators.contains as (left: unknown, right: unknown) => boolean;

export const guardedOperators: Operators = {
  ...defaultOperators,
  contains: (left: unknown, right: unknown) => {
    if (typeof left === "string") checkWork(searchCost(left, right));
    return contains(plainValue(left), plainValue(right));
  },
};

/** A comment is checked with a regular expression that backtracks over blank lines. */
class GuardedCommentTag extends InlineCommentTag {
  constructor(...args: ConstructorParameters<typeof InlineCommentTag>) {
    checkWork(args[0].args.length ** 2);
    super(...args);
  }
}

/** Nested `liquid` tags each scan the same text again. */
class GuardedLiquidTag extends LiquidTag {
  constructor(...args: ConstructorParameters<typeof LiquidTag>) {
    checkTime();
    super(...args);
  }
}

export function guardFiltersAndTags(liquid: Liquid): void {
  for (const [name, filter] of Object.entries(liquid.filters)) {
    if (typeof filter === "function") liquid.registerFilter(name, guardedFilter(name, filter));
  }
  liquid.registerTag("#", GuardedCommentTag);
  liquid.registerTag("liquid", GuardedLiquidTag);
}
