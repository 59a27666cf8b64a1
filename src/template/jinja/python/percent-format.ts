// Python's `text % values`.
import { repeat, replaceMatches } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import { intArgument, sizeArgument } from "./arguments.ts";
import { Dict } from "./dict.ts";
import { floatDigits, intDigits } from "./number-format.ts";
import { isNegative, toFloat, truncate } from "./numbers.ts";
import { escapeNonAscii, repr, str, toMarkup } from "./print.ts";
import { escapeHtml, pad, substring, textLength } from "./text.ts";
import { asNumber, asText, Range, Tuple, Undefined, type Value, wrongType } from "./values.ts";

const CONVERSION = /%(?:\(([^()]*)\))?([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?[hlL]?(.?)/gs;

interface Conversion {
  readonly type: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
}

export function characterOf(code: bigint): string {
  if (code < 0n || code > 0x10ffffn) raise(`${code} is not a Unicode code point`);
  if (code >= 0xd800n && code <= 0xdfffn) unsupported("a surrogate code point");
  return String.fromCodePoint(Number(code));
}

function convertText(value: Value, { type, precision }: Conversion, escapes: boolean): string {
  if (type === "c") {
    const text = asText(value);
    return text !== undefined && textLength(text) === 1 ? text : characterOf(intArgument(value));
  }
  let text: string;
  if (type === "s") text = escapes ? toMarkup(value).text : str(value);
  else text = escapes ? escapeHtml(repr(value)) : repr(value);
  return substring(type === "a" ? escapeNonAscii(text) : text, 0, precision);
}

function convertNumber(value: Value, { type, flags, width, precision }: Conversion): string {
  let number = asNumber(value) ?? wrongType(`a number for %${type}`, value);
  let [prefix, digits] = ["", ""];
  if (/[eEfFgG]/.test(type)) {
    digits = floatDigits(toFloat(number), type, precision, flags.includes("#"));
  } else {
    number = /[diu]/.test(type) ? truncate(number) : intArgument(value);
    const parts = intDigits(number, type);
    prefix = flags.includes("#") ? parts.prefix : "";
    digits = pad(parts.digits, precision ?? 0, "left", "0");
  }
  const plus = flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
  const lead = (isNegative(number) ? "-" : plus) + prefix;
  const hasZeros = flags.includes("0") && !flags.includes("-");
  return lead + repeat("0", hasZeros ? width - lead.length - digits.length : 0) + digits;
}

function convert(value: Value, conversion: Conversion, escapes: boolean): string {
  const { type, flags, width } = conversion;
  if (!/[srac]|[diuoxXeEfFgG]/.test(type)) raise(`'%${type}' is not a valid conversion`);
  if (escapes && /[coxX]/.test(type)) unsupported(`%${type} in markup`);
  const text = /[srac]/.test(type)
    ? convertText(value, conversion, escapes)
    : convertNumber(value, conversion);
  return pad(text, width, flags.includes("-") ? "right" : "left");
}

/** `escapes` is set when the template is a Markup. */
export function percentFormat(template: string, values: Value, escapes = false): string {
  let pending = values instanceof Tuple ? values.items : [values];
  let used = 0;
  const next = (): Value => {
    const value = pending[used++];
    return value === undefined ? raise("not enough values for the format string") : value;
  };
  const size = (text: string): number => (text === "*" ? sizeArgument(next()) : Number(text));
  const result = replaceMatches(template, CONVERSION, (match) => {
    const [whole, key, flags = "", widthText = "", precisionText, type = ""] = match;
    if (whole === "%%") return "%";
    if (key !== undefined) {
      const found = values instanceof Dict ? values.get(key) : wrongType("a dict", values);
      [pending, used] = [[found === undefined ? raise(`no value for %(${key})`) : found], 0];
    }
    const width = size(widthText);
    const precision = precisionText === undefined ? undefined : Math.max(0, size(precisionText));
    const allFlags = width < 0 ? `${flags}-` : flags;
    return convert(next(), { type, flags: allFlags, width: Math.abs(width), precision }, escapes);
  });
  // Python lets anything that can be indexed by key go unused.
  const mayBeUnused = [Dict, Array, Range, Undefined].some((type) => values instanceof type);
  if (used < pending.length && !mayBeUnused) raise("too many values for the format string");
  return result;
}
