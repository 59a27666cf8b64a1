import { expect, test } from "bun:test";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { line, sandbox } from "../support/sandbox.ts";
import { until } from "../support/terminal.ts";
import { executable, link, sh } from "../support/tree.ts";

const staged = (script, rest = {}) =>
  sandbox().spec("x", { json: { $staged: true }, runner: sh(script), ...rest });

test("the runner works in a private staging folder, after the template", async () => {
  const script =
    'cd "$OUT"; cat first > second; rm first; echo "$BOOTSTRAP_DEST" > dest; ls -ld ../.. | cut -c1-10 > mode; basename "$OUT" > name';
  const box = staged(script, { template: { "first.liquid": "{{ bootstrap.folder }}" } });
  await box.ok(["x", "-o", "My App"]);
  expect(box.files("My App")).toEqual({
    second: "My App",
    dest: `${box.path("My App")}\n`,
    mode: "drwx------\n",
    name: "My App\n",
  });
});

test("a failing runner's code is ours, and nothing is written or left", async () => {
  const box = staged('mkdir "$OUT/ro"; : > "$OUT/ro/a"; chmod 500 "$OUT/ro"; exit 7');
  await box.expect(["x", "-o", "a/b"], { code: 7, stderr: ["status 7; nothing was written"] });
  expect(box.tree()).toEqual({});
  expect(readdirSync(box.tmp)).toEqual([]);
});

test("a staged tree past the limit of entries is refused", async () => {
  const box = staged('cd "$OUT"; seq 200001 | xargs touch');
  await box.fails(["x", "-o", "a"], ["limit of 200,000", "finish"]);
  expect(box.tree()).toEqual({});
  expect(readdirSync(box.tmp)).toEqual([]);
});

test("a runner that shrugs off a signal does not get its files applied", async () => {
  const box = staged(
    'trap "exit 0" TERM; : > "$OUT/half"; : > "$HOME/ready"; while :; do sleep 0.02; done',
  );
  const child = box.start(["x"]);
  await until(() => existsSync(join(box.home, "ready")));
  child.kill("SIGTERM");
  expect(await child.exited).toBe(143);
  expect(box.tree()).toEqual({});
});

test("--keep-failed keeps the staging folder and says where, but not after success", async () => {
  const box = staged('echo half > "$OUT/a"; exit "$CODE"');
  const { stderr } = await box.expect(["x", "--keep-failed"], {
    env: { CODE: "2" },
    code: 2,
    stderr: ["is kept at"],
  });
  await box.ok(["x", "--keep-failed"], { env: { CODE: "0" } });
  expect(box.tree(/is kept at (.*)/.exec(stderr)[1])).toEqual({ a: "half\n" });
  expect(readdirSync(box.tmp)).toHaveLength(1);
});

test.each([
  ['git init -q "$OUT/inner"', 'policy "ignore"'],
  ['ln -s /etc "$OUT/a"', "points outside"],
  ['mkfifo "$OUT/a"', "pipe, socket or device"],
  ['rmdir "$OUT"; ln -s "$HOME" "$OUT"', "removed $OUT"],
])("the output of `%s` is refused", async (script, message) => {
  const box = staged(script);
  await box.fails(["x"], [message]);
  expect(box.tree()).toEqual({});
});

test("a runner's private file stays private, and its hard link is cut", async () => {
  const box = staged('(umask 077; : > "$OUT/key"); ln data "$OUT/linked"', { data: "spec's" });
  await box.ok(["x"]);
  expect(statSync(box.path("key")).mode & 0o777).toBe(0o600);
  expect(statSync(box.path("linked")).nlink).toBe(1);
});

test("finish runs once, in the destination, with the answers and OUT", async () => {
  const finish = sh('echo "$NAME $OUT $(pwd) $(cat a)" >> log; exit 9');
  const box = sandbox().spec("x", { json: { name: line() }, template: { a: "there" }, finish });
  await box.ok(["x", "-s", "name=n", "-o", "p", "--dry-run"]);
  expect(box.tree()).toEqual({});
  await box.expect(["x", "-s", "name=n", "-o", "p"], {
    code: 9,
    stdout: ["1 created"],
    stderr: ["finish ended with status 9"],
  });
  box.spec("x", { template: { b: "" } });
  await box.ok(["update", "-o", "p"]);
  expect(box.files("p")).toEqual({
    a: "there",
    b: "",
    log: `n ${box.path("p")} ${box.path("p")} there\n`,
  });
});

