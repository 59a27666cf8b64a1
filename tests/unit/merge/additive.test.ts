import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { addMissing } from "../../../src/merge/additive.ts";
import { commentsOf, jsonValue, readJson, spacing, writeJson } from "./json-support.ts";
import { runs } from "./support.ts";

const add = (isJson, current, incoming, previous) =>
  addMissing({
    isJson,
    current: Buffer.from(current),
    incoming: Buffer.from(incoming),
    previous: previous === undefined ? undefined : Buffer.from(previous),
  })?.toString();

test.each([
  ["in order", "b\n", "a\nb\nc", undefined, "b\na\nc\n"],
  ["with the file's line ends", "a\r\nb", "b\nc\n", undefined, "a\r\nb\r\nc\r\n"],
  ["with their heading", "a\n", "# A\na\n\n# B\nb\n\n# end\n", undefined, "a\n\n# B\nb\n"],
  ["but no comment alone", "a", "\n# A\na\n", undefined, "a"],
  ["past a BOM", "\uFEFFa\n", "\uFEFFb\na\n", undefined, "\uFEFFa\nb\n"],
  ["that only look like comments", "a\n", "#include <b>\n", undefined, "a\n#include <b>\n"],
  ["with their bracket", "a {\n}\n", "b {\n}\n", undefined, "a {\n}\nb {\n}\n"],
  ["to an empty file", "", "# A\na", undefined, "# A\na"],
  ["that are new in the spec", "x\n", "a\nb\n", "a\n", "x\nb\n"],
  ["that are new, to an emptied file", "", "a\nb\n", "a\n", "b\n"],
  ["but not to UTF-16", Buffer.from("a\n", "utf16le"), "b\n", undefined, undefined],
])("adds lines %s", (_, current, incoming, previous, expected) => {
  expect(add(false, current, incoming, previous)).toBe(expected);
});

test.each([
  [
    "recursively",
    '{"a": {"x": 1.0}}',
    '{"a":{"x":2,"y":3}}',
    undefined,
    '{"a": {"x": 1.0, "y": 3}}',
  ],
  [
    "after the user's keys",
    '{\n\t"m": 1 // why\n}',
    '{"a":1}',
    undefined,
    '{\n\t"m": 1, // why\n\t"a": 1\n}',
  ],
  ["to arrays", '["a", "b"]', '["c","a"]', undefined, '["a", "b", "c"]'],
  ["but not to another type", '{"a":null}', '{"a":{"b":1}}', undefined, '{"a":null}'],
  ["to an empty file", "", '{"a": 1}\n', undefined, '{"a": 1}\n'],
  ["to an empty object", "{}\n", '{\n  "a": 1\n}', undefined, '{\n  "a": 1\n}\n'],
  ["that is new", '{"l":[]}', '{"a":2,"l":[1,2]}', '{"a":1,"l":[1]}', '{"l":[2]}'],
  [
    "that is new in a deleted object",
    "{}",
    '{"a":{"x":1,"y":2}}',
    '{"a":{"x":1}}',
    '{"a":{"y":2}}',
  ],
  ["but not to invalid JSON", "{", "{}", undefined, undefined],
  ["but not an object to an array", "[]", '{"a":1}', undefined, undefined],
])("adds JSON %s", (_, current, incoming, previous, expected) => {
  expect(add(true, current, incoming, previous)).toBe(expected);
});

test.each([true, false])("returns the same buffer if nothing is missing (JSON: %p)", (isJson) => {
  const current = Buffer.from("[1]");
  expect(addMissing({ isJson, current, incoming: Buffer.from("[1]\n") })).toBe(current);
});

test("text is only appended, completely and once", () => {
  const file = fc
    .array(fc.constantFrom("a", "b", "c {", "}", "", "# d"))
    .map((lines) => lines.join("\n"));
  fc.assert(
    fc.property(file, file, (current, incoming) => {
      const merged = add(false, current, incoming);
      expect(merged).toStartWith(current);
      const wanted = incoming.split("\n").filter((line) => /^[^#]/.test(line));
      expect(merged.split("\n")).toEqual(expect.arrayContaining(wanted));
      expect(add(false, merged, incoming)).toBe(merged);
      expect(add(false, current, incoming, incoming)).toBe(current);
    }),
    runs(300),
  );
});

function model(current, incoming) {
  if (current === undefined) return incoming;
  if (Array.isArray(current) && Array.isArray(incoming)) {
    return [...current, ...incoming.filter((a) => !current.some((b) => Bun.deepEquals(a, b)))];
  }
  if (current?.constructor !== Object || incoming?.constructor !== Object) return current;
  const keys = Object.keys({ ...current, ...incoming });
  return Object.fromEntries(keys.map((key) => [key, model(current[key], incoming[key])]));
}

test("JSON gains what is missing, once, and keeps its comments", () => {
  fc.assert(
    fc.property(jsonValue, jsonValue, spacing, (a, b, gaps) => {
      const [current, incoming] = [
        writeJson({ a }, gaps, "ours"),
        writeJson({ a: b }, gaps, "theirs"),
      ];
      const merged = add(true, current, incoming);
      expect(readJson(merged)).toEqual({ a: model(a, b) });
      expect(commentsOf(merged)).toEqual(expect.arrayContaining(commentsOf(current)));
      expect(add(true, merged, incoming)).toBe(merged);
      expect(add(true, current, incoming, incoming)).toBe(current);
    }),
    runs(300),
  );
});
