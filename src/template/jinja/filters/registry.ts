// Every filter and test, by name.
import { slugify } from "../extensions/slugify.ts";
import { method, table, textArgument } from "../python/arguments.ts";
import { attributeOf, missing } from "../python/attributes.ts";
import { hashOf } from "../python/dict.ts";
import { isTruthy, Undefined } from "../python/values.ts";
import type { Filter } from "./host.ts";
import { LAZY_FILTERS } from "./lazy-filters.ts";
import { LIST_FILTERS } from "./list-filters.ts";
import { NUMBER_FILTERS } from "./number-filters.ts";
import { prettyPrint } from "./pretty-print.ts";
import { TESTS } from "./tests.ts";
import { TEXT_FILTERS } from "./text-filters.ts";
import { sortedJson, WEB_FILTERS } from "./web-filters.ts";

const withDefault: Filter = method(
  "default_value? boolean?",
  (value, fallback = "", ifFalse = false) =>
    value instanceof Undefined || (isTruthy(ifFalse) && !isTruthy(value)) ? fallback : value,
);

export const REGISTRY: Record<"filter" | "test", ReadonlyMap<string, Filter>> = {
  filter: table<Filter>({
    ...TEXT_FILTERS,
    ...NUMBER_FILTERS,
    ...LIST_FILTERS,
    ...LAZY_FILTERS,
    ...WEB_FILTERS,
    attr: method("name", (value, name) => {
      const found = attributeOf(value, textArgument(name));
      return found === undefined ? missing(value, name) : found;
    }),
    d: withDefault,
    default: withDefault,
    pprint: method("", prettyPrint),
    // Cookiecutter adds these two.
    jsonify: method("indent?", (value, indent = 4n) => sortedJson(value, indent)),
    slugify,
  }),
  test: table<Filter>({
    ...Object.fromEntries(TESTS),
    filter: method("", (name) => REGISTRY.filter.has(hashOf(name))),
    test: method("", (name) => REGISTRY.test.has(hashOf(name))),
  }),
};
