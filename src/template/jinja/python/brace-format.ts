// Python's `str.format`.
import { replaceMatches } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import { formatValue } from "./format-spec.ts";
import { escapeNonAscii, repr, str } from "./print.ts";
import { subscript } from "./sequences.ts";
import { matches } from "./text.ts";
import { Markup, PyObject, typeName, type Value } from "./values.ts";

const FIELD = /\{\{|\}\}|\{((?:[^{}]|\{[^{}]*\}){0,1000})\}|[{}]/g;
const FIELD_PARTS = /^([^.[!:{}]*)((?:\.[^.[!:{}]+|\[[^\]]+\])*)(?:!([rsa]))?(?::(.*))?$/s;
const ACCESSOR = /\.([^.[]+)|\[([^\]]+)\]/g;

function follow(start: Value, accessors: string): Value {
  let value = start;
  for (const [, name, key = ""] of matches(accessors, ACCESSOR)) {
    let next: Value | undefined;
    if (name === undefined) next = subscript(value, /^\d+$/.test(key) ? BigInt(key) : key);
    else if (value instanceof PyObject) next = value.attribute?.(name);
    if (next === undefined && name !== undefined) {
      unsupported(`the attribute '${name}' of ${typeName(value)} in a format string`);
    }
    value = next === undefined ? raise(`${typeName(value)} has no item ${key}`) : next;
  }
  return value;
}

export function braceFormat(
  template: string,
  positional: readonly Value[],
  named: (name: string) => Value | undefined,
): string {
  let nextIndex = 0;
  let isNumbered = false;
  const argument = (name: string): Value => {
    if (/(?![0-9])\p{Nd}/u.test(name)) unsupported("a field number with digits outside ASCII");
    const index = name === "" ? nextIndex++ : /^\d+$/.test(name) ? Number(name) : undefined;
    isNumbered ||= name !== "" && index !== undefined;
    if (isNumbered && nextIndex > 0) raise("a format string cannot mix {} with numbered fields");
    const value = index === undefined ? named(name) : positional[index];
    return value === undefined ? raise(`no value for the field {${name}}`) : value;
  };
  const expand = (text: string): string =>
    replaceMatches(text, FIELD, ([whole, field]) => {
      if (whole === "{{" || whole === "}}") return whole.charAt(0);
      const parts = field === undefined ? null : FIELD_PARTS.exec(field);
      if (!parts) return raise(`'${whole}' is not a valid field in a format string`);
      const [, name = "", accessors = "", conversion, spec = ""] = parts;
      let value = follow(argument(name), accessors);
      if (value instanceof Markup && !conversion) value = value.text;
      if (conversion) value = conversion === "s" ? str(value) : repr(value);
      return formatValue(conversion === "a" ? escapeNonAscii(str(value)) : value, expand(spec));
    });
  return expand(template);
}
