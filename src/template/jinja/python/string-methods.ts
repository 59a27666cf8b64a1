// The methods of str.
import { joinMapped, repeat, replaceMatches } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import {
  flagArgument,
  intArgument,
  type Method,
  method,
  sizeArgument,
  table,
  textArgument,
} from "./arguments.ts";
import { braceFormat } from "./brace-format.ts";
import { encode } from "./bytes.ts";
import { Dict } from "./dict.ts";
import { capitalize, caseFold, isTitleCase, swapCase, titleCase } from "./letter-case.ts";
import { characterOf } from "./percent-format.ts";
import { iterate, subscript } from "./sequences.ts";
import {
  find,
  findLast,
  pad,
  replace,
  type Side,
  SPACE,
  split,
  splitLines,
  splitOnSpace,
  strip,
  substring,
  textLength,
} from "./text.ts";
import { asText, Tuple, type Value, wrongType } from "./values.ts";

type StringMethod = Method<string>;

const plain = (run: (text: string) => Value): StringMethod => method("", run);

/** True for a text that is not empty and has no character that `other` matches. */
const consistsOf = (other: RegExp): StringMethod => plain((text) => !!text && !other.test(text));

/** The part between the optional `start` and `end` arguments, unless they cross. */
function between(text: string, start: Value, end: Value): [part: string, from: number] | undefined {
  if (start === null && end === null) return [text, 0];
  const length = textLength(text);
  const position = (bound: Value): number => {
    const index = Number(intArgument(bound));
    return index < 0 ? Math.max(0, index + length) : index;
  };
  const from = start === null ? 0 : position(start);
  const to = end === null ? length : Math.min(length, position(end));
  return from > to ? undefined : [substring(text, from, to), from];
}

function searcher(search: typeof find, mustFind: boolean): StringMethod {
  return method("sub start? end? /", (text, sub, start = null, end = null) => {
    const [wanted, [part, from] = []] = [textArgument(sub), between(text, start, end)];
    const at = part === undefined ? -1 : search(part, wanted);
    if (at === -1) return mustFind ? raise("the substring was not found") : -1n;
    return BigInt((from ?? 0) + textLength(part?.slice(0, at) ?? ""));
  });
}

function affixTest(test: "startsWith" | "endsWith"): StringMethod {
  return method("affix start? end? /", (text, affix, start = null, end = null) => {
    const part = between(text, start, end)?.[0];
    return (affix instanceof Tuple ? affix.items : [affix]).some((item) => {
      const wanted = textArgument(item);
      return part?.[test](wanted);
    });
  });
}

function stripper(side: Side, signature = "chars? /"): StringMethod {
  return method(signature, (text, characters = null) =>
    strip(text, side, characters === null ? undefined : textArgument(characters)),
  );
}

function padder(side: Side): StringMethod {
  return method("width fillchar? /", (text, width, fill = " ") => {
    if (textLength(textArgument(fill)) !== 1) raise("the fill must be exactly one character");
    return pad(text, sizeArgument(width), side, textArgument(fill));
  });
}

function splitter(fromRight: boolean): StringMethod {
  return method("sep? maxsplit?", (text, separator = null, limit = -1n) =>
    separator === null
      ? splitOnSpace(text, sizeArgument(limit), fromRight)
      : split(text, textArgument(separator), sizeArgument(limit), fromRight),
  );
}

function partitioner(fromRight: boolean): StringMethod {
  return method("sep /", (text, separator) => {
    const [before = "", after] = split(text, textArgument(separator), 1, fromRight);
    if (after !== undefined) return new Tuple([before, separator, after]);
    return new Tuple(fromRight ? ["", "", text] : [text, "", ""]);
  });
}

/** JavaScript has no data on which other characters are digits or numeric, such as ² and 五. */
function digitTest(undecided: RegExp): StringMethod {
  return plain((text) => {
    const others = replaceMatches(text, /\p{Nd}+/gu, () => "");
    if (others !== "" && !undecided.test(others)) unsupported("this test on digits outside 0 to 9");
    return text !== "" && others === "";
  });
}

function expandTabs(text: string, size: number): string {
  let column = 0;
  return joinMapped(text, "", (character) => {
    const expanded = character === "\t" ? repeat(" ", size - (column % size || 0)) : character;
    if (character === "\n" || character === "\r") column = 0;
    else column += character === "\t" ? expanded.length : 1;
    return expanded;
  });
}

function codeOf(character: string): bigint {
  return textLength(character) === 1
    ? BigInt(character.codePointAt(0) ?? 0)
    : raise("expected a single character");
}

