// The filters that return a generator. As in Jinja, they do nothing until it is read.
import { checkItems, step, stepOver } from "../budget.ts";
import { raise } from "../errors.ts";
import { bind, method, sizeArgument, textArgument } from "../python/arguments.ts";
import { calculate } from "../python/arithmetic.ts";
import { equals } from "../python/compare.ts";
import { Dict, DictView } from "../python/dict.ts";
import { iterate, toList } from "../python/sequences.ts";
import {
  type Arguments,
  asText,
  isTruthy,
  LazySequence,
  Undefined,
  type Value,
  wrongType,
} from "../python/values.ts";
import type { Filter, FilterHost } from "./host.ts";
import { type Getter, getter, keyGetter } from "./item-getters.ts";

function lazy(signature: string, generate: (...args: Value[]) => Iterable<Value>): Filter {
  return method(signature, (value, ...args) => new LazySequence(generate(value, ...args)));
}

/** The filter or test that the first argument names, with the other arguments filled in. */
function named(kind: "filter" | "test", args: Arguments, host: FilterHost): Getter {
  const [name = null, ...positional] = args.positional;
  return (item) => host.lookUp(kind, textArgument(name))(item, { ...args, positional }, host);
}

function* map(value: Value, args: Arguments, host: FilterHost): Generator<Value> {
  if (!isTruthy(value)) return;
  let convert = named("filter", args, host);
  if (args.positional.length === 0) {
    const [attribute = null, fallback] = bind("attribute default?", args);
    convert = getter(attribute, fallback);
  }
  for (const item of iterate(value)) {
    stepOver(asText(item));
    yield convert(item);
  }
}

function selector(keeps: boolean, hasAttribute: boolean): Filter {
  function* select(value: Value, args: Arguments, host: FilterHost): Generator<Value> {
    if (!isTruthy(value)) return;
    if (hasAttribute && args.positional.length === 0) raise("the name of an attribute is missing");
    const get = getter(hasAttribute ? (args.positional[0] ?? null) : null);
    const positional = args.positional.slice(hasAttribute ? 1 : 0);
    const test = positional.length > 0 ? named("test", { ...args, positional }, host) : isTruthy;
    for (const item of iterate(value)) {
      stepOver(asText(item));
      if (isTruthy(test(get(item))) === keeps) yield item;
    }
  }
  return (value, args, host) => new LazySequence(select(value, args, host));
}

function* unique(
  value: Value,
  caseSensitive: Value = false,
  attribute: Value = null,
): Generator<Value> {
  const keyOf = keyGetter(attribute, caseSensitive);
  const seen = new Dict();
  for (const item of iterate(value)) {
    const [key, count] = [keyOf(item), seen.size];
    seen.set(key, null);
    if (seen.size > count) yield item;
  }
}

function* items(value: Value): Generator<Value> {
  if (value instanceof Undefined) return;
  yield* value instanceof Dict
    ? new DictView(value, "items").iterate()
    : wrongType("a dict", value);
}

function* batch(value: Value, size: Value, fill: Value = null): Generator<Value> {
  let row: Value[] = [];
  for (const item of iterate(value)) {
    if (equals(BigInt(row.length), size)) {
      yield row;
      row = [];
    }
    checkItems(row.push(item));
  }
  if (row.length === 0) return;
  const gaps = fill === null ? 0 : sizeArgument(size) - row.length;
  yield calculate("+", row, calculate("*", [fill], BigInt(gaps)));
}

function* slices(value: Value, count: Value, fill: Value = null): Generator<Value> {
  const [all, columns] = [toList(value), sizeArgument(count)];
  if (columns === 0) raise("the number of slices cannot be zero");
  for (let [column, start] = [0, 0]; column < columns; column++) {
    step();
    const isLong = column < all.length % columns;
    const end = start + Math.floor(all.length / columns) + (isLong ? 1 : 0);
    yield fill === null || isLong ? all.slice(start, end) : [...all.slice(start, end), fill];
    start = end;
  }
}

export const LAZY_FILTERS: Record<string, Filter> = {
  batch: lazy("linecount fill_with?", batch),
  items: lazy("", items),
  map: (value, args, host) => new LazySequence(map(value, args, host)),
  reject: selector(false, false),
  rejectattr: selector(false, true),
  select: selector(true, false),
  selectattr: selector(true, true),
  slice: lazy("slices fill_with?", slices),
  unique: lazy("case_sensitive? attribute?", unique),
};
