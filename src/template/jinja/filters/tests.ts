// The tests, as in `value is defined`.

import { unsupported } from "../errors.ts";
import { method, NO_ARGUMENTS, table } from "../python/arguments.ts";
import { calculate } from "../python/arithmetic.ts";
import { Bytes } from "../python/bytes.ts";
import { COMPARISONS, contains, equals } from "../python/compare.ts";
import { Dict } from "../python/dict.ts";
import { str } from "../python/print.ts";
import { tryIterate } from "../python/sequences.ts";
import { STRING_METHODS } from "../python/string-methods.ts";
import {
  asItems,
  asNumber,
  asText,
  Markup,
  PyObject,
  Range,
  Tuple,
  typeName,
  Undefined,
  type Value,
} from "../python/values.ts";
import type { Filter } from "./host.ts";

const plain = (run: (value: Value) => Value): Filter => method("", run);
const comparison = (operator: keyof typeof COMPARISONS): Filter =>
  method("other /", COMPARISONS[operator]);
const stringTest = (name: string): Filter =>
  plain((value) => STRING_METHODS.get(name)?.(str(value), NO_ARGUMENTS) ?? false);

function hasRemainder(value: Value, divisor: Value, remainder: bigint): boolean {
  return equals(calculate("%", value, divisor), remainder);
}

function isSequence(value: Value): boolean {
  if (value instanceof Undefined) return !value.isStrict;
  const isIndexable = [Dict, Range, Bytes].some((type) => value instanceof type);
  return isIndexable || (asText(value) ?? asItems(value)) !== undefined;
}

/** Whether two equal strings or numbers are one object depends on Python's internals. */
function isSameObject(left: Value, right: Value): boolean {
  if (typeName(left) !== typeName(right)) return false;
  const isSmallInt = typeof left === "bigint" && left >= -5n && left <= 256n;
  const isImmutable = left instanceof Tuple || (asText(left) ?? asNumber(left)) !== undefined;
  const isUncertain = isImmutable && !isSmallInt && typeof left !== "boolean";
  if (isUncertain && (Number.isNaN(left) || equals(left, right))) {
    unsupported(`sameas on equal values of type ${typeName(left)}`);
  }
  return left === right;
}

export const TESTS = table<Filter>({
  boolean: plain((value) => typeof value === "boolean"),
  callable: plain((value) => value instanceof PyObject && value.call !== undefined),
  defined: plain((value) => !(value instanceof Undefined)),
  divisibleby: method("num", (value, divisor) => hasRemainder(value, divisor, 0n)),
  escaped: plain((value) => value instanceof Markup || typeName(value) === "TemplateModule"),
  even: plain((value) => hasRemainder(value, 2n, 0n)),
  false: plain((value) => value === false),
  float: plain((value) => typeof value === "number"),
  in: method("seq", (value, container) => contains(container, value)),
  integer: plain((value) => typeof value === "bigint"),
  iterable: plain((value) => tryIterate(value) !== undefined),
  lower: stringTest("islower"),
  mapping: plain((value) => value instanceof Dict),
  none: plain((value) => value === null),
  number: plain((value) => asNumber(value) !== undefined),
  odd: plain((value) => hasRemainder(value, 2n, 1n)),
  sameas: method("other", isSameObject),
  sequence: plain(isSequence),
  string: plain((value) => asText(value) !== undefined),
  true: plain((value) => value === true),
  undefined: plain((value) => value instanceof Undefined),
  upper: stringTest("isupper"),
  "==": comparison("=="),
  eq: comparison("=="),
  equalto: comparison("=="),
  "!=": comparison("!="),
  ne: comparison("!="),
  ">": comparison(">"),
  gt: comparison(">"),
  greaterthan: comparison(">"),
  ">=": comparison(">="),
  ge: comparison(">="),
  "<": comparison("<"),
  lt: comparison("<"),
  lessthan: comparison("<"),
  "<=": comparison("<="),
  le: comparison("<="),
});
