// The urlize filter: turns the addresses in plain text into links.
import { replaceMatches, step } from "../budget.ts";
import { raise, unsupported } from "../errors.ts";
import { sizeArgument, textArgument } from "../python/arguments.ts";
import { toMarkup } from "../python/print.ts";
import { toList } from "../python/sequences.ts";
import { compareText, SPACE, splitOnSpace, substring, textLength, WORD } from "../python/text.ts";
import { isTruthy, type Value } from "../python/values.ts";

/** Longer words could make the patterns below backtrack for too long. */
const MAX_WORD = 2000;
const LABEL = `[${WORD}%-]`;
const HOSTS = [
  `(?:https?://|www\\.)(?:${LABEL}+\\.)*(?:[a-zİı]{2,63}|xn--[${WORD}%]{2,59})`,
  `(?:${LABEL}{2,63}\\.)+(?:com|net|int|edu|gov|org|info|mil)`,
  "https?://\\d{1,3}(?:\\.\\d{1,3}){3}",
  "https?://\\[(?:[\\da-f]{0,4}:){2}(?:[\\da-f]{0,4}:?){1,6}\\]",
];
const WEB_ADDRESS = new RegExp(`^(?:${HOSTS.join("|")})(?::\\d{1,5})?(?:[/?#].*)?$`, "iu");
const EMAIL = new RegExp(`^.+@[${WORD}][${WORD}.-]*\\.[${WORD}]+$`, "u");
const SCHEME = new RegExp(`^[${WORD}.+-]{2,}:/{0,2}$`, "u");
const WORDS = new RegExp(`[^${SPACE}]+`, "g");
const BRACKETS = [
  ["(", ")"],
  ["<", ">"],
  ["&lt;", "&gt;"],
] as const;

/** Separates the punctuation around a word. A bracket that the word itself opens stays in it. */
function splitPunctuation(word: string): [head: string, middle: string, tail: string] {
  const head = /^(?:[(<]|&lt;)*/.exec(word)?.[0] ?? "";
  let tail = /(?:[)>.,]|&gt;)*$/.exec(word.slice(head.length))?.[0] ?? "";
  let middle = word.slice(head.length, word.length - tail.length);
  for (const [open, close] of BRACKETS) {
    const opened = middle.split(open).length - 1;
    if (opened <= middle.split(close).length - 1) continue;
    for (let moved = 0; moved < opened && tail.includes(close); moved++) {
      const end = tail.indexOf(close) + close.length;
      [middle, tail] = [middle + tail.slice(0, end), tail.slice(end)];
    }
  }
  return [head, middle, tail];
}

export function urlize(
  value: Value,
  limit: Value = null,
  nofollow: Value = false,
  target: Value = null,
  rel: Value = null,
  extraSchemes: Value = null,
): string {
  const relations = new Set(isTruthy(rel) ? splitOnSpace(textArgument(rel)) : []).add("noopener");
  if (isTruthy(nofollow)) relations.add("nofollow");
  const attributes =
    ` rel="${toMarkup([...relations].sort(compareText).join(" ")).text}"` +
    (isTruthy(target) ? ` target="${toMarkup(target).text}"` : "");
  const schemes = extraSchemes === null ? [] : toList(extraSchemes).map(textArgument);
  for (const scheme of schemes) if (!SCHEME.test(scheme)) raise(`'${scheme}' is not a URI scheme`);

  const link = (text: string): string => {
    if (WEB_ADDRESS.test(text)) {
      const isLong = limit !== null && textLength(text) > sizeArgument(limit);
      const label = isLong ? `${substring(text, 0, sizeArgument(limit))}...` : text;
      return `<a href="${/^https?:\/\//.test(text) ? "" : "https://"}${text}"${attributes}>${label}</a>`;
    }
    const address = text.replace(/^mailto:/, "");
    if (EMAIL.test(address) && (address !== text || !/^www\.|^@|:/.test(text))) {
      return `<a href="mailto:${address}">${address}</a>`;
    }
    const hasScheme = schemes.some((scheme) => text !== scheme && text.startsWith(scheme));
    return hasScheme ? `<a href="${text}"${attributes}>${text}</a>` : text;
  };
  return replaceMatches(toMarkup(value).text, WORDS, ([word]) => {
    if (word.length > MAX_WORD) unsupported(`urlize on a word of over ${MAX_WORD} characters`);
    step(word.length + schemes.length);
    const [head, middle, tail] = splitPunctuation(word);
    return head + link(middle) + tail;
  });
}
