// What runners and hooks get, and what becomes of their output.
import { expect, test } from "bun:test";
import { BINARY, line, sandbox, showing } from "../support/sandbox.ts";
import { FOLDER, sh } from "../support/tree.ts";

const staged = (script, json = {}, files = {}) =>
  sandbox().spec("x", {
    json: { $staged: true, ...json },
    runner: sh(`cd "$OUT"\n${script}`),
    ...files,
  });

test("BOOTSTRAP_ACTION tells a first run from an update", async () => {
  const box = staged('echo "$BOOTSTRAP_ACTION" > a');
  await box.ok(["x"], { env: { BOOTSTRAP_ACTION: "inherited" } });
  expect(box.read("a")).toBe("generate\n");
  await box.ok(["update", "--trust"]);
  expect(box.read("a")).toBe("update\n");
});

test("after-update runs in the project, and only after an update that changed files", async () => {
  const box = sandbox().spec("x", {
    json: { name: line() },
    template: { a: "1" },
    "after-update": sh('echo "$BOOTSTRAP_ACTION $NAME $(cat a)" >> log'),
  });
  await box.ok(["x", "-o", "p", "-s", "name=shop"]);
  await box.ok(["update", "-o", "p", "--trust"]);
  expect(box.files("p")).toEqual({ a: "1" });
  await box.spec("x", { template: { a: "2" } }).ok(["update", "-o", "p", "--trust"]);
  expect(box.files("p")).toEqual({ a: "2", log: "update shop 2\n" });
});

test("after-update needs consent, and check says if it is not executable", async () => {
  const box = sandbox().spec("x", { template: { a: "" }, "after-update": "#!/bin/sh\n" });
  const { stdout, stderr } = await box.run(["check", "x"]);
  expect(stdout + stderr).toContain("after-update is not executable");
  box.commit("repo", { "template/a": "", "after-update": sh("") });
  await box.fails([`file://${box.path("repo")}`, "-o", "p"], ["(after-update)", "--trust"]);
});

test("programs do not see the repository of a git hook that calls bootstrap", async () => {
  const show = showing("GIT_DIR", "GIT_INDEX_FILE", "GIT_EDITOR");
  const template = { a: "1" };
  const box = sandbox().spec("x", {
    json: { $staged: true },
    template,
    runner: show,
    finish: show,
    "after-update": show,
  });
  box.commit("other");
  const env = { GIT_DIR: box.path("other/.git"), GIT_INDEX_FILE: "index", GIT_EDITOR: "ed" };
  const seen = ({ stdout }) => stdout.match(/GIT_\w+=.*/g);
  const once = ["GIT_DIR=[unset]", "GIT_INDEX_FILE=[unset]", "GIT_EDITOR=[ed]"];
  expect(seen(await box.ok(["x", "-o", "p"], { env }))).toEqual([...once, ...once]);
  box.spec("x", { template: { a: "2" } });
  expect(seen(await box.ok(["update", "-o", "p", "--trust"], { env }))).toEqual([...once, ...once]);
});

test("under --diff a runner's stdout goes to stderr", async () => {
  const box = staged("echo chatter; echo text > a");
  const { stdout } = await box.expect(["x", "--diff"], { stdout: ["+text"], stderr: ["chatter"] });
  expect(stdout).not.toContain("chatter");
});

test("a runner's .git and .bootstrap.json are not generated files", async () => {
  const box = staged("git init -q; echo junk > .bootstrap.json; : > a");
  await box.run(["x", "-o", "p"]);
  expect(Object.keys(box.record("p").specs[0].files)).toEqual(["a"]);
});

test("a runner can call bootstrap for another spec", async () => {
  const box = staged('"$BINARY" other -o "$OUT" -s "name=$NAME" > /dev/null; : > own', {
    name: line(),
  }).spec("other", {
    json: { name: line() },
    template: { "a.liquid": "{{ name }} in {{ bootstrap.folder }}" },
  });
  const env = { BINARY };
  await box.ok(["x", "-o", "p", "-s", "name=shop"], { env });
  expect(box.files("p")).toEqual({ a: "shop in p", own: "" });
  expect(box.record("p").specs.map(({ name }) => name)).toEqual(["x"]);
  box.spec("other", { template: { "a.liquid": "new {{ name }}" } });
  await box.ok(["update", "-o", "p", "--trust"], { env });
  expect(box.files("p")).toEqual({ a: "new shop", own: "" });
});

test("a file that contains the staging path gets a warning", async () => {
  const box = staged('echo "$OUT" > a; pwd -P > b; echo "$BOOTSTRAP_DEST" > c');
  await box.ok(["x"], {
    stderr: ['warning: "a" and "b" contain the path of the staging directory'],
  });
});

test("a classic runner that fails leaves no empty folders that were made for -o", async () => {
  const box = sandbox()
    .spec("x", { runner: sh('[ -z "$MAKE" ] || : > "$OUT/a"; exit "$CODE"') })
    .write({ "mine/": FOLDER });
  await box.expect(["x", "-o", "mine/a/b"], { env: { CODE: "3" }, code: 3 });
  await box.expect(["x", "-o", "mine"], { env: { CODE: "3" }, code: 3 });
  await box.expect(["x", "-o", "half/a"], { env: { CODE: "3", MAKE: "1" }, code: 3 });
  await box.expect(["x", "-o", "fine"], { env: { CODE: "0" } });
  expect(box.tree()).toEqual({ "mine/": FOLDER, "half/a/a": "", "fine/": FOLDER });
});

const token = { token: line({ type: "secret" }) };

test("a common password makes only the files that read it secret", async () => {
  const template = {
    "tests/a.txt": "a test",
    "test/b.txt": "test it",
    "key.liquid": "{{ token }}",
  };
  const box = staged("mv test/b.txt moved; : > test/c; : > tests/latest", token, { template });
  await box.ok(["x", "-s", "token=test"], { stdout: ["tests/a.txt", "tests/latest", "test/c"] });
  const { files } = box.record().specs[0];
  const withIds = Object.keys(files).filter((path) => files[path].id);
  expect(withIds.sort()).toEqual(["moved", "test/c", "tests/a.txt", "tests/latest"]);
});

test.each([
  [': > "$TOKEN.key"; mkdir "d$TOKEN"; echo "$OUT" > "d$TOKEN/a"', 0],
  ['mkfifo "$TOKEN"', 1],
  ['ln -s /etc "$TOKEN"', 1],
  ['ln -s "/$TOKEN" a', 1],
  ['mkdir -p "$TOKEN/.git"', 1],
  [': > "$TOKEN$(printf "\\377")"', 1],
])("a secret in a name from `%s` is never shown", async (script, code) => {
  const box = staged(script, token);
  const { stdout, stderr } = await box.run(["x", "-s", "token=Swordfish"], { code });
  expect(stdout + stderr).toContain("********");
  expect(stdout + stderr + (box.tree()[".bootstrap.json"] ?? "")).not.toContain("Swordfish");
});

test.each([[{ "{{ token }}": "", "{{ token }}.liquid": "" }], [{ "{{ token }}/{{ '..' }}": "" }]])(
  "a secret in a name from %j is not in the error",
  async (template) => {
    const box = sandbox().spec("x", { json: token, template });
    const { stderr } = await box.fails(["x", "-s", "token=Swordfish"], []);
    expect(stderr).not.toContain("Swordfish");
  },
);
