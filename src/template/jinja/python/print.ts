// Python's `str` and `repr`.
import { joinMapped, replaceMatches } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import { Dict, DictView, OrderedDict } from "./dict.ts";
import { floatText, intText } from "./numbers.ts";
import { escapeHtml } from "./text.ts";
import { LazySequence, Markup, PyObject, Tuple, type Value } from "./values.ts";

const SHORT_ESCAPES = new Map([
  ["\n", "\\n"],
  ["\r", "\\r"],
  ["\t", "\\t"],
  ["\\", "\\\\"],
]);

export function str(value: Value): string {
  if (typeof value === "string") return value;
  return value instanceof PyObject && value.str ? value.str() : repr(value);
}

export function toMarkup(value: Value): Markup {
  if (value instanceof Markup) return value;
  // An imported template is markup already.
  const isModule = value instanceof PyObject && value.typeName === "TemplateModule";
  return new Markup(isModule ? str(value) : escapeHtml(str(value)));
}

function hexEscape(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const [letter, width] = code < 0x100 ? ["x", 2] : code < 0x10000 ? ["u", 4] : ["U", 8];
  return `\\${letter}${code.toString(16).padStart(width, "0")}`;
}

/** What Python's `ascii` does to the result of `repr`. */
export function escapeNonAscii(text: string): string {
  return replaceMatches(text, /\P{ASCII}/gu, ([character]) => hexEscape(character));
}

function quote(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = replaceMatches(text, /(?! )[\\'\p{C}\p{Z}]/gu, ([character]) => {
    if (character === "'") return mark === "'" ? "\\'" : "'";
    return SHORT_ESCAPES.get(character) ?? hexEscape(character);
  });
  return mark + escaped + mark;
}

export function repr(value: Value): string {
  return reprWithin(value, new Set());
}

function reprWithin(value: Value, parents: Set<Value>): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return intText(value);
  if (typeof value === "number") return floatText(value);
  if (typeof value === "boolean") return value ? "True" : "False";
  if (value === null) return "None";
  if (parents.has(value)) unsupported("printing a value that contains itself");
  parents.add(value);
  const text = reprObject(value, (item) => reprWithin(item, parents));
  parents.delete(value);
  return text;
}

function reprObject(value: Value[] | PyObject, show: (item: Value) => string): string {
  const list = (items: Iterable<Value>): string => joinMapped(items, ", ", show);
  if (Array.isArray(value)) return `[${list(value)}]`;
  if (value instanceof Tuple) return `(${list(value.items)}${value.items.length === 1 ? "," : ""})`;
  if (value instanceof Markup) return `Markup(${quote(value.text)})`;
  if (value instanceof DictView) return `${value.typeName}([${list(value.iterate())}])`;
  if (value instanceof OrderedDict) {
    const items = list(new DictView(value, "items").iterate());
    return items === "" ? "OrderedDict()" : `OrderedDict([${items}])`;
  }
  if (value instanceof Dict) {
    return `{${joinMapped(value.entries(), ", ", ([key, item]) => `${show(key)}: ${show(item)}`)}}`;
  }
  if (value.repr) return value.repr();
  return raise(
    `a ${value.typeName} cannot be printed: Jinja would print its address in memory`,
    value instanceof LazySequence
      ? "Pass it through the list or join filter."
      : "If it is a method, call it with (). If you meant the key of a dict, write ['name'].",
  );
}
