import { expect, test } from "bun:test";
import { line, sandbox } from "../support/sandbox.ts";
import { CTRL_C, DOWN, ENTER } from "../support/terminal.ts";
import { sh } from "../support/tree.ts";

const WHERE = "Where should the project go?";
const web = (json = {}) => ({
  json: { $description: "A web service", $record: false, ...json },
  template: { "a.txt": "a\n" },
});

test("the answer is the spec's name, without its description", async () => {
  const box = sandbox()
    .spec("api", { runner: sh("") })
    .spec("web", web());
  const terminal = box.terminal([]);
  await terminal.answer("A web service", DOWN + ENTER);
  await terminal.exits(0);
  expect(terminal.text).toMatch(/◇ {2}Which spec\?\n│ {2}web\n/);
  expect(box.tree()).toEqual({ "a.txt": "a\n" });
});

test.each([
  ["", "my-web-2/a.txt"],
  ["new/place", "new/place/a.txt"],
  [".", "a.txt"],
])("in a folder with files, answering %j generates %s", async (typed, path) => {
  const box = sandbox().spec("web", web()).write({ "my-web": "mine" });
  const terminal = box.terminal([]);
  await terminal.answer("A web service", ENTER);
  await terminal.answer(WHERE, typed + ENTER);
  await terminal.exits(0);
  expect(box.tree()).toEqual({ "my-web": "mine", [path]: "a\n" });
});

test("a file is refused as the destination, and Ctrl-C writes nothing", async () => {
  const box = sandbox().spec("web", web()).write({ notes: "mine" });
  const terminal = box.terminal([]);
  await terminal.answer("A web service", ENTER);
  await terminal.answer(WHERE, `notes/app${ENTER}`);
  await terminal.answer("A file is in the way", CTRL_C);
  await terminal.exits(130);
  expect(box.tree()).toEqual({ notes: "mine" });
});

test.each([
  ["-o is given", web(), ["-o", "there"]],
  ["the spec has an out field", web({ out: line() }), ["-s", "out=there"]],
  ["the spec is classic", { runner: sh('mkdir "$OUT/there"; echo a > "$OUT/there/a.txt"') }, []],
])("no destination is asked for when %s", async (_, spec, args) => {
  const box = sandbox().spec("web", spec).write({ notes: "mine" });
  const terminal = box.terminal(args);
  await terminal.answer("to select", ENTER);
  await terminal.exits(0);
  expect(box.tree()).toEqual({ notes: "mine", "there/a.txt": "a\n" });
});