test("a finish that is not executable is pointed out and not run", async () => {
  const box = sandbox().spec("x", { template: { a: "" }, finish: "touch ran" });
  await box.ok(["x"], { stderr: ["warning: ", "chmod +x"] });
  expect(box.files()).toEqual({ a: "" });
});

test("a field named out picks the destination, from the caller's directory", async () => {
  const json = {
    before: line({ default: "{{ bootstrap.folder }}" }),
    out: line({ required: false }),
    after: line({ default: "{{ bootstrap.folder }}" }),
  };
  const box = sandbox().spec("x", { json, template: { "a.liquid": "{{ before }} {{ after }}" } });
  await box.ok(["x", "--no-input", "-s", "out=sub/dir"]);
  await box.ok(["x", "--no-input", "-o", "fallback"]);
  expect([box.read("sub/dir/a"), box.read("fallback/a")]).toEqual(["cwd dir", "fallback fallback"]);
});

test("a dry run runs the runner, shows the plan and the diffs, and writes nothing anywhere", async () => {
  const box = staged('echo made > "$OUT/new"', {
    template: { same: "s", differs: "one\ntwo\n", image: "\0a" },
  });
  const mine = { same: "s", differs: "one\n2", image: "\0b" };
  await box.write(mine).expect(["x", "--diff"], {
    stdout: [
      /create +new\n +identical +same\n +conflict +differs\n/,
      "--- /dev/null\n+++ b/new\n@@ -0,0 +1,1 @@\n+made\n",
      "--- a/differs\n+++ b/differs\n@@ -1,2 +1,2 @@\n one\n-2\n\\ No newline at end of file\n+two\n",
      "file image differs",
      "Nothing was written",
    ],
  });
  expect(box.tree()).toEqual(mine);
  expect(box.tree(box.home)).toEqual({});
});

test("the summary stays short", async () => {
  const template = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`f${index}`, ""]));
  const box = sandbox().spec("x", { template });
  const { stdout } = await box.expect(["x"], {
    stdout: ["and 88 more", `in ${box.cwd}: 100 created.`],
  });
  expect(stdout.split("\n").length).toBeLessThan(16);
});

test("the record is sorted, complete, and free of this machine's paths", async () => {
  const json = {
    zeta: line(),
    alpha: line({ type: "number" }),
    skipped: line({ when: "false" }),
    out: line(),
  };
  const box = sandbox().write({
    "spec/spec.json": JSON.stringify(json),
    "spec/template/b": executable("b"),
    "spec/template/9": "",
    "spec/template/10": link("b"),
  });
  await box.ok([box.path("spec"), "-s", "zeta=z", "-s", "alpha=1", "-s", `out=${box.path("p")}`]);
  const text = box.read("p/.bootstrap.json");
  box.commit("p");
  const files = [...box.git("p", "ls-files", "--stage").matchAll(/^(\d+) (\w+) 0\t(\w+)$/gm)];
  expect(JSON.parse(text)).toEqual({
    version: 2,
    specs: [
      {
        name: "spec",
        source: { kind: "path", path: "../spec" },
        answers: { alpha: 1, zeta: "z" },
        bootstrap: { date: expect.any(String), folder: "p", git_email: "", git_name: "" },
        files: Object.fromEntries(files.map(([, mode, id, name]) => [name, { mode, id }])),
      },
    ],
  });
  expect(text).toMatch(/"alpha".*"zeta".*"10".*"9".*"b"/s);
  expect(text).not.toContain(box.base);
});

test('"$record": false leaves no record and no merge bases', async () => {
  const box = sandbox().spec("x", { json: { $record: false }, template: { a: "text" } });
  await box.ok(["x"]);
  expect(box.tree()).toEqual({ a: "text" });
  expect(Object.keys(box.tree(box.home))).toEqual([expect.stringContaining("/history/")]);
});

test("without a home, generating still works", async () => {
  const box = sandbox().spec("x", { template: { a: "text" } });
  await box.ok(["x"], { env: { HOME: undefined } });
  expect(box.files()).toEqual({ a: "text" });
});

test("a TMPDIR that does not exist is named", async () => {
  await sandbox()
    .spec("x", { template: { a: "" } })
    .fails(["x"], ["/nowhere", "TMPDIR"], { env: { TMPDIR: "/nowhere" } });
});