function makeTranslation(from: Value, to?: Value, deleted: Value = ""): Dict {
  if (to === undefined) {
    if (!(from instanceof Dict)) return wrongType("a dict", from);
    const code = (key: Value): Value => (typeof key === "string" ? codeOf(key) : intArgument(key));
    return new Dict(from.entries().map(([key, value]) => [code(key), value]));
  }
  const [keys = [], values = [], removed = []] = [from, to, deleted].map((text) =>
    Array.from(textArgument(text), codeOf),
  );
  if (keys.length !== values.length) raise("the first two arguments must have the same length");
  const translation = new Dict(keys.map((key, index) => [key, values[index] ?? null]));
  for (const key of removed) translation.set(key, null);
  return translation;
}

function translate(text: string, translation: Value): string {
  if (!(translation instanceof Dict)) return unsupported("a translation that is not a dict");
  return joinMapped(text, "", (character) => {
    const found = subscript(translation, codeOf(character));
    if (found === undefined) return character;
    return found === null ? "" : (asText(found) ?? characterOf(intArgument(found)));
  });
}

export const STRING_METHODS = table<StringMethod>({
  capitalize: plain(capitalize),
  casefold: plain(caseFold),
  center: padder("both"),
  count: method("sub start? end? /", (text, sub, start = null, end = null) => {
    const [wanted, part] = [textArgument(sub), between(text, start, end)?.[0]];
    if (part === undefined) return 0n;
    return BigInt(wanted === "" ? textLength(part) + 1 : split(part, wanted).length - 1);
  }),
  encode: method("encoding? errors?", encode),
  endswith: affixTest("endsWith"),
  expandtabs: method("tabsize?", (text, size = 8n) => expandTabs(text, sizeArgument(size))),
  find: searcher(find, false),
  format: (text, args) => braceFormat(text, args.positional, (name) => args.keywords.get(name)),
  format_map: method("mapping /", (text, map) =>
    braceFormat(text, [], (key) => subscript(map, key)),
  ),
  index: searcher(find, true),
  isalnum: consistsOf(/[^\p{L}\p{N}]/u),
  isalpha: consistsOf(/\P{L}/u),
  isascii: plain((text) => !/\P{ASCII}/u.test(text)),
  isdecimal: consistsOf(/\P{Nd}/u),
  isdigit: digitTest(/\P{No}/u),
  isidentifier: plain((text) => /^[\p{XID_Start}_]/u.test(text) && !/\P{XID_Continue}/u.test(text)),
  islower: plain((text) => /\p{Lowercase}/u.test(text) && !/[\p{Uppercase}\p{Lt}]/u.test(text)),
  isnumeric: digitTest(/[^\p{N}\p{Script=Han}]/u),
  isprintable: plain((text) => !/(?! )[\p{C}\p{Z}]/u.test(text)),
  isspace: consistsOf(new RegExp(`[^${SPACE}]`)),
  istitle: plain(isTitleCase),
  isupper: plain((text) => /\p{Uppercase}/u.test(text) && !/[\p{Lowercase}\p{Lt}]/u.test(text)),
  join: method("iterable /", (text, items) => joinMapped(iterate(items), text, textArgument)),
  ljust: padder("right"),
  lower: plain((text) => text.toLowerCase()),
  lstrip: stripper("left"),
  maketrans: method("x y? z? /", (_, from, to, deleted) => makeTranslation(from, to, deleted)),
  partition: partitioner(false),
  removeprefix: method("prefix /", (text, prefix) =>
    text.startsWith(textArgument(prefix)) ? text.slice(textArgument(prefix).length) : text,
  ),
  removesuffix: method("suffix /", (text, suffix) =>
    text.endsWith(textArgument(suffix))
      ? text.slice(0, text.length - textArgument(suffix).length)
      : text,
  ),
  replace: method("old new count? /", (text, old, replacement, count = -1n) =>
    replace(text, textArgument(old), textArgument(replacement), sizeArgument(count)),
  ),
  rfind: searcher(findLast, false),
  rindex: searcher(findLast, true),
  rjust: padder("left"),
  rpartition: partitioner(true),
  rsplit: splitter(true),
  rstrip: stripper("right"),
  split: splitter(false),
  splitlines: method("keepends?", (text, keep = false) => splitLines(text, flagArgument(keep))),
  startswith: affixTest("startsWith"),
  strip: stripper("both"),
  swapcase: plain(swapCase),
  title: plain(titleCase),
  translate: method("table /", translate),
  upper: plain((text) => text.toUpperCase()),
  zfill: method("width /", (text, width) => {
    const sign = /^[+-]?/.exec(text)?.[0] ?? "";
    return sign + pad(text.slice(sign.length), sizeArgument(width) - sign.length, "left", "0");
  }),
});
