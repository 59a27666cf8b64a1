// The filters for HTML, URLs and JSON.
import { joinMapped, replaceMatches, step } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import { method, sizeArgument, textArgument } from "../python/arguments.ts";
import { Dict, DictView } from "../python/dict.ts";
import { dumpJson, unicodeEscape } from "../python/json.ts";
import { repr, str, toMarkup } from "../python/print.ts";
import { tryIterate, unpack } from "../python/sequences.ts";
import { escapeHtml, splitOnSpace } from "../python/text.ts";
import { asText, isTruthy, Markup, Undefined, type Value, wrongType } from "../python/values.ts";
import type { Filter } from "./host.ts";
import { decodeEntities } from "./html-entities.ts";
import { urlize } from "./urlize.ts";

/** `json.dumps` with sorted keys, as both tojson and jsonify call it. */
export function sortedJson(value: Value, indent: Value): string {
  const level = indent === null ? undefined : (asText(indent) ?? sizeArgument(indent));
  return dumpJson(value, { indent: level, sortKeys: true });
}

function quoteUrl(value: Value, isQuery: boolean): string {
  return replaceMatches(str(value), /[^\w.~-]/gu, ([character]) => {
    if (character === (isQuery ? " " : "/")) return isQuery ? "+" : "/";
    return Buffer.from(character).toString("hex").toUpperCase().replace(/../g, "%$&");
  });
}

function urlEncode(value: Value): string {
  const source = value instanceof Dict ? new DictView(value, "items") : value;
  const pairs = asText(value) === undefined ? tryIterate(source) : undefined;
  if (!pairs) return quoteUrl(value, false);
  return joinMapped(pairs, "&", (pair) =>
    joinMapped(unpack(pair, 2), "=", (part) => quoteUrl(part, true)),
  );
}

function xmlAttributes(value: Value, addsSpace: Value = true): string {
  if (!(value instanceof Dict)) return wrongType("a dict", value);
  const entries = value
    .entries()
    .filter(([, item]) => item !== null && !(item instanceof Undefined));
  const text = joinMapped(entries, " ", ([key, item]) => {
    if (/[\t-\r />=]/.test(textArgument(key))) raise(`${repr(key)} is not a valid attribute name`);
    return `${toMarkup(key).text}="${toMarkup(item).text}"`;
  });
  return isTruthy(addsSpace) && text !== "" ? ` ${text}` : text;
}

function stripTags(value: Value): string {
  const text = str(value);
  let [kept, end] = ["", 0];
  for (let start = text.indexOf("<"); start !== -1; start = text.indexOf("<", end)) {
    step();
    const closer = text.startsWith("<!--", start) ? "-->" : ">";
    const close = text.indexOf(closer, start + (closer === ">" ? 1 : 4));
    if (close === -1 && closer === ">") break;
    // The versions of MarkupSafe disagree about these.
    if (close === -1 || text.slice(start + 1, close).includes("<!--")) {
      unsupported("striptags on a comment that is nested or not closed");
    }
    kept += text.slice(end, start);
    end = close + closer.length;
  }
  return decodeEntities(splitOnSpace(kept + text.slice(end)).join(" "));
}

export const WEB_FILTERS: Record<string, Filter> = {
  e: method("", toMarkup),
  escape: method("", toMarkup),
  forceescape: method("", (value) => new Markup(escapeHtml(str(value)))),
  safe: method("", (value) => new Markup(str(value))),
  striptags: method("", stripTags),
  tojson: method(
    "indent?",
    (value, indent = null) =>
      new Markup(
        replaceMatches(sortedJson(value, indent), /[<>&']/g, ([unit]) => unicodeEscape(unit)),
      ),
  ),
  urlencode: method("", urlEncode),
  urlize: method("trim_url_limit? nofollow? target? rel? extra_schemes?", urlize),
  xmlattr: method("autospace?", xmlAttributes),
};
