// Python's `format(value, spec)`: what follows the colon in "{:>8.2f}".

import { checkSize } from "../../limits/budget.ts";
import { repeat, step } from "../budget.ts";
import { raise } from "../errors.ts";
import { floatDigits, intDigits } from "./number-format.ts";
import { isNegative, toFloat } from "./numbers.ts";
import { characterOf } from "./percent-format.ts";
import { str } from "./print.ts";
import { substring, textLength } from "./text.ts";
import { asNumber, asText, typeName, type Value } from "./values.ts";

const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(z)?(#)?(0)?(\d*)([,_])?(?:\.(\d+))?([a-zA-Z%])?$/su;

interface Spec {
  readonly fill: string;
  readonly align: string;
  readonly sign: string;
  readonly dropsNegativeZero: boolean;
  readonly isAlternate: boolean;
  readonly width: number;
  readonly grouping: string;
  readonly precision: number | undefined;
  readonly type: string;
}

function parseSpec(text: string, isNumber: boolean): Spec | undefined {
  const match = SPEC.exec(text);
  if (!match) return undefined;
  const [, fill, align, sign = "", z, hash, zero, width, grouping = "", precision, type = ""] =
    match;
  return {
    fill: fill ?? zero ?? " ",
    align: align ?? (isNumber ? (zero ? "=" : ">") : "<"),
    sign,
    dropsNegativeZero: z !== undefined,
    isAlternate: hash !== undefined,
    width: Number(width),
    grouping,
    precision: precision === undefined ? undefined : Number(precision),
    type,
  };
}

/** `lead` is the sign and prefix, which `=` puts before the padding. */
function aligned(lead: string, body: string, { fill, align, width }: Spec): string {
  const missing = Math.max(0, width - lead.length - textLength(body));
  if (align === "=") return lead + repeat(fill, missing) + body;
  const left = align === ">" ? missing : align === "^" ? Math.floor(missing / 2) : 0;
  return repeat(fill, left) + lead + body + repeat(fill, missing - left);
}

/** Adds separators, and leading zeros until the result is `width` long. */
function grouped(digits: string, separator: string, size: number, width: number): string {
  checkSize(width);
  let result = "";
  for (let count = 0; count < digits.length || result.length < width; count++) {
    step();
    if (count > 0 && count % size === 0) result = separator + result;
    result = (digits[digits.length - 1 - count] ?? "0") + result;
  }
  return result;
}

function layOut(
  negative: boolean,
  prefix: string,
  whole: string,
  rest: string,
  spec: Spec,
): string {
  const lead = (negative ? "-" : spec.sign.replace("-", "")) + prefix;
  if (spec.grouping === "" || whole === "") return aligned(lead, whole + rest, spec);
  const width =
    spec.fill === "0" && spec.align === "=" ? spec.width - lead.length - rest.length : 0;
  const size = /[boxX]/.test(spec.type) ? 4 : 3;
  return aligned(lead, grouped(whole, spec.grouping, size, width) + rest, spec);
}

function formatInt(value: bigint, spec: Spec): string | undefined {
  const { type, grouping } = spec;
  if (spec.precision !== undefined || spec.dropsNegativeZero) return undefined;
  if (grouping !== "" && (grouping === "," ? /[bcnoxX]/ : /[cn]/).test(type)) return undefined;
  if (type === "c") {
    return spec.sign || spec.isAlternate ? undefined : aligned("", characterOf(value), spec);
  }
  const { prefix, digits } = intDigits(value, type);
  return layOut(value < 0n, spec.isAlternate ? prefix : "", digits, "", spec);
}

function formatFloat(value: number, spec: Spec): string | undefined {
  const { type, precision, isAlternate } = spec;
  if (!/^[eEfFgGn%]?$/.test(type) || (type === "n" && spec.grouping)) return undefined;
  const text =
    type === "%"
      ? `${floatDigits(value * 100, "f", precision, isAlternate)}%`
      : floatDigits(value, type === "n" ? "g" : type, precision, isAlternate);
  const isZero = /^[0.]+($|[eE%])/.test(text);
  const negative = isNegative(value) && !(isZero && spec.dropsNegativeZero);
  const whole = /^\d*/.exec(text)?.[0] ?? "";
  return layOut(negative, "", whole, text.slice(whole.length), spec);
}

function formatWith(value: Value, spec: Spec): string | undefined {
  const number = asNumber(value);
  if (typeof number === "bigint" && /^[bcdnoxX]?$/.test(spec.type)) return formatInt(number, spec);
  if (number !== undefined) return formatFloat(toFloat(number), spec);
  const text = asText(value);
  const isForNumbers = spec.sign || spec.grouping || spec.isAlternate || spec.dropsNegativeZero;
  if (text === undefined || isForNumbers || spec.align === "=") return undefined;
  return /^s?$/.test(spec.type) ? aligned("", substring(text, 0, spec.precision), spec) : undefined;
}

export function formatValue(value: Value, specText: string): string {
  if (specText === "") return str(value);
  const spec = parseSpec(specText, asNumber(value) !== undefined);
  const text = spec && formatWith(value, spec);
  return text ?? raise(`'${specText}' is not a valid format for ${typeName(value)}`);
}
