import { expect, test } from "bun:test";
import { line, sandbox, showing } from "../support/sandbox.ts";
import { sh } from "../support/tree.ts";

const asking = (field) => sandbox().spec("x", { json: { a: field }, runner: showing("A") });
const yes = (keys = {}) => line({ type: "yes", ...keys });

test("fields are asked in file order, with exactly their prompts", async () => {
  const json = { zeta: line({ prompt: "Z> " }), Alpha_1: line({ type: "TEXT", prompt: "A:\n" }) };
  const box = sandbox().spec("x", { json, runner: showing("ZETA", "ALPHA_1") });
  await box.expect(["x"], { stdin: "one\ntwo\n", stdout: "Z> A:\nZETA=[one]\nALPHA_1=[two]\n" });
});

test.each([
  ["  padded\t \n", "? A=[padded]\n"],
  ["windows\r\n", "? A=[windows]\n"],
  ["no line end", "? A=[no line end]\n"],
  ["\ufeffmarked\n", "? A=[marked]\n"],
  ["\n \nthird\n", "? ? ? A=[third]\n"],
  ["日本語\u3000\n", "? A=[日本語\u3000]\n"],
])("a required line given %j", async (stdin, stdout) => {
  await asking(line()).expect(["x"], { stdin, stdout });
});

test("an optional field left blank is set and empty, whatever the caller has", async () => {
  await asking(line({ required: false })).expect(["x"], {
    stdin: "\n",
    env: { A: "caller's" },
    stdout: "? A=[]\n",
  });
});

test.each([
  ["y", "1"],
  ["YES", "1"],
  [" Yes ", "1"],
  ["n", ""],
  ["No", ""],
])("yes takes %j", async (word, value) => {
  await asking(yes()).expect(["x"], { stdin: `${word}\n`, stdout: `? A=[${value}]\n` });
});

test.each([true, false])("any other word is asked again (required: %p)", async (required) => {
  await asking(yes({ required })).expect(["x"], {
    stdin: "yep\ntrue\ny\n",
    stdout: "? ? ? A=[1]\n",
    stderr: ["yes or no"],
  });
});

test("a blank yes is no if optional, and asked again if required", async () => {
  await asking(yes({ required: false })).expect(["x"], { stdin: "\ny\n", stdout: "? A=[]\n" });
  await asking(yes()).expect(["x"], { stdin: "\ny\n", stdout: "? ? A=[1]\n" });
});

test("at the end of input a field takes its default, or is empty if optional", async () => {
  await asking(line({ default: "d" })).expect(["x"], { stdout: "? [d] A=[d]\n" });
  await asking(line({ required: false })).expect(["x"], { stdout: "? A=[]\n" });
});

test.each(["line", "yes"])(
  "at the end of input a required %s is an error, and nothing runs",
  async (type) => {
    await asking(line({ type })).fails(["x"], ['"a"', "--set a="], { stdout: "? " });
  },
);

test("input that no question used is left for the runner, from a pipe or a file", async () => {
  const box = sandbox().spec("x", { json: { a: line() }, runner: sh("cat") });
  box.write({ input: "answer\nrest\nmore" });
  await box.shell('cat input | "$0" x', { stdout: "? rest\nmore" });
  await box.shell('{ sleep 0.2; cat input; } | "$0" x', { stdout: "? rest\nmore" });
  await box.shell('"$0" x < input', { stdout: "? rest\nmore" });
});

test("a closed stdin is the end of input", async () => {
  await asking(line({ required: false })).shell('"$0" x <&-', { stdout: "? A=[]\n" });
});

test("an answer of 64 KiB arrives whole, and a longer one is refused", async () => {
  const box = asking(line());
  const longest = "x".repeat(65536);
  await box.expect(["x"], { stdin: `${longest}\r\n`, stdout: `? A=[${longest}]\n` });
  await box.fails(["x"], ["64 KiB"], { stdin: `${longest}x\nshort\n`, stdout: "? " });
  await box.shell('"$0" x < /dev/zero', { code: 1, stdout: "? ", stderr: ["64 KiB"] });
});

test("a NUL or bytes that are not UTF-8 are refused", async () => {
  const box = asking(line());
  await box.fails(["x"], ["NUL"], { stdin: "a\0b\nnext\n", stdout: "? " });
  await box.fails(["x"], ["UTF-8"], { stdin: Buffer.from("caf\xe9\n", "latin1"), stdout: "? " });
});

test("prompts hold no escape codes, even with FORCE_COLOR or codes in the spec", async () => {
  const box = asking(line({ prompt: "\x1b[1mName\x1b[0m\x1b[2J? " }));
  const { stdout } = await box.ok(["x"], { stdin: "a\n", env: { FORCE_COLOR: "1" } });
  expect(stdout).toBe("Name\\x1b[2J? A=[a]\n");
});
