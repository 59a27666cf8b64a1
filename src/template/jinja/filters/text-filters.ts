// The filters that work on text.
import { joinMapped, repeat, replaceMatches } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import { bind, method, NO_KEYWORDS, sizeArgument, textArgument } from "../python/arguments.ts";
import { calculate } from "../python/arithmetic.ts";
import { getAttribute } from "../python/attributes.ts";
import { Dict } from "../python/dict.ts";
import { str } from "../python/print.ts";
import { lengthOf } from "../python/sequences.ts";
import { matches, replace, SPACE, split, splitLines, substring, WORD } from "../python/text.ts";
import { type Builtin, isTruthy, Markup, sameKind, Tuple, type Value } from "../python/values.ts";
import type { Filter } from "./host.ts";
import { wrapLine } from "./word-wrap.ts";

const TITLE_WORD = new RegExp(`([^-${SPACE}({[<])([^-${SPACE}({[<]*)`, "gu");
const WORDS = new RegExp(`[${WORD}]+`, "gu");

/** `str`, except that Markup stays Markup. */
function softStr(value: Value): Value {
  return value instanceof Markup ? value : str(value);
}

/** A filter that calls the method of the same meaning. */
function viaMethod(name: string, signature = "", defaults: Value[] = []): Filter {
  return method(signature, (value, ...given) => {
    const positional = given.length > 0 ? given : defaults;
    return (getAttribute(softStr(value), name) as Builtin).call({
      positional,
      keywords: NO_KEYWORDS,
    });
  });
}

function indent(
  value: Value,
  width: Value = 4n,
  first: Value = false,
  blank: Value = false,
): Value {
  const margin = typeof width === "string" ? width : repeat(" ", sizeArgument(width));
  const indentsBlank = isTruthy(blank);
  const text = joinMapped(
    splitLines(`${textArgument(value)}\n`).entries(),
    "\n",
    ([index, line]) => {
      const isIndented = index === 0 ? isTruthy(first) : indentsBlank || line !== "";
      return isIndented ? margin + line : line;
    },
  );
  return sameKind(value, text);
}

function truncate(
  value: Value,
  length: Value = 255n,
  killsWords: Value = false,
  end: Value = "...",
  leeway: Value = null,
): Value {
  const kept = sizeArgument(length) - lengthOf(end);
  const slack = leeway === null ? 5 : sizeArgument(leeway);
  if (kept < 0) raise("the length is shorter than the ending");
  if (slack < 0) raise("the leeway is negative");
  if (lengthOf(value) <= sizeArgument(length) + slack) return value;
  const cut = substring(textArgument(value), 0, kept);
  const [words = ""] = isTruthy(killsWords) ? [cut] : split(cut, " ", 1, true);
  return calculate("+", sameKind(value, words), end);
}

const wordWrap: Filter = (value, args, host) => {
  const signature = "width? break_long_words? wrapstring? break_on_hyphens?";
  const [width = 79n, breaksWords = true, wrapping = null, hyphens = true] = bind(signature, args);
  if (wrapping instanceof Markup) unsupported("markup as the wrapstring");
  if (typeof hyphens !== "boolean") unsupported("a break_on_hyphens that is not a boolean");
  const newline = wrapping === null ? host.newline : textArgument(wrapping);
  return joinMapped(splitLines(textArgument(value)), newline, (line) =>
    joinMapped(
      wrapLine(line, sizeArgument(width), isTruthy(breaksWords), hyphens),
      newline,
      String,
    ),
  );
};

export const TEXT_FILTERS: Record<string, Filter> = {
  capitalize: viaMethod("capitalize"),
  center: viaMethod("center", "width?", [80n]),
  format: (value, { positional, keywords }) => {
    if (positional.length > 0 && keywords.size > 0)
      raise("give values by position or by name, not both");
    return calculate(
      "%",
      softStr(value),
      keywords.size > 0 ? new Dict(keywords) : new Tuple(positional),
    );
  },
  indent: method("width? first? blank?", indent),
  lower: viaMethod("lower"),
  replace: method("old new count?", (value, old, replacement, count = null) =>
    replace(str(value), str(old), str(replacement), count === null ? -1 : sizeArgument(count)),
  ),
  string: method("", softStr),
  title: method("", (value) =>
    replaceMatches(
      str(value),
      TITLE_WORD,
      ([, first = "", rest = ""]) => first.toUpperCase() + rest.toLowerCase(),
    ),
  ),
  trim: viaMethod("strip", "chars?"),
  truncate: method("length? killwords? end? leeway?", truncate),
  upper: viaMethod("upper"),
  wordcount: method("", (value) => matches(str(value), WORDS).reduce((count) => count + 1n, 0n)),
  wordwrap: wordWrap,
};
