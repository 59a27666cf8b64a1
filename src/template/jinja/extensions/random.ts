// The functions that return random values: uuid4, random_ascii_string and lipsum.

import { checkSize } from "../../limits/budget.ts";
import { joinMapped } from "../budget.ts";
import { raise } from "../errors.ts";
import { builtin, sizeArgument } from "../python/arguments.ts";
import { capitalize } from "../python/letter-case.ts";
import { isTruthy, Markup, Range, type Value } from "../python/values.ts";

const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
const PUNCTUATION = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
const LOREM =
  "lorem ipsum dolor sit amet consectetur adipiscing elit sed tempor labore magna aliqua enim " +
  "minim veniam quis nostrud ullamco nisi commodo duis aute velit esse nulla sint culpa anim est";

type RandomBelow = (limit: number) => number;

/** Templates make passwords and secret keys with this, so it uses the system's generator. */
export function secureRandomBelow(limit: number): number {
  const [random = 0n] = crypto.getRandomValues(new BigUint64Array(1));
  return Number((random * BigInt(limit)) >> 64n);
}

function generate(count: number, separator: string, make: () => string): string {
  checkSize(count);
  return joinMapped(new Range(0n, BigInt(count), 1n).iterate(), separator, make);
}

function paragraph(wordCount: number, randomBelow: RandomBelow): string {
  const words = LOREM.split(" ");
  let [left, inSentence] = [wordCount, 0];
  return generate(wordCount, " ", () => {
    const word = words[randomBelow(words.length)] ?? "";
    const shown = inSentence++ === 0 ? capitalize(word) : word;
    if (--left > 0 && inSentence < 8 + randomBelow(10)) return shown;
    inSentence = 0;
    return `${shown}.`;
  });
}

export function randomFunctions(randomBelow: RandomBelow): Record<string, Value> {
  const pick = (characters: string, count = 1): string =>
    generate(count, "", () => characters.charAt(randomBelow(characters.length)));
  const hex = (count: number): string => pick("0123456789abcdef", count);
  return {
    uuid4: builtin("", () => `${hex(8)}-${hex(4)}-4${hex(3)}-${pick("89ab")}${hex(3)}-${hex(12)}`),
    random_ascii_string: builtin("length punctuation?", (length, punctuation = false) =>
      pick(isTruthy(punctuation) ? LETTERS + PUNCTUATION : LETTERS, sizeArgument(length)),
    ),
    lipsum: builtin("n? html? min? max?", (count = 5n, html = true, min = 20n, max = 100n) => {
      const [low, high, isHtml] = [sizeArgument(min), sizeArgument(max), isTruthy(html)];
      if (low >= high) raise("min must be less than max");
      const text = generate(sizeArgument(count), isHtml ? "\n" : "\n\n", () => {
        const words = paragraph(low + randomBelow(high - low), randomBelow);
        return isHtml ? `<p>${words}</p>` : words;
      });
      return isHtml ? new Markup(text) : text;
    }),
  };
}
