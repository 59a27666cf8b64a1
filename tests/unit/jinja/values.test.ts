// The conversions between JSON and Python's values.
import { expect, test } from "bun:test";
import { parseData } from "../../../src/generators/cookiecutter/data.ts";
import { deepCopy, dumpJson, OrderedDict } from "../../../src/template/jinja/index.ts";
import { repr } from "../../../src/template/jinja/python/print.ts";
import { parseJson } from "./support.ts";

test("JSON keeps the order of its keys, whole floats and large integers", () => {
  const text = '{"b": 1.0, "2": 12345678901234567890, "1": [null, true, "\\u00e9"], "a": {}}';
  expect(dumpJson(parseJson(text))).toBe(text);
  expect(repr(parseJson('{"a": {"b": -1e2}}', OrderedDict))).toBe(
    "OrderedDict([('a', OrderedDict([('b', -100.0)]))])",
  );
});

test.each(["", "[1,]", "[1 2]", "{1: 2}", '{"a"}', "[", '"a', "01", "1 1", "nul"])(
  "%j is not JSON",
  (text) => expect(parseData(text)).toBeUndefined(),
);

test("__proto__ is a key like any other", () => {
  expect(repr(parseJson('{"__proto__":[1,1.5,null]}'))).toBe("{'__proto__': [1, 1.5, None]}");
});

test("a deep copy does not change with the original", () => {
  const original = parseJson('{"a": [1]}', OrderedDict);
  const copy = deepCopy(original);
  original.get("a").push(2n);
  expect(repr(copy)).toBe("OrderedDict([('a', [1])])");
});
