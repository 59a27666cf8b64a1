import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { mergeJson, splitJsonConflicts } from "../../../src/merge/json.ts";
import { commentsOf, jsonObject, jsonValue, readJson, spacing, writeJson } from "./json-support.ts";
import { gitMerge, runs, text, versions } from "./support.ts";

test.each([
  [
    "keys added at one place, in the user's indentation and line ends",
    '\uFEFF{\r\n\t"a": 1.0,\r\n\t"mine": 2 // why\r\n}',
    '{\n  "a": 1\n}\n',
    '{\n  "a": 1,\n  // new\n  "b": {\n    "c": 1e3\n  }\n}\n',
    '\uFEFF{\r\n\t"a": 1.0,\r\n\t// new\r\n\t"b": {\r\n\t\t"c": 1e3\r\n\t},\r\n\t"mine": 2 // why\r\n}',
  ],
  [
    "a comma goes before a comment",
    '{\n  "a": 1 // why\n}',
    '{"a": 1}',
    '{"a": 1, "b": 2}',
    '{\n  "a": 1, // why\n  "b": 2\n}',
  ],
  [
    "the user's comment outlives its key, and the spec's does not",
    '{\n  "a": 1,\n  // spec\n  "b": 2 // mine\n}',
    '{"a": 1, /**/ // spec\n"b": 2}',
    '{"a": 1}',
    '{\n  "a": 1\n  // mine\n}',
  ],
  ["a first key", '{ "a": 2 }', '{"a":1}', '{"z":0,"a":1}', '{ "z": 0, "a": 2 }'],
  ["a removed first key", '{"a": 1, "b": 3}', '{"a":1,"b":2}', '{"b":2}', '{"b": 3}'],
  ["a trailing comma", '{"a": 2,}', '{"a":1}', '{"a":1,"b":1}', '{"a": 2, "b": 1,}'],
  ["minified", '{"a":2}', '{"a":1}', '{"a":1,"b":[\n  1,\n  2\n]}', '{"a":2,"b":[1,2]}'],
  [
    "an empty object",
    '{\n    "a": {}\n}',
    '{"a":{}}',
    '{\n  "a": {\n    "b": 1\n  }\n}',
    '{\n    "a": {\n        "b": 1\n    }\n}',
  ],
  ["an object that both added", '{"a":{"x":1}}', "{}", '{"a":{"y":1}}', '{"a":{"y":1,"x":1}}'],
  [
    "__proto__",
    '{"__proto__":{"a":2}}',
    '{"__proto__":{"a":1}}',
    '{"__proto__":{"a":1,"b":1}}',
    '{"__proto__":{"a":2,"b":1}}',
  ],
  [
    "large numbers",
    "[9007199254740992]",
    "[9007199254740992]",
    "[9007199254740993]",
    "[9007199254740993]",
  ],
  ["appended items", '["a", "x"]', '["a"]', '["a","y"]', '["a", "x", "y"]'],
  ["an item that both appended", '["a", "x"]', '["a"]', '["a","x","y"]', '["a", "x", "y"]'],
  ["a removal and an addition", '["b", "c"]', '["a","b","c"]', '["a","b","y"]', '["b", "y"]'],
])("merges %s", (_, ours, base, theirs, expected) => {
  const merged = mergeJson(versions(ours, base, theirs));
  expect([merged?.bytes.toString(), merged?.conflicts]).toEqual([expected, []]);
});

test.each([
  ['{"a":{"b.c":2}}', '{"a":{"b.c":1}}', '{"a":{"b.c":3}}', 'a."b.c"'],
  ['{"a":2}', "{}", '{"a":3}', "a"],
  ["{}", '{"a":1}', '{"a":3}', "a"],
  ['{"a":2}', '{"a":1}', "{}", "a"],
  ['["es2021"]', '["es2020"]', '["es2022"]', "(top level)"],
  ['["--a","1"]', "[]", '["--b","1"]', "(top level)"],
  ["[2,3]", "[1,2]", "[1,4]", "(top level)"],
  ['["b"]', '["a","b"]', '["b","a"]', "(top level)"],
  ['[{"a":1}]', "[]", '[{"a":2}]', "(top level)"],
])("%s, %s and %s conflict", (ours, base, theirs, key) => {
  const merged = mergeJson(versions(ours, base, theirs));
  expect([merged?.bytes.toString(), merged?.conflicts]).toEqual([ours, [key]]);
});

