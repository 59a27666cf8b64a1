// What the `$files` policies and `$instance` do to a project, in a run and in later updates.
import { describe, expect, test } from "bun:test";
import { statSync } from "node:fs";
import { ANY, line, sandbox } from "../support/sandbox.ts";
import { DOWN, ENTER } from "../support/terminal.ts";
import { below, REMOVED, sh } from "../support/tree.ts";
import { BASE, MERGED, OURS, THEIRS } from "../support/versions.ts";

const UP_TO_DATE = { stdout: /^Already up to date with [^\n]*[^d]\.\n$/ };

test("once: created if absent, and then never overwritten, updated, recreated or removed", async () => {
  const json = { $files: { "*.md": "once" } };
  const box = sandbox().spec("x", {
    json,
    template: { anchor: "", "a.md": "1", "b.md": "1", "c.md": "1" },
  });
  await box.write({ "b.md": "own" }).ok(["x", "--force"]);
  box.write({ "c.md": REMOVED }).spec("x", { template: { "a.md": "2", "b.md": "2", "c.md": "2" } });
  await box.expect(["update"], UP_TO_DATE);
  await box.spec("x", { template: { "a.md": REMOVED, "d.md": "new" } }).ok(["update"]);
  expect(box.files()).toEqual({ anchor: "", "a.md": "1", "b.md": "own", "d.md": "new" });
});

test("private: only the owner can read it, whatever was there", async () => {
  const box = sandbox().spec("x", {
    json: { $files: { a: "private" } },
    template: { a: "1", b: "1" },
  });
  await box.write({ a: "own" }).ok(["x", "--force"]);
  await box.spec("x", { json: { $files: { "*": "private" } } }).ok(["update"]);
  expect(["a", "b"].map((name) => statSync(box.path(name)).mode & 0o777)).toEqual([0o600, 0o600]);
});

describe("merge", () => {
  const json = { $files: { ".gitignore": "merge", "*.json": "merge" } };

  test("adds what is missing, then only what is new, and never removes the file", async () => {
    const template = { anchor: "", ".gitignore": "a\nb\n", "p.json": '{"x": 1, "y": 1}' };
    const box = sandbox().spec("x", { json, template });
    await box.write({ ".gitignore": "own\na\n", "p.json": '{"x": 0}' }).ok(["x"]);
    expect([box.read(".gitignore"), JSON.parse(box.read("p.json"))]).toEqual([
      "own\na\nb\n",
      { x: 0, y: 1 },
    ]);
    box
      .write({ ".gitignore": "own\na\n" })
      .spec("x", { template: { ".gitignore": "b\nc\n", "p.json": REMOVED } });
    await box.ok(["update"], { env: { HOME: box.tmp } });
    expect([box.read(".gitignore"), JSON.parse(box.read("p.json"))]).toEqual([
      "own\na\nc\n",
      { x: 0, y: 1 },
    ]);
  });

  test("leaves broken JSON alone, and says why", async () => {
    const box = sandbox()
      .spec("x", { json, template: { "p.json": "{}" } })
      .write({ "p.json": "{" });
    await box.expect(["x", "-n"], { stdout: ["not valid JSON"] });
    await box.fails(["x"], ["p.json"]);
    expect(box.tree()).toEqual({ "p.json": "{" });
  });

  test("from a fetched spec needs agreement to the diff, or --trust", async () => {
    const box = sandbox().write({ ".gitignore": "own\n" });
    const publish = (text) =>
      box.commit("../remote", { "spec.json": JSON.stringify(json), "template/.gitignore": text });
    const url = `file://${box.base}/remote`;
    publish("a\n");
    await box.fails([url, "--force"], ["consent", ".gitignore", "--trust"]);
    expect(box.tree()).toEqual({ ".gitignore": "own\n" });
    const terminal = box.terminal([url]);
    await terminal.sees("+a");
    await terminal.answer("Yes, make them", DOWN + ENTER);
    await terminal.exits(0);
    publish("b\n");
    await box.fails(["update"], ["consent"]);
    await box.ok(["update", "--trust"]);
    expect(box.read(".gitignore")).toBe("own\na\nb\n");
  });
});

describe("random", () => {
  const runner = (text) =>
    sh(`printf '${text}' | sed "s/^4/KEY = $(od -An -N8 -tx8 /dev/urandom)/" > "$OUT/f"`);
  const json = { $staged: true, $files: { f: "random" } };

  test.each([
    ["as generated", (text) => text],
    ["edited elsewhere", (text) => text.replace(/^1/, "mine")],
    ["with the line replaced", (text) => text.replace(/KEY.*/, "KEY = env()")],
  ])("keeps the line of a file that is %s, with an empty store too", async (_, edit) => {
    const box = sandbox().spec("x", { json, runner: runner(BASE) });
    await box.ok(["x"]);
    const key = /KEY = +(\w+)/.exec(box.read("f"))[1];
    const edited = edit(box.read("f"));
    await box.write({ f: edited }).expect(["update"], UP_TO_DATE);
    for (const added of ["one\n", "one\ntwo\n"]) {
      const env = { HOME: `${box.tmp}/${added.length}` };
      await box.spec("x", { runner: runner(BASE + added) }).ok(["update"], { env });
      await box.expect(["update"], { ...UP_TO_DATE, env });
      expect(box.read("f")).toBe(edited + added);
      expect(box.read(".bootstrap.json")).not.toContain(key);
    }
  });

  test("keeps a binary file as it is", async () => {
    const box = sandbox().spec("x", {
      json,
      runner: sh('(printf "\\0"; head -c 9 /dev/urandom) > "$OUT/f"'),
    });
    await box.ok(["x"]);
    const before = box.tree();
    await box.expect(["update"], UP_TO_DATE);
    expect(box.tree()).toEqual(before);
  });
});

