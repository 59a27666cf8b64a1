import { expect, test } from "bun:test";
import { line, sandbox, showing } from "../support/sandbox.ts";

const json = {
  a: line({ default: "default" }),
  ok: line({ type: "yes", default: true }),
  tags: line({ type: "list", required: false }),
  token: line({ type: "secret", required: false }),
};
const withFile = (name, content) =>
  sandbox()
    .spec("x", { json, runner: showing("A", "OK", "TAGS") })
    .write({ [name]: content });
const args = (name) => ["x", "--no-input", "--answers", name];

test("YAML scalars stay as they were typed", async () => {
  const words = ["3.10", "007", "no", "True", "1e3", "0x1F", "2024-01-02", "12:30", ".inf", "Zoë"];
  const text = `a: 3.10\ntags: [${words.join(", ")}, 'null', !!int 010]\n`;
  await withFile("a.yaml", text).expect(args("a.yaml"), {
    stdout: `A=[3.10]\nOK=[1]\nTAGS=[${[...words, "null", "010"].join("\n")}]\n`,
  });
});

test.each([
  ["ok: false", "OK=[]"],
  ["ok: Off", "OK=[]"],
  ["ok: no", "OK=[]"],
  ["a: False", "A=[False]"],
  ["a:", "A=[default]"],
  ["a: ~", "A=[default]"],
  ["a: >\n  two\n  lines\n", "A=[two lines]"],
  ["%YAML 1.1\n---\na: no\n...\n", "A=[no]"],
  ["a: &x one\ntags:\n  - *x\n  - b, c\n", "TAGS=[one\nb, c]"],
  ["# only a comment\n", "A=[default]"],
  ["a: one\rok: no\r", "A=[one]\nOK=[]"],
  ['{"a": 1.10}', "A=[1.10]"],
])("YAML %j gives %j", async (text, part) => {
  await withFile("a.YML", text).expect(args("a.YML"), { stdout: [part] });
});

test.each([
  ["a: b\ntoken: hunter2: x", "2:8", "single quotes"],
  ['token: "hunter2', "1:16", "closing quote"],
  ['token: "\\qhunter2"', "1:9", "backslash"],
  ["token: *hunter2", "1:8", "starts with *"],
  ["token: !hunter2", "1:8", "starts with !"],
  ["token: &hunter2", "1:16", "starts with &"],
  ["token: @hunter2", "1:8", "reserves"],
  ["token:hunter2", "1:1", "mapping"],
  ["{token:hunter2}", "1:2", "pair"],
  ["token: {hunter2: x}", "1:8", "nested"],
  ["token: [hunter2]", "1:8", "not a list"],
  ["token: hunter2\ntoken: b", "2:1", "twice"],
  ["token: hunter2\n---\na: b", "2:1", "more than one"],
  ["tags:\n\t- hunter2", "2:1", "tab"],
  ['token: "hunter2\\0"', "1:8", "NUL"],
  ['token: "hunter2\\ud800"', "1:8", "UTF-8"],
  ["tags: &x [*x]", "1:10", "circular"],
  ["", "1:1", "empty"],
])("bad YAML %j is located, and not quoted", async (text, position, message) => {
  const box = withFile("a.yaml", text);
  const { stderr } = await box.fails(args("a.yaml"), [`a.yaml:${position}: `, message]);
  expect(stderr).not.toContain("hunter2");
});

test("deeply nested YAML is an ordinary error", async () => {
  await withFile("a.yaml", `a: ${"[".repeat(20000)}`).fails(args("a.yaml"), ["a.yaml:1:"]);
});

test("a YAML value that is a comment by mistake gets a warning", async () => {
  await withFile("a.yaml", "a: #ff0000\n").ok(args("a.yaml"), { stderr: ["# starts a comment"] });
  await withFile("a.yaml", "a: # later\n").ok(args("a.yaml"));
});

test.each([
  ["a.json", "// caf", '\n{"a": "Zoë Müller"}', "a.json:1:7: "],
  ["a.yaml", "a: Zoë Müller\n# caf", "\n", "a.yaml:2:6: "],
])("a stray byte in %s is reported, and the rest stays UTF-8", async (name, before, after, at) => {
  const bytes = Buffer.concat([Buffer.from(before), Buffer.of(0xe9), Buffer.from(after)]);
  await withFile(name, bytes).expect(args(name), {
    stdout: ["A=[Zoë Müller]"],
    stderr: [`warning: ${at}`, "Save it as UTF-8"],
  });
});

