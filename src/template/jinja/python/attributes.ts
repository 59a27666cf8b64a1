// `value.name` and `value[key]`, as Jinja resolves them.
import { unsupported } from "../errors.ts";
import { builtin, type Method } from "./arguments.ts";
import { Bytes } from "./bytes.ts";
import { DICT_METHODS, LIST_METHODS, TUPLE_METHODS } from "./collection-methods.ts";
import { contains } from "./compare.ts";
import { Dict, OrderedDict } from "./dict.ts";
import { bitLength } from "./numbers.ts";
import { repr } from "./print.ts";
import { lengthOf, subscript } from "./sequences.ts";
import { STRING_METHODS } from "./string-methods.ts";
import {
  asItems,
  asNumber,
  asText,
  Builtin,
  LazySequence,
  Markup,
  PyObject,
  Tuple,
  typeName,
  Undefined,
  type Value,
} from "./values.ts";

/** Python's own special attributes of a dict. Other names, like `__prompts__`, are just keys. */
const DICT_SPECIALS = new Set(
  `class class_getitem delattr dict dir doc eq format ge getattribute getitem getstate gt hash init
  init_subclass ior iter le lt ne new or reduce reduce_ex repr reversed ror setattr sizeof str
  subclasshook`.split(/\s+/),
);

function bound<Self>(methods: ReadonlyMap<string, Method<Self>>, self: Self, name: string) {
  const found = methods.get(name);
  return found && new Builtin((args) => found(self, args));
}

/** Markup escapes the arguments of its methods, in ways that differ between its versions. */
function markupMethod({ text }: Markup, name: string): Value | undefined {
  if (/^(format|format_map|join|escape|unescape|striptags)$/.test(name)) {
    unsupported(`Markup.${name}`);
  }
  const found = STRING_METHODS.get(name);
  if (!found) return undefined;
  const marked = (result: Value): Value => {
    if (result instanceof Tuple) return new Tuple(result.items.map(marked));
    if (Array.isArray(result)) return result.map(marked);
    return typeof result === "string" ? new Markup(result) : result;
  };
  return new Builtin((args) => {
    const given = [...args.positional, ...args.keywords.values()];
    const isEscaped = given.some((item) => typeof item === "string" && /[&<>"']/.test(item));
    const result = found(text, args);
    if (
      /^(casefold|remove)/.test(name) ||
      (isEscaped && /strip|just|center|repl|part/.test(name))
    ) {
      unsupported(`this call of Markup.${name}`);
    }
    return marked(result);
  });
}

function numberAttribute(number: bigint | number, name: string): Value | undefined {
  if (name === "real") return number;
  if (name === "imag") return typeof number === "bigint" ? 0n : 0;
  if (typeof number === "number") {
    if (name === "is_integer") return builtin("", () => Number.isInteger(number));
  } else {
    if (name === "numerator") return number;
    if (name === "denominator") return 1n;
    if (name === "bit_length") return builtin("", () => BigInt(bitLength(number)));
  }
  const others = /^(as_integer_ratio|bit_count|conjugate|(from|to)_bytes|(from)?hex|is_integer)$/;
  return others.test(name) ? unsupported(`${typeName(number)}.${name}`) : undefined;
}

function ownAttribute(value: Value, name: string): Value | undefined {
  if (typeof value === "string") return bound(STRING_METHODS, value, name);
  if (value instanceof Dict) {
    if (name === "move_to_end" && value instanceof OrderedDict) unsupported(name);
    return bound(DICT_METHODS, value, name);
  }
  if (Array.isArray(value)) return bound(LIST_METHODS, value, name);
  if (value instanceof Markup) return markupMethod(value, name);
  if (value instanceof Tuple && !value.fields.includes(name)) {
    return bound(TUPLE_METHODS, value.items, name);
  }
  if (value instanceof LazySequence && /^(close|send|throw|gi_\w+)$/.test(name)) {
    unsupported(`generator.${name}`);
  }
  if (value instanceof PyObject) return value.attribute?.(name);
  const number = asNumber(value);
  return number === undefined ? undefined : numberAttribute(number, name);
}

function mayBePrivateMember({ typeName }: PyObject, name: string): boolean {
  return typeName === "TemplateModule" ? name === "_body_stream" : typeName !== "Namespace";
}

/** Python's `getattr`. An attribute that Python has and this engine lacks is an error. */
export function attributeOf(value: Value, name: string): Value | undefined {
  if (value instanceof Undefined) value.fail();
  const found = ownAttribute(value, name);
  if (found !== undefined || !name.startsWith("_")) return found;
  if (value instanceof Dict || (asText(value) ?? asItems(value)) !== undefined) {
    if (name === "__len__") return builtin("", () => BigInt(lengthOf(value)));
    if (name === "__contains__") return builtin("key /", (item) => contains(value, item));
  }
  const special = /^__(\w+)__$/.exec(name)?.[1];
  const mayExist =
    value instanceof Dict
      ? DICT_SPECIALS.has(special ?? "")
      : special !== undefined || (value instanceof PyObject && mayBePrivateMember(value, name));
  return mayExist ? unsupported(`the attribute '${name}' of ${typeName(value)}`) : undefined;
}

export function missing(value: Value, key: Value): Undefined {
  const name = asText(key);
  const part = name === undefined ? "item" : value instanceof Dict ? "key" : "attribute";
  const shown = typeof key === "object" && name === undefined ? typeName(key) : repr(name ?? key);
  return new Undefined(`this ${typeName(value)} has no ${part} ${shown}`);
}

/** `value.name`: an attribute, or else an item. */
export function getAttribute(value: Value, name: string): Value {
  const attribute = attributeOf(value, name);
  if (attribute !== undefined) return attribute;
  const item = value instanceof Dict ? value.get(name) : undefined;
  return item === undefined ? missing(value, name) : item;
}

/** `value[key]`: an item, or else an attribute. */
export function getItem(value: Value, key: Value): Value {
  if (value instanceof Undefined) value.fail();
  if (value instanceof Bytes) unsupported("indexing bytes");
  const item = subscript(value, key);
  if (item !== undefined) return item;
  const name = asText(key);
  const attribute = name === undefined ? undefined : attributeOf(value, name);
  return attribute === undefined ? missing(value, key) : attribute;
}