test.each([
  ["nothing", ""],
  ["a syntax error", "{a:1}"],
  ["two values", "{} {}"],
  ["a duplicate key", '{"a":1,"\\u0061":2}'],
  ["Latin-1", Buffer.from('"é"', "latin1")],
  ["deep nesting", "[".repeat(50_000) + "]".repeat(50_000)],
])("refuses %s", (_, bad) => {
  expect(mergeJson(versions(bad, "{}", "{}"))).toBeUndefined();
  expect(mergeJson(versions("{}", bad, "{}"))).toBeUndefined();
  expect(splitJsonConflicts(versions("{}", "{}", bad))).toBeUndefined();
});

test("git marks only the conflicting key", () => {
  const split = splitJsonConflicts(
    versions(text("{", '\t"a": 2,', '\t"mine": 1', "}"), '{"a":1}', '{"new":1,"a":3}'),
  );
  expect(gitMerge(split).bytes.toString()).toBe(
    text(
      "{",
      '\t"new": 1,',
      "<<<<<<< ours",
      '\t"a": 2,',
      "=======",
      '\t"a": 3,',
      ">>>>>>> theirs",
      '\t"mine": 1',
      "}",
    ),
  );
});

const isObject = (value) => value?.constructor === Object;

/** The same merge on plain values, for documents without arrays. */
function model(ours, base, theirs, winner) {
  if (Bun.deepEquals(base, theirs) || Bun.deepEquals(ours, theirs)) return ours;
  if (Bun.deepEquals(base, ours)) return theirs;
  if (![ours, base === undefined ? {} : base, theirs].every(isObject))
    return { ours, base, theirs }[winner];
  const entries = Object.keys({ ...ours, ...theirs }).map((key) => [
    key,
    model(ours[key], base?.[key], theirs[key], winner),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

test("agrees with a merge of plain values, and keeps every comment of the user's", () => {
  fc.assert(
    fc.property(
      jsonObject,
      jsonObject,
      jsonObject,
      spacing,
      spacing,
      (ours, base, theirs, a, b) => {
        const sides = versions(
          writeJson(ours, a, "ours"),
          JSON.stringify(base),
          writeJson(theirs, b, "theirs"),
        );
        const split = splitJsonConflicts(sides);
        for (const side of ["ours", "base", "theirs"]) {
          expect(readJson(split[side])).toEqual(model(ours, base, theirs, side));
          expect(commentsOf(split[side])).toEqual(expect.arrayContaining(commentsOf(sides.ours)));
        }
      },
    ),
    runs(300),
  );
});

test("a side that is the only one to change comes through", () => {
  fc.assert(
    fc.property(jsonValue, jsonValue, spacing, (base, changed, gaps) => {
      const [old, next] = [writeJson(base, gaps, "old"), writeJson(changed, gaps, "new")];
      expect(mergeJson(versions(next, old, old))).toEqual({
        bytes: Buffer.from(next),
        conflicts: [],
      });
      const merged = mergeJson(versions(old, JSON.stringify(base), next));
      expect([readJson(merged.bytes), merged.conflicts]).toEqual([changed, []]);
      expect(commentsOf(merged.bytes)).toEqual(expect.arrayContaining(commentsOf(old)));
    }),
    runs(300),
  );
});

test("a clean merge of arrays has what both kept and what either added, once", () => {
  const list = fc.oneof(fc.subarray([..."abcdef"]), fc.shuffledSubarray([..."abcd"]));
  fc.assert(
    fc.property(list, list, list, (ours, base, theirs) => {
      const merged = mergeJson(
        versions(...[ours, base, theirs].map((side) => JSON.stringify(side))),
      );
      if (merged.conflicts.length > 0) return;
      const expected = [...new Set([...ours, ...theirs])].filter(
        (item) => !base.includes(item) || (ours.includes(item) && theirs.includes(item)),
      );
      expect(readJson(merged.bytes).sort()).toEqual(expected.sort());
    }),
    runs(500),
  );
});

test("git finds a conflict in the split texts whenever there is one", () => {
  const document = fc.dictionary(fc.constantFrom("a", "b"), jsonValue);
  fc.assert(
    fc.property(document, document, document, (...values) => {
      const sides = versions(...values.map((value) => JSON.stringify(value, null, 2)));
      const hasConflicts = mergeJson(sides).conflicts.length > 0;
      expect(gitMerge(splitJsonConflicts(sides)).conflicts > 0).toBe(hasConflicts);
    }),
    runs(50),
  );
});
