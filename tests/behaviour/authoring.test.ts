// `list`, `check` and `schema`.
import { expect, test } from "bun:test";
import { Check } from "typebox/schema";
import { line, sandbox } from "../support/sandbox.ts";
import { link, sh } from "../support/tree.ts";

const runner = sh(': > "$BOOTSTRAP_ROOT_DIR/ran"');

test("list shows nested and template-only specs, and one broken spec hides no other", async () => {
  const box = sandbox()
    .spec("lang/c", {
      json: { $description: "C\nproject", n: line({ type: "Text", help: "h" }) },
      runner,
    })
    .spec("files", { template: { "inner/runner": runner } })
    .spec("broken", { json: "{", runner })
    .spec(".hidden", { runner });
  box.write({ "README.md": "", loop: link("."), dangling: link("gone") }, box.root);
  await box.expect(["list"], {
    stdout: "broken  (broken: `bootstrap check broken` says why)\nfiles\nlang/c  C project\n",
  });
  expect(JSON.parse((await box.ok(["list", "--json"])).stdout)).toEqual([
    {
      name: "broken",
      description: "",
      fields: [],
      error: expect.stringContaining("spec.json:1:2"),
    },
    { name: "files", description: "", fields: [] },
    {
      name: "lang/c",
      description: "C\nproject",
      fields: [{ name: "n", type: "line", prompt: "? ", required: true, help: "h" }],
    },
  ]);
});

test("an empty root lists nothing, and checks nothing", async () => {
  const box = sandbox();
  await box.expect(["list", "--json", "-d", "."], { stdout: "[]\n" });
  await box.fails(["check", "-d", "."], ["no specs"]);
});

test("check runs nothing, covers the whole root, and exits 1 on errors alone", async () => {
  const box = sandbox()
    .spec("good", { runner })
    .spec("warned", { json: { a: line({ requierd: false }) }, runner });
  await box.expect(["check"], {
    stdout: "Checked 2 specs: 0 errors, 1 warning.\n",
    stderr: ["warning: ", "warned/spec.json:5:5:", 'Did you mean "required"?'],
  });
  box.spec("bad", { runner: "not executable" });
  await box.fails(["check"], ["chmod +x"], { stdout: ["3 specs: 1 error"] });
  await box.fails(["check", "nope", "good"], ['no spec "nope"'], { stdout: ["1 error"] });
  await box.expect(["check", "good"], { stdout: ["0 errors, 0 warnings"] });
  expect(box.tree(box.root).ran).toBeUndefined();
});

test.each([
  [{ default: "A", pattern: "[a-z]" }, "fails the field's own rules"],
  [{ type: "select", choices: ["a"], default: "b" }, "fails the field's own rules"],
  [{ type: "number", max: 1, default: 2 }, "fails the field's own rules"],
  [{ type: "number", min: 2, max: 1 }, '"min" is greater'],
  [{ type: "select" }, 'has no "choices"'],
  [{ type: "select", choices: [] }, "one or more strings"],
  [{ type: "select", choices: ["a", { value: "a" }] }, "listed twice"],
  [{ pattern: "[" }, "not a regular expression"],
  [{ when: "b" }, "not answered yet"],
  [{ default: "{% if false %}{{ nope }}{% endif %}" }, 'unknown variable "nope"'],
])("check finds the error in %j", async (keys, message) => {
  const box = sandbox().spec("x", { json: { a: line(keys), b: line() }, runner });
  await box.fails(["check"], [/x\/spec\.json:\d+:\d+: /, message], { stdout: ["1 error"] });
});

test.each([
  ["x", { path: line() }, "overrides PATH"],
  ["x", { Home: line() }, "overrides HOME"],
  ["x", { $descripton: "" }, 'Did you mean "$description"?'],
  [
    "x",
    { a: line({ type: "select", choices: [{ value: "a", lable: "A" }] }) },
    'Did you mean "label"?',
  ],
  ["update", {}, "--command update"],
])("check warns of %s with %j", async (name, json, message) => {
  const box = sandbox().spec(name, { json, runner });
  await box.expect(["check"], { stdout: ["0 errors, 1 warning"], stderr: ["warning: ", message] });
});

test("check reads every template and name, in branches not taken too", async () => {
  const box = sandbox().spec("x", {
    json: { name: line() },
    "parts/head.liquid": "\n {{ inner }}",
    template: {
      "branch.liquid": "ok\n{% if false %}  {{ nmae }}{% endif %}",
      "filter.liquid": "{% if false %}{{ name | snake_cse }}{% endif %}",
      "including.liquid": "{% render 'parts/head' %}",
      "missing.liquid": "{% include 'gone' %}",
      "fine.liquid":
        "{% assign a = name %}{% for b in (1..2) %}{{ a }}{{ b }}{{ forloop.index }}{% endfor %}",
      "{{ folder }}/file": "{{ copied as it is",
      twice: "",
      "twice.liquid": "",
      out: link("../runner"),
    },
  });
  await box.fails(
    ["check"],
    [
      'branch.liquid:2:20: unknown variable "nmae"',
      'filter.liquid:1:15: unknown filter "snake_cse"',
      'parts/head.liquid:2:5: unknown variable "inner"',
      /missing\.liquid.*no file "gone"/,
      'template/{{ folder }}: unknown variable "folder"',
      'makes "twice" too',
      'symlink "out" points outside',
    ],
    { stdout: ["7 errors"] },
  );
});

test("check copes with a large template and with thousands of mistakes", async () => {
  const keys = Object.fromEntries(Array.from({ length: 20_000 }, (_, index) => [`k${index}`, 1]));
  const box = sandbox().spec("x", {
    json: { a: line(keys) },
    template: { "big.liquid": `${"{{ a }}\n".repeat(100_000)}{{ nope }}` },
  });
  await box.fails(["check"], ["big.liquid:100001:4:", "… and 19,801 more."], {
    stdout: ["1 error, 20,000 warnings"],
  });
});

test("the schema agrees with check, and describes every key", async () => {
  const box = sandbox();
  const schema = JSON.parse((await box.ok(["schema"])).stdout);
  const samples = [
    [
      {
        $schema: "s",
        $staged: true,
        a: line({ type: "YES", default: true }),
        b: line({ type: "text", odd: 1 }),
      },
      true,
    ],
    [{ a: line({ type: "multiselect", choices: ["a", { value: "b" }], default: ["a"] }) }, true],
    [{ a: line({ type: "lien" }) }, false],
    [{ a: line({ type: "Select" }) }, false],
    [{ a: line({ type: "number", min: "1" }) }, false],
    [{ a: { type: "line" } }, false],
    [{ "a-b": line() }, false],
    [{ $record: "no" }, false],
  ];
  for (const [json, isValid] of samples) {
    expect(Check(schema, json)).toBe(isValid);
    await box.spec("x", { json, runner }).run(["check"], { code: isValid ? 0 : 1 });
  }
  const [field] = Object.values(schema.patternProperties);
  for (const { properties } of [schema, field, ...field.allOf.map((rule) => rule.then)]) {
    for (const key of Object.values(properties)) expect(key.description).toMatch(/\w+ \w+/);
  }
});