test("UTF-16 YAML is read without a byte-order mark, and refused if it is cut short", async () => {
  const bytes = Buffer.from("a: 日本語\r\n", "utf16le");
  await withFile("a.yaml", bytes).expect(args("a.yaml"), { stdout: ["A=[日本語]"] });
  await withFile("a.yaml", bytes.subarray(0, -1)).fails(args("a.yaml"), ["damaged UTF-16"]);
});

test("a record with a stray byte is refused, and nothing changes", async () => {
  const box = sandbox().spec("x", { json: { a: line() }, template: { "f.liquid": "{{ a }}" } });
  await box.ok(["x", "-s", "a=Zoë"]);
  box.write({ ".bootstrap.json": Buffer.from(box.read(".bootstrap.json"), "latin1") });
  await box.fails(["update"], ["damaged", "UTF-8"]);
  expect(box.read("f")).toBe("Zoë");
});

test.each([
  ["the same question", "maybe\n", '"docs"'],
  ["a later question", "maybe\ny\n", '"kind"'],
])("piped input that ends after a refusal is an error, at %s", async (_, stdin, name) => {
  const fields = { docs: line({ type: "yes", default: false }), kind: line({ default: "ui" }) };
  const box = sandbox().spec("x", { json: fields, template: { f: "" } });
  const message = `input ended without an answer for ${name}, after a line for "docs" was refused`;
  await box.fails(["x"], [message], { stdin, stdout: [] });
  expect(box.tree()).toEqual({});
  await box.ok(["x"], { stdin: "maybe\ny\n\n", stderr: "Answer yes or no (y or n).\n" });
});

test.each([
  ["a.json", '```json\n{"a": "b"}\n```\n', "Remove the ``` lines"],
  ["a.yaml", "```yaml\na: b\n```\n", "Remove the ``` lines"],
  ["a.json", '{"a":\u00a0"b"}', "no-break space"],
  ["a.yaml", "a:\u00a0b\nok: no\n", "no-break space"],
  ["a.yaml", "a:\u00a0b\n", "no-break space"],
])("%s copied from a web page: %j", async (name, text, hint) => {
  await withFile(name, text).fails(args(name), [hint]);
});

test("a decomposed accent matches a pattern, and the answer stays as it was given", async () => {
  const box = sandbox().spec("x", {
    json: { a: line({ pattern: "[Kcafé]+" }) },
    runner: showing("A"),
  });
  await box.expect(["x", "-s", "a=cafe\u0301"], { stdout: "A=[cafe\u0301]\n" });
  await box.fails(["x", "-s", "a=\u212a"], ["must match"]);
});

test("piped lines that end in CR alone are not taken as one answer", async () => {
  await withFile("unused", "").fails(["x"], ["CR alone"], { stdin: "one\rno\r", stdout: [] });
});

const cookiecutter = (variables, text) =>
  sandbox().write({
    "t/cookiecutter.json": JSON.stringify({ slug: "p", ...variables }),
    "t/{{cookiecutter.slug}}/f": text,
  });

test("in a YAML mapping for a dictionary, false and null are not text", async () => {
  const box = cookiecutter({ d: { a: "" } }, "{{ cookiecutter.d }}");
  box.write({ "a.yaml": "d: {a: false, b: 1, c: 3.10, d: 'true', e: ~}\n" });
  await box.ok(["./t", "-o", "p", "--no-input", "--answers", "a.yaml"]);
  expect(box.read("p/f")).toBe("{'a': False, 'b': '1', 'c': '3.10', 'd': 'true', 'e': None}");
});

test("names that differ only by case need their exact spelling", async () => {
  const box = cookiecutter({ ab: "", Ab: "" }, "{{ cookiecutter.ab }} {{ cookiecutter.Ab }}");
  await box.fails(["./t", "-o", "p", "-s", "AB=x"], ['Write "ab" or "Ab"']);
  await box.ok(["./t", "-o", "p", "--no-input", "-s", "ab=1", "-s", "Ab=2"]);
  expect(box.read("p/f")).toBe("1 2");
});
