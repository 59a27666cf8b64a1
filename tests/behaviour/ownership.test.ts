import { describe, expect, test } from "bun:test";
import { ANY, line, sandbox } from "../support/sandbox.ts";
import { below, link, REMOVED, sh } from "../support/tree.ts";
import { BASE, MERGED, OURS, THEIRS } from "../support/versions.ts";

describe.each([
  ["identical", BASE, []],
  ["overwritten", "the user's\n", ["--force"]],
  ["adopted", BASE, ["--adopt"]],
])("a file that was there, and %s,", (_, content, flags) => {
  test("is updated, but never removed, even after a second run", async () => {
    const box = sandbox().spec("x", { template: { anchor: "", f: BASE } });
    await box.write({ f: content }).ok(["x", ...flags]);
    await box.spec("x", { template: { f: THEIRS } }).ok(["update"]);
    await box.ok(["x"]);
    box.spec("x", { template: { f: REMOVED } });
    await box.expect(["update"], { stdout: [/keep +f .*before the spec/] });
    await box.expect(["update"], { stdout: "Already up to date with x.\n" });
    expect(box.files()).toEqual({ anchor: "", f: THEIRS });
  });
});

test("a file that the user made before the spec added it is never removed", async () => {
  const box = sandbox().spec("x", { template: { anchor: "" } });
  await box.ok(["x"]);
  await box
    .write({ f: BASE })
    .spec("x", { template: { f: BASE } })
    .ok(["update"]);
  await box.spec("x", { template: { f: REMOVED } }).ok(["update"]);
  expect(box.read("f")).toBe(BASE);
});

describe("a skipped file", () => {
  async function skipped() {
    const box = sandbox().spec("x", { template: { anchor: "", f: BASE } });
    await box.write({ f: OURS }).ok(["x", "--skip-existing"]);
    return box;
  }

  test("is never merged into, however often the spec changes", async () => {
    const box = await skipped();
    for (const f of [THEIRS, BASE.replace("8\n", "")]) {
      await box.spec("x", { template: { f } }).expect(["update"], { code: 1, stdout: ANY });
      expect(box.files()).toEqual({ anchor: "", f: OURS, "f.bootstrap-new": f });
      await box
        .write({ "f.bootstrap-new": REMOVED })
        .expect(["update"], { stdout: ["up to date"] });
    }
  });

  test("is updated once it equals the spec's, and still never removed", async () => {
    const box = await skipped();
    await box.write({ f: BASE }).ok(["update"]);
    await box
      .write({ f: OURS })
      .spec("x", { template: { f: THEIRS } })
      .ok(["update"]);
    expect(box.read("f")).toBe(MERGED);
    await box
      .write({ f: THEIRS })
      .spec("x", { template: { f: REMOVED } })
      .ok(["update"]);
    expect(box.read("f")).toBe(THEIRS);
  });
});

describe("a second run", () => {
  test("keeps the base of a file that it skips, and that the spec created it", async () => {
    const box = sandbox().spec("x", { template: { anchor: "", f: BASE, g: "g" } });
    await box.ok(["x"]);
    await box
      .write({ f: OURS })
      .spec("x", { template: { f: THEIRS } })
      .ok(["x", "--skip-existing"]);
    await box.spec("x", { template: { g: REMOVED } }).ok(["update"]);
    expect(box.files()).toEqual({ anchor: "", f: MERGED });
  });

  test("warns of the files that it leaves untracked", async () => {
    const box = sandbox().spec("x", { json: { name: line() }, template: { "{{ name }}": "" } });
    await box.ok(["x", "-s", "name=one"]);
    await box.ok(["x", "-s", "name=two"], { stderr: ["1 file untracked", "one", "$instance"] });
    await box.ok(["update"]);
    expect(box.files()).toEqual({ one: "", two: "" });
  });
});

