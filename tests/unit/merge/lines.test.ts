import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { mergeLines } from "../../../src/merge/lines.ts";
import { gitMerge, runs, text, versions } from "./support.ts";

test.each([
  ["separate edits", "A\nb\nc\n", "a\nb\nc\n", "a\nb\nC\n", "A\nb\nC\n"],
  ["both ends", "0\na\n", "a\n", "a\nz\n", "0\na\nz\n"],
  ["no last line end", "A\r\nb\r\nc", "a\r\nb\r\nc", "a\r\nb\r\nC", "A\r\nb\r\nC"],
  ["a deletion", "b\nc\n", "a\nb\nc\n", "a\nb\n", "b\n"],
  ["the same file", "x\n", "a\n", "x\n", "x\n"],
  ["an overlap", "x\n", "a\n", "y\n", undefined],
  ["adjacent edits", "A\nb\n", "a\nb\n", "a\nB\n", undefined],
  ["insertions at one place", "a\nx\n", "a\n", "a\ny\n", undefined],
  ["a hunk that can slide", "a\nx\nx\nx\nb\n", "a\nx\nx\nb\n", "a\nx\nx\nB\n", undefined],
  ["binary data", "A\n\0\nc\n", "a\n\0\nc\n", "a\n\0\nC\n", undefined],
])("%s", (_, ours, base, theirs, expected) => {
  expect(mergeLines(versions(ours, base, theirs))?.toString()).toBe(expected);
});

test("keeps bytes that are not UTF-8", () => {
  const sides = versions([0xe9, 10, 98, 10, 99], [97, 10, 98, 10, 99], [97, 10, 98, 10, 0x80]);
  expect(mergeLines(sides)).toEqual(Buffer.from([0xe9, 10, 98, 10, 0x80]));
});

test("answers for separate edits of a large file with repeated lines", () => {
  const block = (name) => text(`function ${name}() {`, "  return;", "}", "");
  const base = Array.from({ length: 5000 }, (_, n) => block(`f${n}`)).join("");
  const ourEdit = (file) => file.replace(block("f10"), block("f10") + block("mine"));
  const theirEdit = (file) => file.replace(block("f4000"), "").replace("f13()", "f13(x)");
  const merged = mergeLines(versions(ourEdit(base), base, theirEdit(base)));
  expect(merged?.toString()).toBe(ourEdit(theirEdit(base)));
});

const repeated = fc.constantFrom("", "", "}", "x");
const rare = fc.nat(40).map((n) => `line ${n}`);
const fresh = fc.nat(1000).map((n) => `new ${n}`);

test.each([
  ["only repeated lines", repeated, repeated, 3],
  ["many repeated lines", fc.oneof(repeated, rare), fc.oneof(repeated, rare, fresh), 4],
  ["long new blocks", fc.oneof(repeated, rare), fc.oneof(repeated, fresh, fresh, fresh), 16],
])("agrees with git on %s", (_, line, newLine, maxLength) => {
  const edit = fc.tuple(fc.nat(50), fc.nat(3), fc.array(newLine, { maxLength, size: "max" }));
  const edits = fc.array(edit, { minLength: 1, maxLength: 2 });
  const lines = fc.array(line, { minLength: 10, maxLength: 50, size: "max" });
  let answers = 0;
  fc.assert(
    fc.property(lines, edits, edits, fc.boolean(), (base, ours, theirs, hasEnd) => {
      const apply = (changes) =>
        changes
          .reduce(
            (all, [at, count, added]) => all.toSpliced(at % base.length, count, ...added),
            base,
          )
          .join("\n") + (hasEnd ? "\n" : "");
      const sides = versions(apply(ours), apply([]), apply(theirs));
      const bytes = mergeLines(sides);
      if (!bytes) return;
      answers++;
      expect(gitMerge(sides)).toEqual({ bytes, conflicts: 0 });
    }),
    runs(150),
  );
  expect(answers).toBeGreaterThan(30);
});
