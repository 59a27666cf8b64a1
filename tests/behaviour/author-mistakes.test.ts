// Mistakes that would otherwise pass without a word.
import { expect, test } from "bun:test";
import { line, sandbox } from "../support/sandbox.ts";
import { sh } from "../support/tree.ts";

test.each([
  ["README.md", "# {{ name }}"],
  ["a.py.jinja", "{{name | upper}}"],
  ["LICENSE", "{{ bootstrap.date }}"],
])("check warns that %s is not rendered", async (file, text) => {
  const box = sandbox().spec("x", { json: { name: line() }, template: { [file]: `\n${text}` } });
  await box.ok(["check", "x"], { stderr: [`template/${file}:2:`, 'does not end in ".liquid"'] });
  await box.ok(["x", "-s", "name=n"]);
  expect(box.read(file)).toBe(`\n${text}`);
});

test("check accepts braces that belong to another language, or to the runner", async () => {
  const json = { $staged: true, name: line() };
  const template = { "a.vue": "{{ name }}", "b.jsx": "<a b={{ name }} />", c: "{{ other }}" };
  await sandbox()
    .spec("x", { json, template })
    .spec("y", { json, template: { a: "{{ name }}" }, runner: sh("true") })
    .ok(["check"], { stdout: ["0 errors, 0 warnings"] });
});

test("--set takes true and false for a yes field, and keeps them as text for others", async () => {
  const json = { a: line({ type: "yes" }), b: line({ type: "yes" }), c: line() };
  const box = sandbox().spec("x", { json, template: { "f.liquid": "{{ a }} {{ b }} {{ c }}" } });
  await box.ok(["x", "-s", "a=True", "-s", "b=false", "-s", "c=True"]);
  expect(box.read("f")).toBe("true false True");
});

test("an update warns about --set for a skipped field", async () => {
  const json = { db: line({ type: "yes" }), port: line({ when: "db" }) };
  const box = sandbox().spec("x", { json, template: { "f.liquid": "{{ port }}" } });
  await box.ok(["x", "-s", "db=no"]);
  await box.ok(["update", "-s", "port=1"], { stderr: ["--set port has no effect", '"db"'] });
  await box.ok(["update", "-s", "port=1", "-s", "db=yes"]);
  expect(box.read("f")).toBe("1");
});

test("check warns wherever a bare list is a condition", async () => {
  const json = {
    tags: line({ type: "list", required: false }),
    a: line({ when: "not tags" }),
    b: { type: "computed", value: "{% if a and tags %}x{% endif %}" },
    $use: [{ spec: "../_used", when: "tags" }],
  };
  const correct = [
    "{% if tags.size > 0 or tags contains 'x' or a == 'b or tags or c' %}{% endif %}",
    "{% raw %}{% if tags %}{% endraw %}",
  ].join("");
  const template = {
    "{% if tags %}f{% endif %}": "",
    "g.liquid": `${correct}\n{%- unless tags -%}{% endunless %}`,
  };
  const box = sandbox().spec("_used", { json: {} }).spec("x", { json, template });
  await box.ok(["check", "x"], {
    stdout: ["0 errors, 5 warnings"],
    stderr: ["g.liquid:2:1:", "tags.size > 0"],
  });
});
