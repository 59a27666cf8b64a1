import { expect, test } from "bun:test";
import { line, sandbox } from "../support/sandbox.ts";
import { ENTER } from "../support/terminal.ts";

const CTRL_X = "\x18";
const optional = (keys) => line({ required: false, ...keys });
const json = {
  a: optional({ default: "a", pattern: "[a-z]+" }),
  b: optional({ type: "yes", default: true }),
  c: optional({ type: "select", choices: ["c"], default: "c" }),
  d: optional({ type: "multiselect", choices: ["d"], default: ["d"] }),
  e: optional({ type: "list", default: "e" }),
  f: optional({ type: "number", default: 1 }),
  g: optional({ type: "secret", default: "g" }),
};
const template = {
  "f.liquid": Object.keys(json)
    .map((name) => `{{ ${name} }}`)
    .join("|"),
};
const unsetAll = Object.keys(json).flatMap((name) => ["--unset", name.toUpperCase()]);
const EMPTY = "|false|||||";

test("--unset empties a field of every type, and updates keep it empty", async () => {
  const box = sandbox().spec("x", { json, template });
  await box.ok(["x", ...unsetAll]);
  expect(box.read("f")).toBe(EMPTY);
  await box.ok(["update", "--no-input"]);
  await box.ok(["update", "--no-input"]);
  expect(box.read("f")).toBe(EMPTY);
});

test("--unset on an update removes earlier answers, until they are set again", async () => {
  const box = sandbox().spec("x", { json, template });
  await box.ok(["x", "--no-input", "-s", "g=hunter2"]);
  await box.ok(["update", ...unsetAll]);
  await box.ok(["update", "--no-input"]);
  expect(box.read("f")).toBe(EMPTY);
  await box.ok(["update", "-s", "a=z", "-s", "g=hunter3"]);
  expect(box.read("f")).toBe("z|false|||||hunter3");
  expect(box.read(".bootstrap.json")).not.toContain("hunter");
});

test("--unset wins over an answers file", async () => {
  const box = sandbox().spec("x", { json, template });
  await box.ok(["x", "--answers", "-", ...unsetAll], { stdin: '{"a": "file"}' });
  expect(box.read("f")).toBe(EMPTY);
});

test.each([
  [["--unset", "needed"], '"needed" is required'],
  [["--unset", "neded"], 'Did you mean "needed"?'],
  [["--unset", "a", "-s", "a=z"], "both --set and --unset"],
  [["--unset", "a=z"], "only a NAME"],
])("%j is refused", async (args, message) => {
  const box = sandbox().spec("x", { json: { ...json, needed: line({ default: "n" }) }, template });
  await box.fails(["x", ...args], [message]);
});

test("Ctrl-X empties an optional field at the prompt, and does nothing to a required one", async () => {
  const fields = { a: json.a, g: json.g, needed: line({ prompt: "Needed?", default: "n" }) };
  const files = { "f.liquid": "{{ a }}|{{ g }}|{{ needed }}" };
  const box = sandbox().spec("x", { json: fields, template: files });
  const terminal = box.terminal(["x"]);
  await terminal.answer("Ctrl-X leaves it empty", `123${ENTER}`);
  await terminal.answer("must match", CTRL_X);
  await terminal.sees("(empty)");
  await terminal.answer("Ctrl-X leaves it empty", `typed${CTRL_X}`);
  await terminal.answer("Needed?", `${CTRL_X}${ENTER}`);
  await terminal.exits(0);
  await box.ok(["update", "--no-input"]);
  expect(box.read("f")).toBe("||n");
});

test("bytes that are not UTF-8 are refused at the prompt", async () => {
  const box = sandbox().spec("x", { json: { a: line() }, template: { "f.liquid": "{{ a }}" } });
  const terminal = box.terminal(["x"]);
  await terminal.answer("?", Buffer.from(`caf\xe9s${ENTER}`, "latin1"));
  await terminal.answer("must be UTF-8", `cafés${ENTER}`);
  await terminal.exits(0);
  expect(box.read("f")).toBe("cafés");
});