describe("--adopt", () => {
  test("keeps every file, counts it as an edit, and runs no finish", async () => {
    const template = { f: BASE, missing: "m", folder: "" };
    const box = sandbox().spec("x", { template, finish: sh("touch finished") });
    await box
      .write({ f: OURS, "folder/own": "" })
      .expect(["x", "--adopt"], { stdout: [/adopt +f/] });
    expect(box.files()).toEqual({ f: OURS, missing: "m", "folder/own": "" });
    await box.spec("x", { template: { f: THEIRS } }).ok(["update"], { env: { HOME: box.tmp } });
    expect(box.read("f")).toBe(MERGED);
  });

  test("needs a spec that can update, and no other rule for existing files", async () => {
    const box = sandbox()
      .spec("classic", { runner: sh('touch "$OUT/f"') })
      .spec("unrecorded", { json: { $record: false }, template: { f: "" } });
    await box.fails(["classic", "--adopt"], ["--adopt", "classic spec"]);
    await box.fails(["unrecorded", "--adopt"], ['"$record": false']);
    await box.fails(["unrecorded", "--adopt", "--force"], ["contradict"]);
    expect(box.tree()).toEqual({});
  });
});

describe("a spec that generates nothing", () => {
  const writing = sh('cd "$OUT"; touch a b c d');

  test.each([
    ["no file", {}, "echo Cancelled >&2"],
    ["only a folder", {}, 'mkdir "$OUT/empty"'],
    ["only its template", { note: "n" }, "true"],
  ])("is refused an update that would give %s", async (_, template, script) => {
    const box = sandbox().spec("x", { json: { $staged: true }, template, runner: writing });
    await box.ok(["x"]);
    const before = box.tree();
    await box
      .spec("x", { runner: sh(script) })
      .fails(["update"], ["generated no files", "cancelled"]);
    expect(box.tree()).toEqual(before);
  });

  test("gets a warning on a first run", async () => {
    const box = sandbox().spec("x", { json: { $staged: true }, runner: sh("") });
    await box.ok(["x"], { stderr: ["warning", "generated no files"] });
  });
});

describe("the destination of a fetched spec", () => {
  function fetched(out) {
    const box = sandbox().write({ escape: link("../home") });
    box.commit("../remote", {
      "spec.json": JSON.stringify({ out }),
      ...below("template/", { f: "" }),
    });
    return [box, `file://${box.base}/remote`];
  }

  test.each(["~", "..", "escape/x", "a/../../home"])("cannot be %s by default", async (path) => {
    const [box, url] = fetched(line({ default: path }));
    await box.fails([url, "--no-input"], ["chose the destination", "-o"]);
    await box.ok([url, "--no-input", "-o", "p"]);
    expect([box.files("p"), box.tree(box.home).f]).toEqual([{ f: "" }, undefined]);
  });

  test("cannot be outside by a choice", async () => {
    const [box, url] = fetched(line({ type: "select", choices: ["../home", "here"] }));
    await box.fails([url], ["chose the destination"], { stdin: "../home\n", stdout: ANY });
  });

  test("may be below the caller's directory, or wherever the user types", async () => {
    const [box, url] = fetched(line({ default: "inside" }));
    await box.ok([url, "--no-input"]);
    await box.ok([url], { stdin: "../typed\n" });
    expect([box.files("inside"), box.files("../typed")]).toEqual([{ f: "" }, { f: "" }]);
  });
});

test("a secret in a name is not shown when it changes, and the edits follow", async () => {
  const json = { token: line({ type: "secret" }) };
  const box = sandbox().spec("x", { json, template: { anchor: "", "{{ token }}/key": BASE } });
  await box.ok(["x", "-s", "token=OLDsecret"]);
  box.write({ "OLDsecret/key": OURS, "OLDsecret/own": "" });
  for (const flags of [["--diff"], ["--json", "--diff"], []]) {
    const { stdout } = await box.ok(["update", "-s", "token=NEWsecret", ...flags]);
    expect(stdout).toContain("rename");
    expect(stdout).not.toMatch(/(OLD|NEW)secret/);
  }
  expect(box.files()).toEqual({ anchor: "", "NEWsecret/key": OURS, "OLDsecret/own": "" });
  expect(box.read(".bootstrap.json")).not.toMatch(/(OLD|NEW)secret/);
});

test("undo says that it leaves the repository which a runner made", async () => {
  const runner = sh('git init --quiet "$OUT" 2>/dev/null; touch "$OUT/f"');
  const box = sandbox().spec("x", { json: { $staged: true }, runner });
  await box.ok(["x"]);
  await box.expect(["undo"], { stdout: ["`git init` did is not undone"] });
  expect(Object.keys(box.tree()).filter((path) => !path.startsWith(".git/"))).toEqual([]);
});
