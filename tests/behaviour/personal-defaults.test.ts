import { expect, test } from "bun:test";
import { line, sandbox, showing } from "../support/sandbox.ts";
import { ENTER } from "../support/terminal.ts";

function withDefaults(box, defaults) {
  const text = typeof defaults === "string" ? defaults : JSON.stringify(defaults);
  return box.write({ ".config/bootstrap/defaults.json": text }, box.home);
}

test("personal defaults replace the spec's where they are valid", async () => {
  const json = {
    author: line(),
    version: line({ default: "1" }),
    docs: line({ type: "yes", default: true }),
    db: line({ type: "select", choices: ["a", "b"], default: "a" }),
    tags: line({ type: "list" }),
    nested: line({ default: "spec" }),
  };
  const runner = showing("AUTHOR", "VERSION", "DOCS", "DB", "TAGS", "NESTED");
  const box = withDefaults(
    sandbox().spec("x", { json, runner }),
    '{"Author": "{{ me }}", "version": 3.10, "docs": false, "db": "c", "tags": ["t"], "nested": {}, "other": 1}',
  );
  await box.expect(["x", "--no-input"], {
    stdout: "AUTHOR=[{{ me }}]\nVERSION=[3.10]\nDOCS=[]\nDB=[a]\nTAGS=[t]\nNESTED=[spec]\n",
  });
  await box.expect(["x", "-s", "version=2"], { stdout: ["? [{{ me }}] ", "VERSION=[2]"] });
  await box.fails(["x", "--no-input"], ['"author"'], { env: { XDG_CONFIG_HOME: box.tmp } });
});

test("they never fill a secret, a default made from one, or out", async () => {
  const json = {
    token: line({ type: "secret", default: "t" }),
    url: line({ default: "{{ token }}!" }),
    out: line({ default: "here" }),
  };
  const box = sandbox().spec("x", { json, runner: showing("TOKEN", "URL", "OUT") });
  withDefaults(box, { token: "mine", url: "mine", out: "mine" });
  await box.expect(["x", "--no-input"], { stdout: "TOKEN=[t]\nURL=[t!]\nOUT=[here]\n" });
});

test("in an update they fill only new fields", async () => {
  const a = line({ default: "spec" });
  const box = sandbox().spec("x", { json: { a }, template: { "f.liquid": "{{ a }}" } });
  await box.ok(["x", "--no-input"]);
  withDefaults(box, { a: "mine", b: "mine" });
  box.spec("x", { json: { a, b: a }, template: { "f.liquid": "{{ a }} {{ b }}" } });
  await box.ok(["update", "--no-input"]);
  expect(box.read("f")).toBe("spec mine");
});

test("a broken file is an error with its position, but only when a default is needed", async () => {
  const box = sandbox().spec("x", { json: { a: line({ default: "d" }) }, template: { f: "" } });
  withDefaults(box, '{"a": oops}');
  await box.fails(["x", "--no-input"], ["defaults.json:1:7: "]);
  await box.ok(["x", "-s", "a=given"]);
  await box.ok(["test", "x"]);
});

test("running a spec again offers the recorded answers, on a terminal only", async () => {
  const json = { a: line({ default: "spec" }), b: line({ default: "spec", required: false }) };
  const box = sandbox().spec("x", { json, template: { "f.liquid": "{{ a }}|{{ b }}" } });
  await box.ok(["x", "-s", "a=first", "--unset", "b"]);
  withDefaults(box, { a: "mine" });
  const terminal = box.terminal(["x"]);
  await terminal.answer("default: first", ENTER);
  await terminal.answer("default: none", ENTER);
  await terminal.exits(0);
  expect(box.read("f")).toBe("first|");
  await box.ok(["x", "--force"], { stdin: "\n\n" });
  expect(box.read("f")).toBe("mine|spec");
});
