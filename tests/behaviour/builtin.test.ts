import { expect, test } from "bun:test";
import { chmodSync, copyFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { asOrdinaryUser, cannot } from "../support/machine.ts";
import { BINARY, REPOSITORY, sandbox } from "../support/sandbox.ts";
import { ENTER } from "../support/terminal.ts";
import { readTree } from "../support/tree.ts";

const PROMPT = "What file should I create for you? ";
const cached = (box, name) => {
  const folder = join(box.home, ".cache/bootstrap/builtin");
  return join(
    folder,
    readdirSync(folder).find((entry) => entry.startsWith(`${name}-`)),
  );
};

test("a lone copy of the binary, with no environment at all, runs touch", async () => {
  const box = sandbox();
  copyFileSync(BINARY, box.path("bootstrap"));
  await box.expect(["touch"], {
    through: ["/usr/bin/env", "-i"],
    program: "./bootstrap",
    stdin: "hello-world.txt\n",
    stdout: `${PROMPT}Creating hello-world.txt\n`,
  });
  expect(readdirSync(box.cwd).sort()).toEqual(["bootstrap", "hello-world.txt"]);
});

test("touch runs on a terminal", async () => {
  const box = sandbox();
  const terminal = box.terminal(["touch"]);
  await terminal.answer(PROMPT.trim(), `it's here.txt${ENTER}`);
  await terminal.sees("Creating it's here.txt");
  await terminal.exits(0);
  expect(box.tree()).toEqual({ "it's here.txt": "" });
});

test("every built-in spec is unpacked as it is in specs/, modes and dotfiles included", async () => {
  const box = sandbox();
  const { stdout } = await box.ok(["list", "--json"]);
  const names = JSON.parse(stdout).map(({ name }) => name);
  const all = readdirSync(join(REPOSITORY, "specs")).sort();
  expect(names).toEqual(all.filter((name) => !name.startsWith("_")));
  for (const name of all) {
    expect(readTree(cached(box, name))).toEqual(readTree(join(REPOSITORY, "specs", name)));
  }
});

test("twenty first runs at once share one cached copy", async () => {
  const box = sandbox();
  const names = Array.from({ length: 20 }, (_, index) => `file-${index}`);
  await Promise.all(names.map((name) => box.ok(["touch"], { stdin: `${name}\n` })));
  expect(readdirSync(box.cwd).sort()).toEqual(names.sort());
  expect(readdirSync(join(box.home, ".cache/bootstrap/builtin"))).toHaveLength(1);
});

test.each([
  ["deleted", (runner) => rmSync(runner)],
  ["edited", (runner) => writeFileSync(runner, "#!/bin/sh\nexit 3\n")],
  ["not executable", (runner) => chmodSync(runner, 0o644)],
])("a cached runner that is %s is unpacked again", async (_, damage) => {
  const box = sandbox();
  await box.ok(["touch"], { stdin: "one\n" });
  damage(join(cached(box, "touch"), "runner"));
  await box.ok(["touch"], { stdin: "two\n" });
  expect(box.tree()).toEqual({ one: "", two: "" });
});

test("with HOME unset it runs, and leaves nothing behind", async () => {
  const box = sandbox();
  await box.ok(["touch"], { stdin: "a\n", env: { HOME: undefined } });
  expect(box.tree()).toEqual({ a: "" });
  expect(readdirSync(box.tmp)).toEqual([]);
});

test("with a read-only HOME it runs", async () => {
  const box = sandbox();
  chmodSync(box.home, 0o555);
  await box.ok(["touch"], { stdin: "a\n", ...asOrdinaryUser(box) });
  expect(box.tree()).toEqual({ a: "" });
  expect(readdirSync(box.home)).toEqual([]);
});

test.skipIf(cannot("unshare", "-rm", "true"))("with a noexec HOME it runs", async () => {
  const box = sandbox();
  const script = 'mount -t tmpfs -o noexec none "$HOME" && exec "$0" "$@"';
  await box.ok(["touch"], { stdin: "a\n", through: ["unshare", "-rm", "sh", "-c", script] });
  expect(box.tree()).toEqual({ a: "" });
});

test("XDG_CACHE_HOME moves the cache, unless it is relative", async () => {
  const box = sandbox();
  await box.ok(["touch"], { stdin: "a\n", env: { XDG_CACHE_HOME: join(box.base, "cache") } });
  expect(readdirSync(join(box.base, "cache"))).toEqual(["bootstrap"]);
  await box.ok(["touch"], { stdin: "a\n", env: { XDG_CACHE_HOME: "relative" } });
  expect(box.tree()).toEqual({ a: "" });
});
