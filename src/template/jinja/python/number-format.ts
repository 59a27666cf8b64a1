// The digits of a number in one of the presentation types that `%` and `.format` share.
import { absolute, floatText, intText, scaleByTen } from "./numbers.ts";

const RADIXES = new Map([
  ["b", 2],
  ["o", 8],
  ["x", 16],
  ["X", 16],
]);

/** Without a sign. The prefix is what the `#` flag adds. */
export function intDigits(value: bigint, type: string): { prefix: string; digits: string } {
  const radix = RADIXES.get(type);
  if (!radix) return { prefix: "", digits: intText(absolute(value)) };
  const digits = absolute(value).toString(radix);
  return { prefix: `0${type}`, digits: type === "X" ? digits.toUpperCase() : digits };
}

function withPoint(digits: string, places: number, keepsPoint: boolean): string {
  if (places === 0) return keepsPoint ? `${digits}.` : digits;
  const padded = digits.padStart(places + 1, "0");
  return `${padded.slice(0, -places)}.${padded.slice(-places)}`;
}

/** The value rounded to `count` significant digits, and the power of ten of the first one. */
function significant(value: number, count: number): { digits: string; exponent: number } {
  if (value === 0) return { digits: `${scaleByTen(0, count)}`.repeat(count), exponent: 0 };
  // The estimate starts low, since the shortest form may have been rounded up to a power of ten.
  for (let exponent = Number(value.toExponential().split("e")[1]) - 1; ; exponent++) {
    const digits = scaleByTen(value, count - 1 - exponent).toString();
    if (digits.length <= count) return { digits, exponent };
  }
}

function exponentSuffix(exponent: number): string {
  return `e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

/** Without a sign. `type` is one of "eEfFgG", or "" for the default of `.format`. */
export function floatDigits(
  value: number,
  type: string,
  precision: number | undefined,
  isAlternate: boolean,
): string {
  if (/[EFG]/.test(type)) {
    return floatDigits(value, type.toLowerCase(), precision, isAlternate).toUpperCase();
  }
  const shortest = floatText(Math.abs(value));
  if (!Number.isFinite(value)) return shortest;
  if (type === "" && precision === undefined) {
    return isAlternate ? shortest.replace(/^(\d)e/, "$1.e") : shortest;
  }
  const places = precision ?? 6;
  if (type === "f") return withPoint(scaleByTen(value, places).toString(), places, isAlternate);
  const count = type === "e" ? places + 1 : Math.max(places, 1);
  const { digits, exponent } = significant(value, count);
  const isFixed = type !== "e" && exponent >= -4 && exponent < (type === "" ? count - 1 : count);
  let text = withPoint(digits, count - 1 - (isFixed ? exponent : 0), isAlternate);
  if (type !== "e" && !isAlternate && text.includes(".")) text = text.replace(/\.?0*$/, "");
  if (!isFixed) return text + exponentSuffix(exponent);
  return type === "" && !text.includes(".") ? `${text}.0` : text;
}
