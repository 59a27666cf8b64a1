// The methods of tuple, list and dict.
import { checkItems, step } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import {
  bind,
  flagArgument,
  intArgument,
  type Method,
  method,
  sizeArgument,
  table,
} from "./arguments.ts";
import { isSameOrEqual, sorted } from "./compare.ts";
import { Dict, DictView, OrderedDict } from "./dict.ts";
import { repr } from "./print.ts";
import { iterate, toList, unpack } from "./sequences.ts";
import { type Arguments, Tuple, Undefined, type Value } from "./values.ts";

/** A method that changes its object and returns None. */
function mutator<Self>(
  signature: string,
  run: (self: Self, ...args: Value[]) => unknown,
): Method<Self> {
  return method(signature, (self: Self, ...args) => {
    run(self, ...args);
    if (Array.isArray(self)) checkItems(self.length);
    return null;
  });
}

function indexOf(items: readonly Value[], item: Value, start: Value = 0n, stop?: Value): number {
  const position = (bound: Value): number => {
    const index = Number(intArgument(bound));
    return index < 0 ? Math.max(0, index + items.length) : Math.min(index, items.length);
  };
  const end = stop === undefined ? items.length : position(stop);
  for (let index = position(start); index < end; index++) {
    if (isSameOrEqual(items[index] ?? null, item)) return index;
  }
  return raise("the item is not in the list");
}

function existingIndex(items: readonly Value[], index: Value): number {
  const position = sizeArgument(index);
  if (items.at(position) === undefined) raise("the index is outside the list");
  return position;
}

function splice(list: Value[], index: number, count: number, ...added: Value[]): Value {
  step(list.length >> 6);
  return list.splice(index, count, ...added)[0] ?? null;
}

const SEARCHES: Record<string, Method<readonly Value[]>> = {
  count: method("value /", (items, wanted) =>
    BigInt(items.filter((item) => isSameOrEqual(item, wanted)).length),
  ),
  index: method("value start? stop? /", (items, item, start, stop) =>
    BigInt(indexOf(items, item, start, stop)),
  ),
};

export const TUPLE_METHODS = table(SEARCHES);

export const LIST_METHODS = table<Method<Value[]>>({
  ...SEARCHES,
  __setitem__: mutator("index value /", (list, at, item) =>
    splice(list, existingIndex(list, at), 1, item),
  ),
  append: mutator("object /", (list, item) => list.push(item)),
  clear: mutator("", (list) => list.splice(0)),
  copy: method("", toList),
  extend: mutator("iterable /", (list, items) => {
    for (const item of toList(items)) list.push(item);
  }),
  insert: mutator("index object /", (list, at, item) => splice(list, sizeArgument(at), 0, item)),
  pop: method("index? /", (list, index = -1n) => splice(list, existingIndex(list, index), 1)),
  remove: mutator("value /", (list, item) => splice(list, indexOf(list, item), 1)),
  reverse: mutator("", (list) => step(list.reverse().length >> 6)),
  sort: (list, args) => {
    if (args.positional.length > 0) raise("sort takes only keyword arguments");
    const [key = null, reverse = false] = bind("key? reverse?", args);
    if (key !== null) unsupported("the key argument of sort");
    const items = sorted(list, (item) => item, flagArgument(reverse));
    for (const [index, item] of items.entries()) list[index] = item;
    return null;
  },
});

/** What `dict(...)` and `update(...)` do with their arguments. */
export function updateDict(dict: Dict, { positional, keywords }: Arguments): Dict {
  if (positional.length > 1) raise(`expected at most 1 argument, but got ${positional.length}`);
  const [source = []] = positional;
  if (source instanceof Undefined) source.fail();
  for (const pair of iterate(source instanceof Dict ? new DictView(source, "items") : source)) {
    const [key = null, value = null] = unpack(pair, 2);
    dict.set(key, value);
  }
  for (const [key, value] of keywords) dict.set(key, value);
  return dict;
}

function pop(dict: Dict, key: Value, fallback?: Value): Value {
  const found = dict.has(key) ? dict.get(key) : fallback;
  dict.delete(key);
  return found === undefined ? raise(`the dict has no key ${repr(key)}`) : found;
}

/** An OrderedDict takes these two arguments by keyword too. */
function withKeyAndDefault(run: (dict: Dict, ...args: Value[]) => Value): Method<Dict> {
  return (dict, args) =>
    run(dict, ...bind(dict instanceof OrderedDict ? "key default?" : "key default? /", args));
}

export const DICT_METHODS = table<Method<Dict>>({
  __delitem__: mutator("key /", (dict, key) => pop(dict, key)),
  __setitem__: mutator("key value /", (dict, key, value) => dict.set(key, value)),
  clear: mutator("", (dict) => {
    for (const key of toList(dict)) dict.delete(key);
  }),
  copy: method("", (dict) => dict.withEntries(dict.entries())),
  fromkeys: method("iterable value? /", (dict, keys, value = null) =>
    dict.withEntries(toList(keys).map((key) => [key, value])),
  ),
  get: method("key default? /", (dict, key, fallback = null) =>
    dict.has(key) ? (dict.get(key) ?? null) : fallback,
  ),
  items: method("", (dict) => new DictView(dict, "items")),
  keys: method("", (dict) => new DictView(dict, "keys")),
  pop: withKeyAndDefault(pop),
  popitem: (dict, args) => {
    const [last = true] = bind(dict instanceof OrderedDict ? "last?" : "", args);
    const key = toList(dict).at(intArgument(last) ? -1 : 0);
    return key === undefined ? raise("the dict is empty") : new Tuple([key, pop(dict, key)]);
  },
  setdefault: withKeyAndDefault((dict, key, fallback = null) => {
    if (!dict.has(key)) dict.set(key, fallback);
    return dict.get(key) ?? null;
  }),
  update: (dict, args) => {
    updateDict(dict, args);
    return null;
  },
  values: method("", (dict) => new DictView(dict, "values")),
});
