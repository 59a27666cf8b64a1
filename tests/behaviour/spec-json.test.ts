import { expect, test } from "bun:test";
import { line, sandbox, showing } from "../support/sandbox.ts";
import { FOLDER } from "../support/tree.ts";

const withJson = (json, ...names) => sandbox().spec("x", { json, runner: showing(...names) });
const CLEAN = '{\n  "name": {"type": "line", "prompt": "Café – “name”? "}\n}\n';
const windows1252 = CLEAN.replace("–", "\x96").replace("“", "\x93").replace("”", "\x94");

test.each([
  ["UTF-8 with a BOM", Buffer.from(`\ufeff${CLEAN}`)],
  ["UTF-16 LE", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
  ["UTF-16 BE", Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16()],
  ["UTF-16 without a BOM", Buffer.from(CLEAN, "utf16le")],
  ["Windows-1252", Buffer.from(windows1252, "latin1")],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["comments", `// one\n${CLEAN.replace("{\n", "{ /* two */\n")}`],
  ["trailing commas", CLEAN.replace('"}\n', '",},\n')],
])("saved as %s, it reads like a clean file", async (_, json) => {
  await withJson(json, "NAME").expect(["x"], { stdin: "a\n", stdout: "Café – “name”? NAME=[a]\n" });
});

test("another code page gets a warning, as it cannot be told which", async () => {
  const cyrillic = Buffer.from(JSON.stringify({ a: line({ prompt: "\xc8\xec\xff? " }) }), "latin1");
  await withJson(cyrillic).ok(["x"], { stdin: "a\n", stderr: ["warning: ", "Save it as UTF-8"] });
});

test("__proto__, constructor and the like are ordinary names", async () => {
  const names = ["__proto__", "constructor", "toString", "bootstrap"];
  const fields = names.map((name) => `"${name}": ${JSON.stringify(line())}`);
  const last = JSON.stringify(line({ default: "{{ __proto__ | upcase }}{{ constructor }}" }));
  const box = withJson(
    `{${fields}, "last": ${last}}`,
    "__PROTO__",
    "CONSTRUCTOR",
    "TOSTRING",
    "BOOTSTRAP",
    "LAST",
  );
  await box.expect(["x"], {
    stdin: "a\nb\nc\nd\n",
    stdout: ["__PROTO__=[a]\nCONSTRUCTOR=[b]\nTOSTRING=[c]\nBOOTSTRAP=[d]\nLAST=[Ab]\n"],
  });
});

test("unknown keys are ignored in a run, and only an unknown $ member gets a warning", async () => {
  const json = { $future: 1, a: line({ colour: { deep: [1] }, min: "x", choices: 3 }) };
  await withJson(json, "A").expect(["x"], {
    stdin: "a\n",
    stdout: "? A=[a]\n",
    stderr: [/^warning: .*"\$future".*\n.*\n.*\n.*newer bootstrap.\n$/],
  });
});

test("an error shows file:line:column, the source line and a caret", async () => {
  const box = withJson('{\n  "a": {"type": "lien", "prompt": "? "}\n}');
  await box.expect(["x"], {
    code: 1,
    stderr: [
      `error: ${box.root}/x/spec.json:2:17: field "a" has the unknown type "lien"`,
      '  2 |   "a": {"type": "lien", "prompt": "? "}',
      "    |                 ^",
      '  hint: Did you mean "line"?',
      "",
    ].join("\n"),
  });
});

test("every problem is reported at once, in file order", async () => {
  const box = withJson(`{
"1st": {"type": "line", "prompt": "?"},
"b": {"prompt": "?"},
"c": {"type": "line", "promt": "?"},
"d": {"type": "yes", "prompt": 4, "required": "no"},
"e": "line",
"D": {"type": "line", "prompt": "?", "prompt": "again"},
"$staged": "yes"
}`);
  const { stderr } = await box.fails(["x"], ['Did you mean "prompt" for "promt"?']);
  expect([...stderr.matchAll(/^error: .*spec\.json:(.*)$/gm)].map(([, rest]) => rest)).toEqual([
    `2:1: "1st" cannot be a field's name`,
    '3:1: field "b" has no "type"',
    '4:1: field "c" has no "prompt"',
    '5:32: "prompt" of field "d" must be a string',
    '5:47: "required" of field "d" must be true or false',
    '6:6: field "e" must be an object',
    '7:1: fields "d" and "D" would both set D',
    '7:38: field "D" has "prompt" twice',
    '8:12: "$staged" of the spec must be true or false',
  ]);
});

test.each([
  ["", "1:1: the file is empty"],
  ["[]", "1:1: the file must hold one JSON object"],
  ['{\n"a": {}\n"b": {}}', "3:1: a comma is missing"],
  ['{"a": {"type": "line"}', "1:23: an object is never closed"],
  ["{'a': 1}", "1:2: this is not JSON"],
  ['{"a": {"pattern": "\\d"}}', "1:19: a backslash starts an unknown escape"],
  ['{"a": null}', '1:7: field "a" must be an object'],
  ['{"é": {}}', '1:2: "é" cannot be'],
  ['{"a": {"type": "line", "prompt": ""}, "a": {"type": "line", "prompt": ""}}', "1:39: fields"],
])("%j is refused", async (json, message) => {
  await withJson(json).fails(["x"], [`spec.json:${message}`, "hint: "]);
});

test("a spec.json that is no file is refused", async () => {
  const box = sandbox().spec("x", { "spec.json/": FOLDER, runner: showing() });
  await box.fails(["x"], ["spec.json is not a file"]);
});

test("the limits hold, and the largest allowed passes", async () => {
  const fields = (count) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, index) => [`f${index}`, line({ required: false })]),
    );
  const nested = (depth) => `{"$comment": ${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`;
  await withJson("{}".padEnd(2 ** 20)).expect(["x"]);
  await withJson("{}".padEnd(2 ** 20 + 1)).fails(["x"], ["1 MiB"]);
  await withJson(nested(64)).expect(["x"]);
  await withJson(nested(65)).fails(["x"], ["64 levels"]);
  await withJson("[".repeat(500_000)).fails(["x"], ["64 levels"]);
  await withJson(fields(1000)).expect(["x", "--no-input"]);
  await withJson(fields(1001)).fails(["x"], ["1,000"]);
});
