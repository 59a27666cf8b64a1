import { expect, test } from "bun:test";
import { cannotCasefold, mountCasefold } from "../support/casefold.ts";
import { line, sandbox } from "../support/sandbox.ts";
import { link } from "../support/tree.ts";

const json = {
  parts: line({ type: "list", required: false }),
  name: line({ default: "a.b" }),
};
const run = (parts) => ["x", "--no-input", "-s", `parts=${parts}`];

test("each makes one file or folder for each item", async () => {
  const box = sandbox().spec("x", {
    json,
    template: {
      "{% each part in parts %}{{ part }}.txt.liquid": "{{ part | upcase }}",
      "d/{%- each part in parts -%}{{ part }}/copy": "{{ part }}",
      "d/{%- each part in parts -%}{{ part }}/{% each n in name | split: '.' %}{{ n }}.liquid":
        "{{ part }}{{ n }}",
      "{% each name in parts %}{% if name != 'ui' %}only-{{ name }}{% endif %}": "",
      "{% each a in parts %}{% each b in (1..1) %}{{ a }}{{ b }}": link("{{ a }}.txt.liquid"),
      "z.liquid": "{{ name }}",
    },
  });
  await box.run(["check", "x"]);
  await box.ok(run("api,ui"));
  const below = (part) => ({
    [`${part}.txt`]: part.toUpperCase(),
    [`${part}1`]: link(`${part}.txt`),
    [`d/${part}/copy`]: "{{ part }}",
    [`d/${part}/a`]: `${part}a`,
    [`d/${part}/b`]: `${part}b`,
  });
  expect(box.files()).toEqual({ ...below("api"), ...below("ui"), "only-api": "", z: "a.b" });
});

test("an update follows the list, and an empty list makes nothing", async () => {
  const box = sandbox().spec("x", {
    json,
    template: { "{% each p in parts %}{{ p }}": "", z: "" },
  });
  await box.ok(run(""));
  expect(box.files()).toEqual({ z: "" });
  await box.ok(["update", "-s", "parts=a,b"]);
  expect(box.files()).toEqual({ a: "", b: "", z: "" });
});

test("an item of a secret list is a secret", async () => {
  const box = sandbox().spec("x", {
    json: { keys: line({ type: "secret" }) },
    template: { "{% each k in keys | split: ',' %}{{ k }}": "" },
  });
  const { stdout } = await box.ok(["x", "-s", "keys=hunter2,swordfish"]);
  expect(box.files()).toEqual({ hunter2: "", swordfish: "" });
  expect(stdout + box.read(".bootstrap.json")).not.toMatch(/hunter2|swordfish/);
});

test.each([
  ["{% each p in name %}{{ p }}", "a", '"name" is not one'],
  ["{% each p in name }}{{ name %}{{ p }}", "a", "is not one"],
  ["{% each p in (1..200001) %}", "a", "limit of 200,000"],
  ["{% each p in parts %}same", "a,b", 'makes "same" more than once'],
  ["{% each p in parts %}{{ p }}", "../a", "leaves the destination"],
])("%s with the list %s is refused", async (name, parts, message) => {
  const box = sandbox().spec("x", { json, template: { [name]: "" } });
  await box.fails(run(parts), [message]);
  expect(box.tree()).toEqual({});
});

test.each([
  [{ "{% each parts %}a": "" }, "tag is not valid"],
  [{ "a{% each p in parts %}": "" }, "must come first"],
  [{ "{% each p in parts %}{{ p }}{% endeach %}": "" }, "no {% endeach %}"],
  [{ "{% each p in prats %}{{ p }}": "" }, 'unknown variable "prats"'],
  [{ "{% each p in parts %}{{ p }}": "", "z.liquid": "{{ p }}" }, 'unknown variable "p"'],
  [{ "{% for p in parts %}{{ p }}": "" }, "{% each item in list %}"],
])("%j is an error for check and for a run", async (template, message) => {
  const box = sandbox().spec("x", { json, template });
  await box.fails(run("a"), [message]);
  const { stdout, stderr } = await box.run(["check", "x"], { code: 1 });
  expect(stdout + stderr).toContain(message);
});

test("a complete for loop in a name still runs, and check points to each", async () => {
  const box = sandbox().spec("x", {
    json,
    template: { "{% for p in parts %}{{ p }}{% endfor %}": "" },
  });
  const { stdout, stderr } = await box.run(["check", "x"]);
  expect(stdout + stderr).toMatch(/warning: .*\n.*\{% each item in list %\}/);
  await box.ok(run("a,b"));
  expect(box.files()).toEqual({ ab: "" });
});

test.each([
  ["{% if name == 'a' %}a.liquid{% else %}b{% endif %}", { a: "a" }, { b: "{{ name }}" }],
  ["{% if name == 'a' %}a{% else %}b.liquid{% endif %}", { a: "{{ name }}" }, { b: "b" }],
  ["{% if name == 'a' %}a{% else %}b{% endif %}.liquid", { a: "a" }, { b: "b" }],
  [
    "{% case name %}{% when 'a' %}a.liquid{% when 'b' %}b{% endcase %}",
    { a: "a" },
    { b: "{{ name }}" },
  ],
])("%s is rendered only in a branch that has the suffix", async (name, a, b) => {
  const box = sandbox().spec("x", { json, template: { [name]: "{{ name }}" } });
  for (const value of ["a", "b"])
    await box.ok(["x", "--no-input", "-s", `name=${value}`, "-o", value]);
  expect([box.files("a"), box.files("b")]).toEqual([a, b]);
});

test("an answer that ends in .liquid does not make a template", async () => {
  const box = sandbox().spec("x", { json, template: { "{{ name }}": "{{ name }}" } });
  await box.ok(["x", "--no-input", "-s", "name=a.liquid"]);
  expect(box.files()).toEqual({ "a.liquid": "{{ name }}" });
});

const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["without a BOM", utf16("Hi {{ name }}\r\n")],
  ["big-endian", utf16("Hi {% if name %}{% endif %}").swap16()],
  ["with a BOM", utf16("\ufeffHi {{ name }}")],
])("a UTF-16 template %s is refused", async (_, bytes) => {
  const box = sandbox().spec("x", { json, template: { "a.liquid": bytes } });
  await box.fails(run(""), ["a.liquid: the template is not UTF-8 text; it looks like UTF-16"]);
  await box.run(["check", "x"], { code: 1 });
  expect(box.tree()).toEqual({});
});

test("a submodule's .git file is skipped", async () => {
  const template = { "lib/.git": "gitdir: ../../.git/modules/lib\n", "lib/a": "" };
  const box = sandbox().spec("x", { template });
  await box.run(["check", "x"]);
  await box.ok(["x"]);
  expect(box.files()).toEqual({ "lib/a": "" });
});

test
  .skipIf(cannotCasefold)
  .each([
    [{ README: "1", readme: "2" }],
    [{ "Src/a": "1", "src/a": "2" }],
    [{ "caf\u00e9.liquid": "1", "cafe\u0301": link("a") }],
  ])("%j is refused where the temporary folder ignores case", async (template) => {
  const box = mountCasefold(sandbox().spec("x", { template }), "folded");
  const env = { TMPDIR: box.path("folded") };
  await box.fails(["x", "-o", "p"], ["are the same name in the temporary folder", "TMPDIR"], {
    env,
  });
  expect(box.tree("p")).toBeUndefined();
});
