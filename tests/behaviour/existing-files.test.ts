import { expect, test } from "bun:test";
import { chmodSync, statSync } from "node:fs";
import { sandbox } from "../support/sandbox.ts";
import { CTRL_C, DOWN, ENTER } from "../support/terminal.ts";
import { executable, FOLDER, link } from "../support/tree.ts";

const template = { a: "new a\n", b: "new b\n", "sub/c": "new c\n", same: "s", fresh: "f" };
const mine = { a: "my a\n", b: "my b\n", "sub/c": "my c\n", same: "s", "sub/other": "o" };
const clashing = () => sandbox().spec("x", { template }).write(mine);

test("without a terminal, conflicts are listed and nothing is written", async () => {
  const box = clashing();
  await box.fails(
    ["x"],
    ["3 conflicts", "    a\n    b\n    sub/c\n", "--force", "--skip-existing"],
    { stdin: "y\ny\ny\n" },
  );
  expect(box.tree()).toEqual(mine);
});

test("--force overwrites and --skip-existing keeps; an identical file is not touched", async () => {
  const [forced, skipping] = [clashing(), clashing()];
  const { ino } = statSync(forced.path("same"));
  await forced.expect(["x", "--force"], { stdout: ["1 created, 3 replaced, 1 identical."] });
  await skipping.expect(["x", "--skip-existing"], {
    stdout: ["1 created, 1 identical, 3 skipped."],
  });
  expect(forced.files()).toEqual({ ...mine, ...template });
  expect(skipping.files()).toEqual({ ...template, ...mine });
  expect(statSync(forced.path("same")).ino).toBe(ino);
});

test("a terminal offers diff, overwrite, skip, and the same for all", async () => {
  const box = clashing();
  const terminal = box.terminal(["x"]);
  await terminal.answer("a exists and differs", DOWN + DOWN + ENTER);
  await terminal.sees("-my a\n+new a");
  await terminal.answer("a exists and differs", ENTER);
  await terminal.answer("Overwrite all 2", DOWN.repeat(3) + ENTER);
  await terminal.exits(0);
  expect(box.files()).toEqual({ ...mine, ...template, a: mine.a });
});

test("Ctrl-C at a conflict writes nothing, not even what was agreed to", async () => {
  const box = clashing();
  const terminal = box.terminal(["x"]);
  await terminal.answer("a exists", DOWN + ENTER);
  await terminal.answer("b exists", CTRL_C);
  await terminal.exits(130);
  expect(box.tree()).toEqual(mine);
});

test.each([
  ["changed", "a"],
  ["made", "fresh"],
])("a file that is %s while the question is open is not overwritten", async (_, name) => {
  const box = clashing();
  const terminal = box.terminal(["x"]);
  await terminal.sees("Overwrite all 3");
  box.write({ [name]: "saved just now" });
  terminal.type(DOWN.repeat(3) + ENTER);
  await terminal.sees(`${name} changed while`);
  await terminal.exits(1);
  expect(box.tree()).toEqual({ ...mine, [name]: "saved just now" });
});

test("a replaced file keeps the user's permissions, but for the executable bit", async () => {
  const box = sandbox()
    .spec("x", { template: { key: "new", tool: executable("same") } })
    .write({ key: "old", tool: "same" });
  chmodSync(box.path("key"), 0o600);
  chmodSync(box.path("tool"), 0o640);
  await box.fails(["x"], ["2 conflicts"]);
  await box.ok(["x", "--force"]);
  expect(["key", "tool"].map((name) => statSync(box.path(name)).mode & 0o777)).toEqual([
    0o600, 0o750,
  ]);
});

test.each([
  [{ "a/precious": "p" }, "a is a folder"],
  [{ sub: "a file" }, "sub is a file"],
  [{ sub: link("nowhere") }, "sub is a file"],
  [{ sub: link("../home") }, "leads out of the destination"],
  [{ ".git/hooks/": FOLDER, sub: link(".git/hooks") }, "leads into .git"],
])("even --force stops at %j", async (existing, message) => {
  const box = sandbox()
    .spec("x", { json: { $record: false }, template })
    .write(existing);
  await box.fails(["x", "--force"], [message]);
  expect(box.tree()).toEqual(existing);
  expect(box.tree(box.home)).toEqual({});
});

test("a symlinked file is replaced, never written through; a symlinked folder inside is used", async () => {
  const box = sandbox()
    .spec("x", { template })
    .write({ a: link("../home/target"), "real/": FOLDER, sub: link("real") });
  box.write({ target: "outside" }, box.home);
  await box.ok(["x", "--force"]);
  expect(box.files()).toMatchObject({
    a: template.a,
    "real/c": template["sub/c"],
    sub: link("real"),
  });
  expect(box.read("../home/target")).toBe("outside");
});

test("a destination that is a file, or is inside .git, is refused", async () => {
  const box = sandbox()
    .spec("x", { template })
    .write({ file: "", ".git/": FOLDER, alias: link(".git") });
  await box.fails(["x", "-o", "file"], ["not a directory"]);
  await box.fails(["x", "-o", "file/below"], ["not a directory"]);
  await box.fails(["x", "-o", "alias/hooks"], ["inside .git"]);
});
