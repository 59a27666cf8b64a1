// The commands and options that show or repair a project's state: status, --check, --restore, --json.
import { describe, expect, test } from "bun:test";
import { ANY, line, sandbox } from "../support/sandbox.ts";
import { executable, REMOVED, sh } from "../support/tree.ts";
import { BASE, OURS, THEIRS } from "../support/versions.ts";

async function project(template = { "d/a": BASE, "d/b": "b\n", c: "c\n", e: "\0e" }) {
  const box = sandbox().spec("x", { template });
  await box.ok(["x"]);
  return box;
}

const json = async (box, args, options) =>
  JSON.parse((await box.ok([...args, "--json"], options)).stdout);

describe("status", () => {
  test("lists edited, deleted and conflicted files, without the spec", async () => {
    const box = await project();
    await box.expect(["status"], { stdout: ["x, from", "No generated file has changed"] });
    box.write({ "d/a": OURS, "d/b": REMOVED, c: "mine\n", e: "\0mine" });
    await box.spec("x", { template: { c: "theirs\n", e: "\0theirs" } }).ok(["update"], { code: 1 });
    const before = box.write({ "../specs/x": REMOVED }).tree();
    const { files, specs, version } = await json(box, ["status"]);
    expect([version, specs]).toEqual([1, [{ name: "x", source: { kind: "root", name: "x" } }]]);
    expect(files.map(({ path, action, reason }) => [path, action, reason])).toEqual([
      ["c", "conflicted", "markers"],
      ["d/a", "edited", undefined],
      ["d/b", "deleted", undefined],
      ["e", "conflicted", "new-version"],
    ]);
    await box.expect(["status", "x", "--diff"], {
      stdout: ["+++ b/d/a\n@@ -1,4 +1,4 @@\n-1\n+mine\n", "+++ /dev/null"],
    });
    expect(box.tree()).toEqual(before);
  });

  test("shows a git spec's version, and a change of mode", async () => {
    const box = sandbox();
    const commit = box.commit("../remote", { "template/f": "" });
    await box.ok([`file://${box.base}/remote#main`]);
    box.write({ f: executable(""), "../remote": REMOVED });
    await box.expect(["status"], { stdout: [`main at ${commit.slice(0, 10)}`, "executable bit"] });
  });

  test("shows no diff of a file that holds a secret", async () => {
    const box = sandbox().spec("x", {
      json: { token: line({ type: "secret" }) },
      template: { "f.liquid": "{{ token }}" },
    });
    await box.ok(["x", "-s", "token=hunter2"]);
    const { stdout } = await box
      .write({ f: "hunter3" })
      .expect(["status", "--diff"], { stdout: ["holds a secret"] });
    expect(stdout).not.toContain("hunter");
  });

  test("points a cruft project to update", () =>
    sandbox().write({ ".cruft.json": "{}" }).fails(["status"], ["cruft", "`bootstrap update`"]));

  test("needs a record", () =>
    sandbox().fails(["status"], [".bootstrap.json is missing", "--adopt"]));
});

test("--check exits 1 only if a file would change, and writes nothing", async () => {
  const box = await project();
  await box
    .write({ "d/a": OURS, c: REMOVED })
    .spec("x", { template: { c: "changed" } })
    .ok(["update", "--check"]);
  const before = box.spec("x", { template: { "d/a": THEIRS } }).tree();
  await box.expect(["update", "--check"], { code: 1, stdout: [/merge +d\/a/] });
  expect(box.tree()).toEqual(before);
});

describe("--restore", () => {
  test("puts back a folder's edited and deleted files, and undo brings back the edits", async () => {
    const box = await project();
    const before = box.write({ "d/a": OURS, "d/b": REMOVED, "d/own": "", c: "mine" }).tree();
    await box.expect(["update", "--restore", "./d/"], { stdout: ["2 restored", "bootstrap undo"] });
    expect(box.files()).toMatchObject({ "d/a": BASE, "d/b": "b\n", "d/own": "", c: "mine" });
    await box.ok(["undo"]);
    expect(box.tree()).toEqual(before);
  });

  test("settles conflicts in the spec's favour", async () => {
    const box = await project({ c: "c\n", e: "\0e" });
    box.write({ c: "mine\n", e: "\0mine" });
    await box.spec("x", { template: { c: "theirs\n", e: "\0theirs" } }).ok(["update"], { code: 1 });
    await box.fails(["update", "--restore", "c"], ["e.bootstrap-new"]);
    await box.ok(["update", "-o", "cwd", "--restore", "c", "--restore", "cwd/e"], { cwd: ".." });
    expect(box.files()).toEqual({ c: "theirs\n", e: "\0theirs" });
  });

  test("takes a skipped file only by its name", async () => {
    const box = sandbox()
      .spec("x", { template: { f: BASE } })
      .write({ f: OURS });
    await box.ok(["x", "--skip-existing"]);
    await box.ok(["update", "--restore", "."]);
    expect(box.read("f")).toBe(OURS);
    await box.ok(["update", "--restore", "f"]);
    expect(box.read("f")).toBe(BASE);
  });

  test.each(["d/aa", "../elsewhere"])(
    "refuses %s, which the spec does not generate",
    async (path) => {
      await (await project()).fails(["update", "--restore", path], ["does not generate"]);
    },
  );
});

describe("--json", () => {
  test("keeps prompts, the runner and finish off stdout", async () => {
    const box = sandbox().spec("x", {
      json: { $staged: true, $message: "Next", name: line({ prompt: "Name? " }) },
      runner: sh('echo runner; echo 1 > "$OUT/$NAME"'),
      finish: sh("echo finish"),
    });
    expect(
      await json(box, ["x"], { stdin: "f\n", stderr: ["Name?", "runner", "finish"] }),
    ).toMatchObject({
      version: 1,
      files: [{ path: "f", action: "create" }],
      message: "Next",
    });
    const update = await json(box, ["update", "--check", "-s", "name=g"], { code: 1, stderr: ANY });
    expect(update).toMatchObject({
      changed: true,
      dryRun: true,
      files: [{ path: "g", action: "rename", oldPath: "f" }],
    });
  });

  test("is refused for a classic spec", () =>
    sandbox()
      .spec("x", { runner: sh("") })
      .fails(["x", "--json"], ["classic spec"]));
});

describe("a path that the user has replaced", () => {
  test("with a file keeps its folder out, and the rest is updated", async () => {
    const box = await project({ "d/a": "1", c: "1" });
    box.write({ d: "own" }).spec("x", { template: { "d/a": "2", "d/new": "2", c: "2" } });
    await box.expect(["update"], { stdout: [/keep +d\/a .*in place of its folder/] });
    await box.expect(["update"], { stdout: ["up to date"] });
    expect(box.files()).toEqual({ d: "own", c: "2" });
  });

  test("is a conflict where the spec adds a folder, until it is moved aside", async () => {
    const box = await project({ c: "1" });
    box.write({ d: "own" }).spec("x", { template: { "d/a": "2", c: "2" } });
    await box.expect(["update"], { code: 1, stdout: [/conflict +d\/a/, "1 updated"] });
    await box.write({ d: REMOVED }).ok(["update"]);
    expect(box.files()).toEqual({ "d/a": "2", c: "2" });
  });
});
