// The filters that work on numbers.
import { raise } from "../errors.ts";
import { intArgument, method } from "../python/arguments.ts";
import { calculate } from "../python/arithmetic.ts";
import { Bytes } from "../python/bytes.ts";
import { formatValue } from "../python/format-spec.ts";
import {
  absolute,
  divideHalfEven,
  isNegative,
  parseDecimal,
  parseInteger,
  scaleByTen,
  toFloat,
  truncate,
} from "../python/numbers.ts";
import {
  asInt,
  asNumber,
  asText,
  isTruthy,
  Undefined,
  type Value,
  wrongType,
} from "../python/values.ts";
import type { Filter } from "./host.ts";

function numberArgument(value: Value): bigint | number {
  return asNumber(value) ?? wrongType("a number", value);
}

/** Python's `float(value)`, or undefined where the value is not a number. */
function tryFloat(value: Value): number | undefined {
  if (value instanceof Undefined) value.fail();
  if (value instanceof Bytes) wrongType("a string or a number", value);
  const [text, number] = [asText(value), asNumber(value)];
  if (text !== undefined) return parseDecimal(text);
  return number === undefined ? undefined : toFloat(number);
}

function toInt(value: Value, fallback: Value = 0n, base: Value = 10n): Value {
  const text = asText(value);
  if (text !== undefined && base instanceof Undefined) base.fail();
  const exact = text === undefined ? asInt(value) : parseInteger(text, Number(asInt(base) ?? -1));
  if (exact !== undefined) return exact;
  const float = tryFloat(value);
  return float === undefined || Number.isNaN(float) ? fallback : truncate(float);
}

/** Python's `round`: exact, with a tie going to the even digit. */
function roundHalfEven(number: bigint | number, precision: Value): Value {
  const places = precision === null ? 0n : intArgument(precision);
  if (typeof number === "bigint") {
    const unit = intArgument(calculate("**", 10n, places < 0n ? -places : 0n));
    return divideHalfEven(number, unit) * unit;
  }
  if (precision === null) return truncate(numberArgument(roundHalfEven(number, 0n)));
  if (!Number.isFinite(number) || places > 400n) return number;
  const size = places < -400n ? 0 : Number(`${scaleByTen(number, Number(places))}e${-places}`);
  if (!Number.isFinite(size)) raise("the result is too large for a float");
  return isNegative(number) ? -size : size;
}

function round(value: Value, precision: Value = 0n, how: Value = "common"): Value {
  if (how === "common") return roundHalfEven(numberArgument(value), precision);
  if (how !== "ceil" && how !== "floor") return raise("the method must be common, ceil or floor");
  const factor = calculate("**", 10n, precision);
  const scaled = numberArgument(calculate("*", numberArgument(value), factor));
  return calculate("/", truncate(typeof scaled === "number" ? Math[how](scaled) : scaled), factor);
}

function fileSize(value: Value, binary: Value = false): string {
  const bytes = tryFloat(value) ?? wrongType("a number", value);
  const base = isTruthy(binary) ? 1024n : 1000n;
  if (bytes === 1) return "1 Byte";
  if (bytes < base) return `${truncate(bytes)} Bytes`;
  let power = 1;
  while (power < 8 && !(bytes < base ** BigInt(power + 1))) power++;
  const size = (Number(base) * bytes) / Number(base ** BigInt(power + 1));
  const unit = base === 1024n ? `${"KMGTPEZY"[power - 1]}iB` : `${"kMGTPEZY"[power - 1]}B`;
  return `${formatValue(size, ".1f")} ${unit}`;
}

export const NUMBER_FILTERS: Record<string, Filter> = {
  abs: method("", (value) => {
    const number = numberArgument(value);
    return typeof number === "bigint" ? absolute(number) : Math.abs(number);
  }),
  filesizeformat: method("binary?", fileSize),
  float: method("default?", (value, fallback = 0) => tryFloat(value) ?? fallback),
  int: method("default? base?", toInt),
  round: method("precision? method?", round),
};
