import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { sandbox } from "../support/sandbox.ts";
import { DOWN, ENTER } from "../support/terminal.ts";
import { sh } from "../support/tree.ts";

const code = sh(': > "$HOME/ran" # the code');
const hasRun = (box) => existsSync(join(box.home, "ran"));
const staged = { "spec.json": '{"$staged": true}', runner: sh(': > "$HOME/ran"; : > "$OUT/a"') };

function withRemote(files) {
  const box = sandbox();
  box.commit("../remote", files);
  return { box, url: `file://${box.base}/remote` };
}

test.each([
  ["a classic runner", { runner: code }],
  ["a staged runner", staged],
  ["a finish", { "template/a": "", finish: code }],
])("%s needs consent, on a dry run too", async (_, files) => {
  const { box, url } = withRemote(files);
  await box.fails([url], ["--trust"], { stdin: "y\n" });
  await box.fails([url, "--dry-run"], ["--trust"]);
  await box.ok([url, "--help"]);
  await box.ok(["check", url]);
  expect([hasRun(box), box.tree()]).toEqual([false, {}]);
  await box.ok([url, "--trust"]);
  expect(hasRun(box)).toBe(true);
});

test("consent is kept for that source and commit alone", async () => {
  const { box, url } = withRemote({ "a/runner": code, "ab/runner": code });
  box.git("..", "clone", "--quiet", "remote", "remote-fork");
  await box.ok([`${url}//a`, "--trust"]);
  await box.ok([`${url}//a#main`]);
  await box.ok(["-d", url, "a"]);
  await box.fails([`${url}//ab`], ["--trust"]);
  await box.fails([`${url}-fork//a`], ["--trust"]);
  await box.fails([`${url}/../remote-fork//a`], ["--trust"]);
  box.commit("../remote");
  await box.fails([`${url}//a`], ["--trust"]);
});

test("a terminal asks, defaults to no, and can show the code", async () => {
  const { box, url } = withRemote({ runner: code });
  const refusing = box.terminal([url]);
  await refusing.answer("Show the code", ENTER);
  await refusing.exits(1);
  expect(hasRun(box)).toBe(false);
  const agreeing = box.terminal([url]);
  await agreeing.answer("Show the code", DOWN + ENTER);
  await agreeing.sees("# the code");
  await agreeing.answer("Show the code", DOWN + DOWN + ENTER);
  await agreeing.exits(0);
  expect(hasRun(box)).toBe(true);
});

test("what a runner writes in its own folder is gone at the next run", async () => {
  const { box, url } = withRemote({
    "x/runner": sh("cat ../common; echo changed > ../common"),
    common: "original\n",
  });
  await box.expect([`${url}//x`, "--trust"], { stdout: "original\n" });
  await box.expect([`${url}//x`], { stdout: "original\n" });
});

test("a record's path to code outside the root needs consent, anew when the code changes", async () => {
  const box = sandbox().write(staged, "spec");
  await box.ok(["./spec", "-o", "p"]);
  const teammate = { cwd: "p", env: { HOME: box.tmp } };
  await box.fails(["update", "--dry-run"], ["--trust"], teammate);
  expect(box.tree(box.tmp)).toEqual({});
  await box.ok(["update", "--trust"], teammate);
  await box.ok(["update"], teammate);
  box.write({ "spec/helper": "new" });
  await box.fails(["update"], ["--trust"], teammate);
  await box.ok(["update", "-d", box.cwd], teammate);
});

test("a record's name cannot climb out of the root without consent", async () => {
  const box = sandbox()
    .spec("x", { template: { a: "" } })
    .write(staged, "planted");
  await box.ok(["x"]);
  const record = box.record();
  record.specs[0].source.name = "../cwd/planted";
  await box.write({ ".bootstrap.json": JSON.stringify(record) }).fails(["update"], ["--trust"]);
  expect(hasRun(box)).toBe(false);
});

test("the code of a built-in that a fetched spec uses can be shown too", async () => {
  const box = sandbox();
  box.commit("../remote", { "spec.json": JSON.stringify({ $use: ["builtin:go"] }) });
  const terminal = box.terminal([`file://${box.base}/remote`]);
  await terminal.answer("Run it?", "\x1b[B\r");
  await terminal.sees("--- builtin:_project/finish");
  await terminal.answer("Run it?", "\r");
  await terminal.exits(1);
});
