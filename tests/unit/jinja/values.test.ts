// The conversions between JSON, JavaScript and Python's values.
import { expect, test } from "bun:test";
import {
  deepCopy,
  dumpJson,
  fromJs,
  parseJson,
  repr,
  toJs,
} from "../../../src/template/jinja/index.ts";

test("JSON keeps the order of its keys, whole floats and large integers", () => {
  const text = '{"b": 1.0, "2": 12345678901234567890, "1": [null, true, "\\u00e9"], "a": {}}';
  expect(dumpJson(parseJson(text))).toBe(text);
  expect(repr(parseJson('{"a": {"b": -1e2}}', { ordered: true }))).toBe(
    "OrderedDict([('a', OrderedDict([('b', -100.0)]))])",
  );
});

test.each(["", "[1,]", "[1 2]", "{1: 2}", '{"a"}', "[", '"a', "01", "1 1", "nul"])(
  "%j is not JSON",
  (text) => expect(() => parseJson(text)).toThrow("not valid JSON"),
);

test("JavaScript values convert both ways", () => {
  const json = '{"__proto__":[1,1.5,null],"a":{"b":"c"}}';
  const value = fromJs(JSON.parse(json));
  expect(repr(value)).toBe("{'__proto__': [1, 1.5, None], 'a': {'b': 'c'}}");
  expect(JSON.stringify(toJs(value))).toBe(json);
});

test("a deep copy does not change with the original", () => {
  const original = parseJson('{"a": [1]}', { ordered: true });
  const copy = deepCopy(original);
  original.get("a").push(2n);
  expect(repr(copy)).toBe("OrderedDict([('a', [1])])");
});
