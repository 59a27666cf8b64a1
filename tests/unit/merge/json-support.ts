import { expect } from "bun:test";
import * as fc from "fast-check";
import { parse } from "jsonc-parser";

const scalar = fc.constantFrom(1, 2, null, true, "x", "y", "// é, ");
const objectOf = (value) =>
  fc.dictionary(fc.constantFrom("a", "b", "c"), value, { noNullPrototype: true });
const nest = (value) => fc.oneof(scalar, objectOf(value), fc.array(value, { maxLength: 4 }));

export const jsonObject = objectOf(fc.oneof(scalar, objectOf(fc.oneof(scalar, objectOf(scalar)))));
export const jsonValue = nest(nest(nest(scalar)));

/** What to put between tokens. `@` becomes a different text in each comment. */
export const spacing = fc.array(
  fc.constantFrom("", "", " ", "\n  ", "\r\n\t", " // <@>,\n", '/* <@>"\n */', "\n// <@>\n"),
  { minLength: 1 },
);

export function writeJson(value, gaps, author) {
  let count = 0;
  const gap = () => gaps[count++ % gaps.length].replace("@", `${author} ${count}`);
  const write = (item) => {
    if (item === null || typeof item !== "object") return gap() + JSON.stringify(item) + gap();
    const isArray = Array.isArray(item);
    const members = Object.entries(item).map(
      ([key, member]) => (isArray ? "" : `${gap()}"${key}"${gap()}:`) + write(member),
    );
    const inside = members.join() + (members.length > 0 && count % 5 === 0 ? "," : "") + gap();
    return gap() + (isArray ? `[${inside}]` : `{${inside}}`) + gap();
  };
  return write(value);
}

export function readJson(bytes) {
  const errors = [];
  const value = parse(bytes.toString(), errors, { allowTrailingComma: true });
  expect(errors, bytes.toString()).toEqual([]);
  return value;
}

export const commentsOf = (bytes) => bytes.toString().match(/<\w+ \d+>/g) ?? [];
