import { expect, test } from "bun:test";
import { line, sandbox, showing } from "../support/sandbox.ts";
import { ENTER } from "../support/terminal.ts";

const computed = (value, keys = {}) => ({ type: "computed", value, ...keys });
const list = (keys = {}) => line({ type: "list", ...keys });
const classic = (json, ...names) => sandbox().spec("x", { json, runner: showing(...names) });

test("a computed field uses no input line, and later fields can read it", async () => {
  const json = {
    name: line(),
    slug: computed("{{ name | snake_case }}"),
    blank: computed("{% if name == 'x' %}yes{% endif %}"),
    skipped: computed("text", { when: "name == 'x'" }),
    module: line({ default: "{{ slug }}.py" }),
  };
  await classic(json, "SLUG", "BLANK", "SKIPPED", "MODULE").expect(["x"], {
    stdin: "My App\n\n",
    stdout: "? ? [my_app.py] SLUG=[my_app]\nBLANK=[]\nSKIPPED=[]\nMODULE=[my_app.py]\n",
  });
});

test("a computed field cannot be set or unset, and ignores personal defaults", async () => {
  const box = classic({ c: computed("spec") }, "C").write({ "a.yml": "c: mine\n" });
  await box.fails(["x", "-s", "c=mine"], ['"c" is computed']);
  await box.fails(["x", "--unset", "c"], ['"c" is computed']);
  await box.fails(["x", "--answers", "a.yml"], ['a.yml:1:1: "c" is computed']);
  box.write({ ".config/bootstrap/defaults.json": '{"c": "mine"}' }, box.home);
  await box.expect(["x"], { stdout: "C=[spec]\n" });
});

test("each update computes the value again, from the current spec and answers", async () => {
  const spec = (value) => ({
    json: { name: line(), c: computed(value) },
    template: { "f.liquid": "{{ c }}\n" },
  });
  const box = sandbox().spec("x", spec("{{ name }}-1"));
  await box.ok(["x", "-s", "name=a"]);
  expect(box.record().specs[0].answers).toEqual({ name: "a" });
  await box.ok(["update", "-s", "name=b"]);
  expect(box.read("f")).toBe("b-1\n");
  await box.spec("x", spec("{{ name }}-2")).ok(["update"]);
  expect(box.read("f")).toBe("b-2\n");
});

test("a value computed from a secret is a secret, also through another computed field", async () => {
  const json = {
    token: line({ type: "secret" }),
    url: computed("db://{{ token | upcase }}"),
    again: computed("{{ url }}/x"),
  };
  const box = sandbox().spec("x", { json, template: { "f.liquid": "{{ again }}\n" } });
  const preview = await box.ok(["x", "--diff", "-s", "token=hunter2"]);
  await box.ok(["x", "-s", "token=hunter2"]);
  expect(box.read("f")).toBe("db://HUNTER2/x\n");
  expect(preview.stdout + box.read(".bootstrap.json")).not.toMatch(/hunter2/i);
  await classic(json).ok(["x", "-n", "-s", "token=hunter2"], { stdout: ["AGAIN=********"] });
});

test("a computed value must match its pattern, unless an answer that it needs is missing", async () => {
  const json = { a: line(), c: computed("{{ a }}", { pattern: "[a-z]+", error: "Letters only." }) };
  await classic(json).fails(["x", "-s", "a=1"], ['computed for "c"', "Letters only."]);
  await classic(json).fails(["x", "--no-input"], ['needs an answer for "a"\n']);
});

test.each([
  ["b, a ,,b,", "b\na\nb"],
  ["one item", "one item"],
  ["3.10,007", "3.10\n007"],
])("a list given %j, with --set or through a pipe", async (text, value) => {
  const box = classic({ a: list() }, "A");
  await box.expect(["x", "-s", `a=${text}`], { stdout: `A=[${value}]\n` });
  await box.expect(["x"], { stdin: `${text}\n`, stdout: `? A=[${value}]\n` });
});

test.each([
  [list(), ",", "at least one item"],
  [list(), "a\nb", "line break"],
  [list({ pattern: "[a-z]+" }), "ok, Bad", 'The item "Bad" is not valid'],
])("a bad list is refused: %#", async (field, text, message) => {
  await classic({ a: field }).fails(["x", "-s", `a=${text}`], [message]);
});

test("a list is an array in Liquid, and an item with a comma survives an update", async () => {
  const template = { "f.liquid": "{% for item in a %}<{{ item }}>{% endfor %}{{ none.size }}" };
  const box = sandbox().spec("x", {
    json: { a: list(), none: list({ required: false }) },
    template,
  });
  await box.ok(["x", "--answers", "-", "--no-input"], { stdin: '{"a": ["x, y", 3.10]}' });
  await box.ok(["update", "--no-input"]);
  expect(box.read("f")).toBe("<x, y><3.10>0");
});

test("the items of a list's default are rendered", async () => {
  const json = { name: line(), a: list({ default: ["{{ name }}", "b"], pattern: "\\w+" }) };
  const box = classic(json, "A");
  await box.expect(["x", "-s", "name=n", "--no-input"], { stdout: "A=[n\nb]\n" });
  await box.ok(["check", "x"]);
});

test("a list on a terminal says how to separate its items", async () => {
  const terminal = classic({ a: list(), c: computed("{{ a.size }}") }, "C").terminal(["x"]);
  await terminal.answer("comma-separated", `a, b${ENTER}`);
  await terminal.sees("C=[2]");
});

test("help, list --json and the schema know both types", async () => {
  const d = { ...computed("1"), help: "Explained" };
  const box = classic({ a: list(), c: computed("{{ a.first }}"), d });
  await box.ok(["x", "--help"], {
    stdout: ["(list, comma-separated)", /Computed.*\n +d +Explained\n$/],
  });
  const [{ fields }] = JSON.parse((await box.ok(["list", "--json"])).stdout);
  expect(fields[1]).toEqual({
    name: "c",
    type: "computed",
    required: false,
    value: "{{ a.first }}",
  });
  const { Check } = await import("typebox/schema");
  const schema = JSON.parse((await box.ok(["schema"])).stdout);
  expect(Check(schema, { a: list({ default: [3.1] }), c: computed("x") })).toBe(true);
  expect(Check(schema, { c: { type: "computed" } })).toBe(false);
  expect(Check(schema, { a: { type: "list" } })).toBe(false);
});

test("numbers in defaults and choices keep their spelling", async () => {
  const json = `{
    "a": {"type": "line", "prompt": "", "default": 3.10},
    "b": {"type": "select", "prompt": "", "choices": [3.1, 3.10], "default": 3.10},
    "c": {"type": "multiselect", "prompt": "", "choices": [{"value": 1.0}, 2], "default": [1.0, 2]},
    "d": {"type": "list", "prompt": "", "default": [1e3, 12345678901234567890]},
    "e": {"type": "number", "prompt": "", "default": 3.10},
    "f": {"type": "select", "prompt": "", "choices": [20, 22], "default": 22}
  }`;
  await classic(json, ..."ABCDEF").expect(["x", "--no-input"], {
    stdout: "A=[3.10]\nB=[3.10]\nC=[1.0\n2]\nD=[1e3\n12345678901234567890]\nE=[3.1]\nF=[22]\n",
  });
});
