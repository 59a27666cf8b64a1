// The arithmetic operators.

import { checkSize } from "../../limits/budget.ts";
import { checkItems, repeat, step } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import { sizeArgument } from "./arguments.ts";
import { DictView } from "./dict.ts";
import {
  absolute,
  bitLength,
  checkBits,
  floorDivide,
  fromRatio,
  isNegative,
  toFloat,
  toRatio,
} from "./numbers.ts";
import { percentFormat } from "./percent-format.ts";
import { toMarkup } from "./print.ts";
import {
  asInt,
  asItems,
  asNumber,
  asText,
  Markup,
  sameKind,
  Tuple,
  typeName,
  Undefined,
  type Value,
} from "./values.ts";

export type Operator = "+" | "-" | "*" | "/" | "//" | "%" | "**";

export function calculate(operator: Operator, left: Value, right: Value): Value {
  const [a, b] = [asNumber(left), asNumber(right)];
  if (a !== undefined && b !== undefined) {
    const isDivision = operator === "/" || operator === "//" || operator === "%";
    if (isDivision && Number(b) === 0) raise("division by zero");
    if (typeof a === "bigint" && typeof b === "bigint") return onInts(operator, a, b);
    return onFloats(operator, toFloat(a), toFloat(b));
  }
  const result = onSequences(operator, left, right);
  if (result !== undefined) return result;
  for (const side of [left, right]) if (side instanceof Undefined) side.fail();
  if (operator === "-" && (left instanceof DictView || right instanceof DictView)) {
    unsupported("the difference of dict views");
  }
  return raise(
    `cannot apply ${operator} to ${typeName(left)} and ${typeName(right)}`,
    "Convert one side with the int or string filter. To join text, use ~.",
  );
}

function onInts(operator: Operator, a: bigint, b: bigint): Value {
  if (operator === "+") return a + b;
  if (operator === "-") return a - b;
  if (operator === "/") return fromRatio(a, b);
  if (operator === "**") {
    if (b < 0n) return floatPower(toFloat(a), toFloat(b));
    if (absolute(a) <= 1n) return b === 0n ? 1n : a ** (2n - (b % 2n));
    checkBits((bitLength(a) - 1) * Number(b));
    step(bitLength(a) * Number(b));
    return a ** b;
  }
  if (absolute(a) > 0xffffffffn || absolute(b) > 0xffffffffn) {
    const bits = bitLength(a) + bitLength(b);
    if (operator === "*") checkBits(bits);
  }
  if (operator === "*") return a * b;
  return operator === "//" ? floorDivide(a, b) : a - floorDivide(a, b) * b;
}

function onFloats(operator: Operator, a: number, b: number): number {
  if (operator === "+") return a + b;
  if (operator === "-") return a - b;
  if (operator === "*") return a * b;
  if (operator === "/") return a / b;
  if (operator === "**") return floatPower(a, b);
  // The remainder takes the sign of the divisor, even when it is zero.
  const remainder = a % b;
  const wraps = remainder !== 0 && remainder < 0 !== b < 0;
  if (operator === "%") return wraps ? remainder + b : remainder === 0 ? zeroLike(b) : remainder;
  const quotient = (a - remainder) / b - (wraps ? 1 : 0);
  if (quotient === 0) return zeroLike(a / b);
  return Math.floor(quotient) + (quotient - Math.floor(quotient) > 0.5 ? 1 : 0);
}

function zeroLike(signed: number): number {
  return isNegative(signed) ? -0 : 0;
}

function floatPower(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Number.POSITIVE_INFINITY)) return 1;
  if (!Number.isFinite(base) || !Number.isFinite(exponent)) return base ** exponent;
  if (base === 0 && exponent < 0) raise("division by zero");
  if (base < 0 && !Number.isInteger(exponent)) unsupported("a complex number");
  if (base !== 0 && Number.isInteger(exponent) && Math.abs(exponent) <= 1000) {
    // JavaScript multiplies repeatedly here, and loses digits that Python keeps.
    const [top, bottom] = toRatio(base);
    const power = BigInt(Math.abs(exponent));
    if (exponent < 0) return fromRatio(bottom ** power, top ** power);
    return fromRatio(top ** power, bottom ** power);
  }
  const result = base ** exponent;
  return Number.isFinite(result) ? result : raise("the result is too large for a float");
}

function onSequences(operator: Operator, left: Value, right: Value): Value | undefined {
  if (operator === "+") return concatenate(left, right);
  if (operator === "*") return repeated(left, right) ?? repeated(right, left);
  const text = operator === "%" ? asText(left) : undefined;
  if (text === undefined) return undefined;
  return sameKind(left, percentFormat(text, right, left instanceof Markup));
}

function concatenate(left: Value, right: Value): Value | undefined {
  const [first, second] = [asText(left), asText(right)];
  if (first !== undefined && second !== undefined) {
    checkSize(first.length + second.length);
    if (typeof left === "string" && typeof right === "string") return left + right;
    return new Markup(toMarkup(left).text + toMarkup(right).text);
  }
  const [head, tail] = [asItems(left), asItems(right)];
  if (!head || !tail || Array.isArray(left) !== Array.isArray(right)) return undefined;
  checkItems(head.length + tail.length);
  step((head.length + tail.length) >> 4);
  return Array.isArray(left) ? [...head, ...tail] : new Tuple([...head, ...tail]);
}

function repeated(sequence: Value, count: Value): Value | undefined {
  if (asInt(count) === undefined) return undefined;
  const times = Math.max(0, sizeArgument(count));
  const text = asText(sequence);
  if (text !== undefined) return sameKind(sequence, repeat(text, times));
  const items = asItems(sequence);
  if (!items) return undefined;
  const length = items.length * times;
  checkItems(length);
  step(length);
  const copies = Array.from({ length }, (_, index) => items[index % items.length] ?? null);
  return sequence instanceof Tuple ? new Tuple(copies) : copies;
}