describe("instances that edit one file", () => {
  const adding = (word) =>
    sh(`cd "$OUT"; grep -qx "${word} $NAME" index || echo "${word} $NAME" >> index`);
  async function components() {
    const json = { $staged: true, $instance: "name", $files: { index: "edit" }, name: line() };
    const template = { "{{ name }}.txt": BASE, shared: "1" };
    const box = sandbox()
      .spec("c", { json, template, runner: adding("export") })
      .write({ index: "own\n" });
    for (const name of ["a", "b"]) await box.ok(["c", "-s", `name=${name}`]);
    return box;
  }

  test("all update together, each seeing the edits of the last", async () => {
    const box = await components();
    await box.expect(["update"], { stdout: "Already up to date with c:a and c:b.\n" });
    box.write({ "a.txt": OURS });
    await box
      .spec("c", { template: { "{{ name }}.txt": THEIRS, shared: "2" }, runner: adding("test") })
      .ok(["update", "c"]);
    const index = "own\nexport a\nexport b\ntest a\ntest b\n";
    expect(box.files()).toEqual({ "a.txt": MERGED, "b.txt": THEIRS, shared: "2", index });
    await box
      .spec("c", {
        json: { $instance: "name", name: line() },
        runner: REMOVED,
        template: { shared: REMOVED },
      })
      .ok(["update"]);
    expect(box.files()).toEqual({ "a.txt": MERGED, "b.txt": THEIRS, index });
  });

  test("one can be updated or renamed alone", async () => {
    const box = await components();
    await box.spec("c", { template: { "{{ name }}.txt": THEIRS } }).ok(["update", "c:b"]);
    await box.fails(["update", "-s", "name=z"], ["cannot be set for all", "c:VALUE"]);
    await box.fails(["update", "c:z"], ['no spec named "c:z"', "c:a"]);
    await box.expect(["update", "c:b", "-s", "name=z"], { stdout: ["b.txt -> z.txt"] });
    expect(box.files()).toMatchObject({ "a.txt": BASE, "z.txt": THEIRS });
    expect(box.record().specs.map(({ instance }) => instance)).toEqual(["a", "z"]);
  });

  test("an edit is merged with another spec's update of that file", async () => {
    const box = sandbox().spec("app", { template: { index: BASE } });
    await box.ok(["app"]);
    const json = { $staged: true, $files: { index: "edit" }, name: line({ default: "a" }) };
    await box.spec("c", { json, runner: adding("export") }).ok(["c", "--no-input"]);
    await box
      .spec("app", { template: { index: OURS } })
      .spec("c", { runner: adding("test") })
      .ok(["update"]);
    expect(box.read("index")).toBe(`${OURS}export a\ntest a\n`);
  });
});

test("after-update runs only after an update that changed files without conflicts", async () => {
  const box = sandbox().spec("x", {
    template: { f: "1\n", g: "" },
    "after-update": sh("echo hook"),
  });
  const hookRuns = async (args, options) =>
    (await box.ok(["update", ...args], options)).stdout.includes("hook");
  await box.ok(["x"]);
  expect(await hookRuns([])).toBe(false);
  box.spec("x", { template: { g: REMOVED } });
  expect([await hookRuns(["-n"]), await hookRuns([])]).toEqual([false, true]);
  box.write({ f: "mine\n" }).spec("x", { template: { f: "2\n" } });
  expect(await hookRuns([], { code: 1, stderr: ["after-update did not run"] })).toBe(false);
});

describe("JSON", () => {
  const packageJson = (a, more = "") =>
    `{\n  // note\n  "deps": {\n    "a": "${a}"${more}\n  }\n}\n`;
  async function updated(ours, theirs, options) {
    const box = sandbox().spec("x", { template: below("", { "p.json": packageJson(1) }) });
    await box.ok(["x"]);
    await box
      .write({ "p.json": ours })
      .spec("x", { template: { "p.json": theirs } })
      .ok(["update"], options);
    return box.read("p.json");
  }

  test("is merged by key where lines conflict", async () => {
    const [mine, added] = [',\n    "mine": "1"', ',\n    "new": "1"'];
    expect(await updated(packageJson(1, mine), packageJson(2, added))).toBe(
      packageJson(2, added + mine),
    );
  });

  test("has markers only at a key that both sides changed", async () => {
    const text = await updated(packageJson(3, ',\n    "mine": "1"'), packageJson(2), {
      code: 1,
      stdout: ANY,
    });
    expect(text).toMatch(/<{7}.*\n +"a": "3",\n={7}\n +"a": "2",\n>{7}.*\n +"mine"/);
  });
});

test.each(["diff3", "zdiff3"])("conflict markers follow merge.conflictStyle=%s", async (style) => {
  const box = sandbox().spec("x", { template: { f: "base\n" } });
  await box.ok(["x"]);
  box.commit("", { f: "mine\n" });
  box.git("", "config", "merge.conflictStyle", style);
  await box.spec("x", { template: { f: "theirs\n" } }).ok(["update"], { code: 1 });
  expect(box.read("f")).toContain("||||||| last generated\nbase\n");
});
