import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { lineEndsOf, mergeIgnoringLineEnds, toCrlf, toLf } from "../../../src/merge/line-ends.ts";
import { mergeLines } from "../../../src/merge/lines.ts";
import { runs, versions } from "./support.ts";

const merge = (sides) =>
  mergeIgnoringLineEnds(sides, (converted) => {
    const bytes = mergeLines(converted);
    return bytes && { bytes };
  })?.bytes;

test.each([
  ["", "none", "", ""],
  ["a\rb", "none", "a\rb", "a\rb"],
  ["\né\n", "lf", "\né\n", "\r\né\r\n"],
  ["a\r\nb", "crlf", "a\nb", "a\r\nb"],
  ["a\r\nb\n", "mixed", "a\nb\n", "a\r\nb\r\n"],
  ["\0\r\n\n", "none", "\0\r\n\n", "\0\r\n\n"],
])("%j has %s", (input, style, lf, crlf) => {
  const bytes = Buffer.from(input);
  expect([lineEndsOf(bytes), `${toLf(bytes)}`, `${toCrlf(bytes)}`]).toEqual([style, lf, crlf]);
});

test.each([
  ["the user has CRLF", "A\r\nb\r\nc\r\n", "a\nb\nc\n", "a\nb\nC\n", "A\r\nb\r\nC\r\n"],
  ["the user has LF", "A\nb\nc\n", "a\r\nb\r\nc\r\n", "a\r\nb\r\nC\r\n", "A\nb\nC\n"],
  ["git normalised mixed ends", "A\nb\nc\n", "a\r\nb\nc\n", "a\r\nb\nC\r\n", "A\nb\nC\n"],
  ["the spec changed style", "A\nb\nc\n", "a\nb\nc\n", "a\r\nb\r\nC\r\n", "A\r\nb\r\nC\r\n"],
  ["the user has mixed ends", "A\r\nb\nc\n", "a\nb\nc\n", "a\nb\nC\n", "A\r\nb\nC\n"],
  ["all have mixed ends", "A\nb\r\nc\n", "a\nb\r\nc\n", "a\nb\r\nC\r\n", "A\nb\r\nC\r\n"],
  ["a stray CR", "A\r\r\nb\r\nc\r\n", "a\nb\nc\n", "a\nb\nC\n", "A\r\r\nb\r\nC\r\n"],
  ["the user has one line", "a", "a", "a\r\nb\n", "a\r\nb\n"],
  ["a conflict", "x\r\n", "a\n", "y\n", undefined],
])("%s", (_, ours, base, theirs, expected) => {
  expect(merge(versions(ours, base, theirs))?.toString()).toBe(expected);
});

test("a side that is the only one to change comes through byte for byte", () => {
  const file = fc.string({ unit: fc.constantFrom("a", "b", "\n", "\r\n", "\r") });
  fc.assert(
    fc.property(file, file, (base, changed) => {
      expect(`${merge(versions(changed, base, base))}`).toBe(changed);
      expect(`${merge(versions(base, base, changed))}`).toBe(changed);
    }),
    runs(500),
  );
});
