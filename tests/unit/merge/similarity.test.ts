import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { fingerprint, similarity } from "../../../src/merge/similarity.ts";
import { runs } from "./support.ts";

const compare = (a, b) => similarity(fingerprint(Buffer.from(a)), fingerprint(Buffer.from(b)));

test.each([
  ["", "", 1],
  ["a\n", "", 0],
  ["a\nb\n", "b\r\na", 1],
  ["a\nb\n", "c\nd\n", 0],
  ["a\na\n", "a\n", 0.5],
  ["1234567\na\n", "1234567\nb\n", 0.8],
])("%j and %j", (a, b, expected) => {
  expect(compare(a, b)).toBe(expected);
});

test("is symmetric, at most 1, and 1 for equal files", () => {
  const file = fc.string({ unit: fc.constantFrom("a", "é", "\n") });
  fc.assert(
    fc.property(file, file, (a, b) => {
      expect(compare(a, b)).toBe(compare(b, a));
      expect(compare(a, b)).toBeLessThanOrEqual(1);
      expect(compare(a, a)).toBe(1);
    }),
    runs(100),
  );
});
