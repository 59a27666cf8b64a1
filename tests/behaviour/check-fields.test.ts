import { test } from "bun:test";
import { line, sandbox, showing } from "../support/sandbox.ts";

const specWith = (json) => sandbox().spec("x", { json, runner: showing() });
const computed = (value, keys = {}) => ({ type: "computed", value, ...keys });

test.each([
  ...["empty", "blank", "nil", "null", "true", "false", "not"].map((name) => [
    `field "${name}" is named like a Liquid literal`,
    { [name]: line() },
  ]),
  ['"type": "computed"', { a: line({ when: " false", default: "x" }) }],
  ['"prompt" of field "b" is not rendered', { a: line(), b: line({ prompt: "{{ a }}? " }) }],
  ['"help" of field "a" is not rendered', { a: line({ help: "{% if x %}" }) }],
  ['"choices" of field "a" is not rendered', { a: line({ type: "select", choices: ["{{ x }}"] }) }],
  ['unknown key "prompt"', { a: computed("x", { prompt: "? " }) }],
])("check warns: %s", async (message, json) => {
  await specWith(json).ok(["check", "x"], { stderr: [/^warning: .*spec.json:\d+:\d+/, message] });
});

test.each([
  ['has no "value"', { a: { type: "computed" } }],
  ['Did you mean "computed"?', { a: { type: "computd", value: "x" } }],
  ['"type": "computed"', { a: line({ when: false, default: "x" }) }],
  ['"b" is not answered yet', { a: computed("{{ b }}"), b: line() }],
  ['in "default" of field "a"', { a: line({ type: "list", default: ["{{ nope }}"] }) }],
  ['The item "1"', { a: line({ type: "list", default: ["1"], pattern: "[a-z]" }) }],
  ['the value of field "a" fails', { a: computed("1", { pattern: "[a-z]" }) }],
  ["not valid text", { a: line({ type: "select", choices: ["a\0"] }) }],
])("check fails: %s", async (message, json) => {
  await specWith(json).fails(["check", "x"], [message], { stdout: [] });
});

test("check accepts similar fields that are correct", async () => {
  await specWith({
    Empty: line({ prompt: "A {name}? " }),
    c: computed("{% if Empty == 'a' %}true{% else %}false{% endif %}"),
    b: line({ when: "c == 'true'", default: "x" }),
  }).ok(["check", "x"]);
});
