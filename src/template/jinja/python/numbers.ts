// Exact conversions between ints, floats and decimal text.
import { step } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import { strip } from "./text.ts";

/** Python refuses to convert longer integers to or from decimal text. */
const MAX_DIGITS = 4300;
const MAX_BITS = 65_536;

export function absolute(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function bitLength(value: bigint): number {
  const hex = absolute(value).toString(16);
  step(hex.length >> 2);
  return (hex.length - 1) * 4 + 32 - Math.clz32(Number.parseInt(hex.charAt(0), 16));
}

export function checkBits(bits: number): void {
  if (bits > MAX_BITS) raise(`an integer is larger than the limit of ${MAX_BITS} bits`);
}

export function floorDivide(left: bigint, right: bigint): bigint {
  const quotient = left / right;
  return left % right !== 0n && left < 0n !== right < 0n ? quotient - 1n : quotient;
}

/** Divides by a positive number, and rounds a tie to the even result. */
export function divideHalfEven(numerator: bigint, denominator: bigint): bigint {
  const quotient = floorDivide(numerator, denominator);
  const twice = (numerator - quotient * denominator) * 2n;
  const isUp = twice > denominator || (twice === denominator && quotient % 2n !== 0n);
  return isUp ? quotient + 1n : quotient;
}

/** The exact value of a finite float. */
export function toRatio(value: number): [numerator: bigint, denominator: bigint] {
  let [scaled, shift] = [value, 0];
  for (; !Number.isInteger(scaled); shift++) scaled *= 2;
  step(shift);
  return [BigInt(scaled), 1n << BigInt(shift)];
}

/** The float that is nearest to a fraction. */
export function fromRatio(numerator: bigint, denominator: bigint): number {
  const [top, bottom] = [absolute(numerator), absolute(denominator)];
  const scaledBy = (shift: number): [bigint, bigint] =>
    shift >= 0 ? [top << BigInt(shift), bottom] : [top, bottom << BigInt(-shift)];
  let shift = 53 - bitLength(top) + bitLength(bottom);
  const [high, low] = scaledBy(shift);
  if (high / low >= 1n << 53n) shift--;
  shift = Math.min(shift, 1074);
  const half = Math.trunc(shift / 2);
  const size = Number(divideHalfEven(...scaledBy(shift))) * 2 ** -half * 2 ** (half - shift);
  if (!Number.isFinite(size)) raise("the result is too large for a float");
  return numerator < 0n !== denominator < 0n ? -size : size;
}

export function toFloat(value: bigint | number): number {
  const float = Number(value);
  if (typeof value === "bigint" && !Number.isFinite(float)) raise("too large for a float");
  return float;
}

export function truncate(value: bigint | number): bigint {
  if (typeof value === "bigint") return value;
  if (!Number.isFinite(value)) raise(`cannot convert ${floatText(value)} to an integer`);
  return BigInt(Math.trunc(value));
}

export function isNegative(value: bigint | number): boolean {
  return value < 0 || Object.is(value, -0);
}

/** `abs(value) * 10 ** places`, rounded exactly. JavaScript's toFixed rounds ties differently. */
export function scaleByTen(value: number, places: number): bigint {
  if (Math.abs(places) > MAX_DIGITS) unsupported(`a precision of ${places} digits`);
  const [top, bottom] = toRatio(Math.abs(value));
  const factor = 10n ** BigInt(Math.abs(places));
  step(Math.abs(places));
  return places >= 0 ? divideHalfEven(top * factor, bottom) : divideHalfEven(top, bottom * factor);
}

export function intText(value: bigint): string {
  const text = value.toString();
  step(text.length >> 2);
  if (text.length - (value < 0n ? 1 : 0) <= MAX_DIGITS) return text;
  return raise(`an integer of more than ${MAX_DIGITS} digits cannot be printed`);
}

export function floatText(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (isNegative(value)) return `-${floatText(-value)}`;
  if (!Number.isFinite(value)) return "inf";
  if (value !== 0 && (value < 1e-4 || value >= 1e16)) {
    return value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
  }
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

/** Trims the text of a number and removes its underscores. Misplaced ones stay, to be refused. */
function cleaned(text: string, digit: string): string {
  const trimmed = strip(text);
  if (/(?![0-9])\p{Nd}/u.test(trimmed)) unsupported("a number with digits outside ASCII");
  if (trimmed.length > MAX_DIGITS && /^[\w.+-]*$/.test(trimmed))
    unsupported("a number with this many digits");
  // These four count as spaces everywhere but around a number.
  if ([..."\x1c\x1d\x1e\x1f"].some((separator) => text.includes(separator))) return "";
  if (trimmed.length > MAX_DIGITS) return "";
  return trimmed.replace(new RegExp(`(?<=${digit})_(?=${digit})`, "gi"), "").toLowerCase();
}

/** Python's `int(text, base)`, or undefined where it raises ValueError. */
export function parseInteger(text: string, base: number): bigint | undefined {
  if (base !== 0 && (base < 2 || base > 36)) return undefined;
  const [, sign, rest = ""] = /^([+-]?)(.*)$/s.exec(cleaned(text, "[0-9a-z]")) ?? [];
  const prefixBase = [2, 8, 16][["0b", "0o", "0x"].indexOf(rest.slice(0, 2))];
  const hasPrefix = prefixBase !== undefined && (base === 0 || base === prefixBase);
  if (/^[+-]?0_[box]/i.test(strip(text)) && hasPrefix) return undefined;
  if (base === 0 && !hasPrefix && /^0+[1-9]/.test(rest)) return undefined;
  const radix = hasPrefix ? prefixBase : base || 10;
  const digits = hasPrefix ? rest.slice(2) : rest;
  if (!/^[0-9a-z]+$/.test(digits)) return undefined;
  let value = 0n;
  for (const character of digits) {
    step();
    const digit = Number.parseInt(character, 36);
    if (digit >= radix) return undefined;
    value = value * BigInt(radix) + BigInt(digit);
  }
  return sign === "-" ? -value : value;
}

/** Python's `float(text)`, or undefined where it raises ValueError. */
export function parseDecimal(text: string): number | undefined {
  const clean = cleaned(text, "[0-9]");
  if (/^[+-]?nan$/.test(clean)) return Number.NaN;
  if (/^[+-]?inf(inity)?$/.test(clean)) return Number(clean.replace(/inf.*/, "Infinity"));
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/.test(clean) ? Number(clean) : undefined;
}
