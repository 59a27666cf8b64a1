import { describe, expect, test } from "bun:test";
import { renameSync, statSync } from "node:fs";
import { join } from "node:path";
import { line, sandbox } from "../support/sandbox.ts";
import { below, executable, FOLDER, link, REMOVED, sh } from "../support/tree.ts";

const BASE = "1\n2\n3\n4\n5\n";
const OURS = "mine\n2\n3\n4\n5\n";
const THEIRS = "1\n2\n3\n4\nnew\n";
const MERGED = "mine\n2\n3\n4\nnew\n";
const crlf = (text) => text.replaceAll("\n", "\r\n");

/** Generates `before`, lets the user write `edits`, and changes the spec by `changes`. */
async function drifted(before, edits, changes) {
  const box = sandbox().spec("x", { template: { anchor: "", ...before } });
  await box.ok(["x"]);
  return box.write(edits).spec("x", { template: changes });
}

// What was generated, what the user did, what the spec did; then the files, the report and the code.
const TABLE = {
  "left, changed": [{ f: BASE }, {}, { f: THEIRS }, { f: THEIRS }, /update +f/, 0],
  "left, removed": [{ "d/e/f": BASE }, {}, { d: REMOVED }, {}, /remove +d\/e\/f/, 0],
  "left, mode changed": [
    { f: BASE },
    {},
    { f: executable(BASE) },
    { f: executable(BASE) },
    /now executable/,
    0,
  ],
  "left, binary changed": [{ f: "\0a" }, {}, { f: "\0b" }, { f: "\0b" }, /update +f/, 0],
  "left, link changed": [{ f: link("a") }, {}, { f: link("b") }, { f: link("b") }, /update +f/, 0],
  "left, file to folder": [
    { f: BASE },
    {},
    { f: REMOVED, "f/g": "g" },
    { "f/g": "g" },
    /create +f\/g/,
    0,
  ],
  "left, folder to file": [{ "f/g": "g" }, {}, { f: BASE }, { f: BASE }, /create +f\n/, 0],
  "nothing there, added": [
    {},
    {},
    { "d/f": BASE, "e/": FOLDER },
    { "d/f": BASE, "e/": FOLDER },
    /create +d\/f/,
    0,
  ],
  "left, empty folder added": [{}, {}, { "e/": FOLDER }, { "e/": FOLDER }, /create +e\//, 0],
  "left, empty folder removed": [{ "e/": FOLDER }, {}, { e: REMOVED }, {}, /remove +e\//, 0],
  "edited, left": [{ f: BASE }, { f: OURS }, {}, { f: OURS }, /up to date/, 0],
  "deleted, left": [
    { "d/f": BASE, "e/": FOLDER },
    { d: REMOVED, e: REMOVED },
    {},
    {},
    /up to date/,
    0,
  ],
  "edited, changed": [{ f: BASE }, { f: OURS }, { f: THEIRS }, { f: MERGED }, /merge +f/, 0],
  "edited, changed alike": [
    { f: BASE },
    { f: THEIRS },
    { f: THEIRS },
    { f: THEIRS },
    /up to date/,
    0,
  ],
  "edited, mode changed": [
    { f: BASE },
    { f: OURS },
    { f: executable(BASE) },
    { f: executable(OURS) },
    /update +f/,
    0,
  ],
  "made executable, changed": [
    { f: BASE },
    { f: executable(BASE) },
    { f: THEIRS },
    { f: executable(THEIRS) },
    /update +f/,
    0,
  ],
  "edited, changed, in CRLF": [
    { f: crlf(BASE) },
    { f: crlf(OURS) },
    { f: crlf(THEIRS) },
    { f: crlf(MERGED) },
    /merge/,
    0,
  ],
  "converted to CRLF, changed": [
    { f: BASE },
    { f: crlf(OURS) },
    { f: THEIRS },
    { f: crlf(MERGED) },
    /merge/,
    0,
  ],
  "edited, changed, no last line end": [
    { f: BASE.trim() },
    { f: OURS.trim() },
    { f: THEIRS.trim() },
    { f: MERGED.trim() },
    /merge/,
    0,
  ],
  "edited, overlapping change": [
    { f: "a\n" },
    { f: "b\n" },
    { f: "c\n" },
    { f: "<<<<<<< your version\nb\n=======\nc\n>>>>>>> bootstrap update\n" },
    /conflict +f/,
    1,
  ],
  "edited, removed": [{ f: BASE }, { f: OURS }, { f: REMOVED }, { f: OURS }, /keep +f/, 0],
  "added beside, folder removed": [
    { "d/f": "" },
    { "d/own": "" },
    { d: REMOVED },
    { "d/own": "" },
    /remove +d\/f/,
    0,
  ],
  "deleted, changed": [
    { f: BASE },
    { f: REMOVED },
    { f: THEIRS },
    {},
    /keep +f .*stays deleted/,
    0,
  ],
  "edited binary, changed": [
    { f: "\0a" },
    { f: "\0b" },
    { f: "\0c" },
    { f: "\0b", "f.bootstrap-new": "\0c" },
    /f\.bootstrap-new/,
    1,
  ],
  "made, added": [
    {},
    { f: OURS },
    { f: THEIRS },
    { f: OURS, "f.bootstrap-new": THEIRS },
    /f\.bootstrap-new/,
    1,
  ],
  "made the same, added": [{}, { f: BASE }, { f: BASE }, { f: BASE }, /up to date/, 0],
  "made a folder, added": [
    {},
    { "f/own": "" },
    { f: BASE },
    { "f/own": "", "f.bootstrap-new": BASE },
    /folder/,
    1,
  ],
  "made a symlink, changed": [
    { f: BASE },
    { f: link("../x") },
    { f: THEIRS },
    { f: link("../x"), "f.bootstrap-new": THEIRS },
    /f\.bootstrap-new/,
    1,
  ],
};

test.each(Object.entries(TABLE))("%s", async (_, [before, edits, changes, files, report, code]) => {
  const box = await drifted(before, edits, changes);
  const untouched = box.tree();
  await box.expect(["update", "--diff"], { stdout: [report] });
  expect(box.tree()).toEqual(untouched);
  await box.expect(["update"], { code, stdout: [report] });
  expect(box.files()).toEqual({ anchor: "", ...files });
  const updated = box.tree();
  if (code === 0) await box.expect(["update"], { stdout: "Already up to date with x.\n" });
  else await box.fails(["update"], ["earlier update", /^ +f\b/m]);
  expect(box.tree()).toEqual(updated);
});

test("once conflicts are resolved, updates go on from the new version", async () => {
  const box = await drifted({ f: BASE }, { f: OURS }, { f: BASE.replace("1", "theirs") });
  await box.expect(["update"], { code: 1, stdout: ["1 in conflict"] });
  box.write({ f: OURS }).spec("x", { template: { f: THEIRS.replace("1", "theirs") } });
  await box.ok(["update"]);
  expect(box.read("f")).toBe(MERGED);
});

test("a file that was skipped at first is not merged into", async () => {
  const box = sandbox()
    .spec("x", { template: { f: BASE } })
    .write({ f: OURS });
  await box.ok(["x", "--skip-existing"]);
  await box.expect(["update"], { stdout: ["up to date"] });
  await box
    .spec("x", { template: { f: THEIRS } })
    .expect(["update"], { code: 1, stdout: ["different file"] });
  expect(box.files()).toEqual({ f: OURS, "f.bootstrap-new": THEIRS });
});

test("with nothing new, not even a time stamp changes, though the record was reformatted", async () => {
  const box = await drifted({ f: BASE }, {}, {});
  box.write({ ".bootstrap.json": `\ufeff${crlf(JSON.stringify(box.record(), null, 4))}` });
  const stamps = () => ["f", ".bootstrap.json"].map((name) => statSync(box.path(name)).mtimeMs);
  const before = stamps();
  await box.expect(["update"], { stdout: "Already up to date with x.\n" });
  expect(stamps()).toEqual(before);
});

describe("the base of a merge", () => {
  test("comes from git's history in a teammate's fresh clone", async () => {
    const box = sandbox().spec("x", { template: { f: BASE } });
    await box.ok(["x", "-o", "origin/app"]);
    box.commit("origin");
    box.commit("origin", { "app/f": OURS });
    box.git("", "clone", "--quiet", "origin", "clone");
    box.spec("x", { template: { f: THEIRS } });
    await box.ok(["update"], { cwd: "clone/app", env: { HOME: join(box.base, "empty") } });
    expect(box.read("clone/app/f")).toBe(MERGED);
  });

  test("comes from the store in a moved project, which keeps its recorded folder and date", async () => {
    const stamp = "{{ bootstrap.folder }} {{ bootstrap.date }}";
    const box = sandbox().spec("x", { template: { f: BASE, "stamp.liquid": stamp } });
    await box.ok(["x", "-o", "old"], { env: { TZ: "Etc/GMT+12" } });
    const before = box.read("old/stamp");
    renameSync(box.path("old"), box.path("moved"));
    box.write({ "moved/f": OURS }).spec("x", { template: { f: THEIRS } });
    await box.ok(["update", "-o", "moved"], { env: { TZ: "Etc/GMT-14" } });
    expect(box.files("moved")).toEqual({ f: MERGED, stamp: before });
  });

  test.each([
    ["missing", (box) => ({ HOME: box.tmp }), "no base"],
    ["useless without git", () => ({ PATH: "/nowhere" }), "needs git"],
  ])("may be %s: the new version goes beside, and the rest is updated", async (_, env, reason) => {
    const box = await drifted({ f: BASE, g: BASE }, { f: "mine" }, { f: THEIRS, g: THEIRS });
    await box.expect(["update"], { env: env(box), code: 1, stdout: [reason] });
    expect(box.files()).toEqual({ anchor: "", f: "mine", "f.bootstrap-new": THEIRS, g: THEIRS });
  });

  test("is not believed if the store is damaged", async () => {
    const box = await drifted({ f: BASE }, { f: OURS }, { f: THEIRS });
    const [[pack, content]] = Object.entries(box.tree(box.home));
    box.write({ [pack]: Buffer.from(content).fill("X", 0, 1) }, box.home);
    await box.expect(["update"], { code: 1, stdout: ["no base"] });
  });
});

describe("answers", () => {
  const json = {
    kept: line(),
    dropped: line(),
    db: line({ type: "select", choices: ["old", "other"] }),
    blank: line({ required: false }),
  };
  async function answered() {
    const box = sandbox().spec("x", { json, template: { "f.liquid": "{{ kept }}" } });
    await box.ok(["x"], { stdin: "k\nd\nold\n\n" });
    return box;
  }

  test("new fields are asked or defaulted, removed ones dropped, the rest not asked", async () => {
    const { dropped: _, ...rest } = json;
    const added = { asked: line({ prompt: "New? " }), preset: line({ default: "{{ kept }}!" }) };
    const box = (await answered()).spec("x", {
      json: { ...rest, blank: line({ required: false, default: "no" }), ...added },
    });
    await box.fails(["update", "--no-input"], ["--set asked="]);
    await box.expect(["update"], { stdin: "a\n", stdout: [/^New\? \? \[k!\] \nAlready/] });
    expect(box.record().specs[0].answers).toEqual({
      kept: "k",
      db: "old",
      blank: "",
      asked: "a",
      preset: "k!",
    });
  });

  test("one that is no longer valid is asked again, and no default slips in", async () => {
    const db = line({ type: "select", choices: ["new", "other"], default: "new" });
    const box = (await answered()).spec("x", { json: { ...json, db } });
    await box.fails(["update", "--no-input"], ["no longer valid", "--set db="]);
    await box.ok(["update"], { stdin: "other\n", stderr: ['"db" has to be asked again'] });
    expect(box.record().specs[0].answers.db).toBe("other");
  });

  test("--set changes one", async () => {
    const box = await answered();
    await box.fails(["update", "-s", "kpet=new"], ['Did you mean "kept"?']);
    await box.ok(["update", "-s", "KEPT=new"]);
    expect([box.read("f"), box.record().specs[0].answers.kept]).toEqual(["new", "new"]);
  });
});

describe("sources", () => {
  test("a staged runner is run once, and the old one never again", async () => {
    const runner = (text) => sh(`echo run >> "$HOME/runs"; printf '${text}' > "$OUT/f"`);
    const box = sandbox().spec("x", { json: { $staged: true }, runner: runner(BASE) });
    await box.ok(["x"]);
    await box
      .write({ f: OURS })
      .spec("x", { runner: runner(THEIRS) })
      .ok(["update"]);
    expect([box.read("f"), box.read("../home/runs")]).toEqual([MERGED, "run\nrun\n"]);
  });

  test("a built-in spec is found in the binary, whatever the root", async () => {
    const box = sandbox().spec("rust", { template: { wrong: "" } });
    await box.ok(["builtin:rust", "--no-input", "-s", "name=before", "-s", "git=no"]);
    box.write({ "Cargo.toml": `${box.read("Cargo.toml")}# mine\n` });
    await box.expect(["update", "-s", "name=after"], { stdout: [/merge +Cargo.toml/] });
    expect(box.read("Cargo.toml")).toMatch(/name = "after".*# mine/s);
    expect(box.files().wrong).toBeUndefined();
  });

  test("a root spec needs its root", async () => {
    const box = await drifted({ f: BASE }, {}, { f: THEIRS });
    await box.fails(["update"], ["-d or BOOTSTRAP_ROOT_DIR"], {
      env: { BOOTSTRAP_ROOT_DIR: undefined },
    });
    await box.ok(["update", "-d", box.root], { env: { BOOTSTRAP_ROOT_DIR: undefined } });
    expect(box.read("f")).toBe(THEIRS);
  });

  test("a path spec is found from the project, or with -d once they have parted", async () => {
    const box = sandbox().write({ "specs/x/template/f": BASE });
    await box.ok(["./specs/x", "-o", "p"]);
    await box.write({ "specs/x/template/f": THEIRS, "far/": FOLDER }).ok(["update"], { cwd: "p" });
    renameSync(box.path("p"), box.path("far/p"));
    await box
      .write({ "specs/x/template/g": "" })
      .fails(["update", "-o", "far/p"], ["no longer at ../specs/x", "-d"]);
    await box.ok(["update", "-o", "far/p", "-d", "specs"]);
    expect(box.files("far/p")).toEqual({ f: THEIRS, g: "" });
  });

  test("a git spec follows its branch, stays at its tag, and moves with --ref", async () => {
    const box = sandbox();
    const url = `file://${box.base}/remote`;
    box.commit("../remote", below("template/", { f: BASE }));
    box.git("../remote", "tag", "v1");
    await box.ok([url, "-o", "branch"]);
    await box.ok([`${url}#v1`, "-o", "tag"]);
    const commit = box.commit("../remote", below("template/", { f: THEIRS }));
    await box.write({ "branch/f": OURS }).ok(["update", "-o", "branch"]);
    await box.expect(["update", "-o", "tag"], { stdout: ["up to date"] });
    await box.ok(["update", "-o", "tag", "--ref", "main"]);
    expect([box.read("branch/f"), box.read("tag/f")]).toEqual([MERGED, THEIRS]);
    expect(box.record("tag").specs[0].source).toMatchObject({ ref: "main", commit });
    await box.fails(["update", "-o", "tag", "--ref=--all"], ["cannot be a git ref"]);
  });

  test("several specs are updated together or by name, all or nothing", async () => {
    const box = sandbox()
      .spec("a", { template: { a: "1", shared: "s" } })
      .spec("b", { template: { b: "1", shared: "s" } });
    await box.ok(["a"]);
    await box.ok(["b"]);
    box
      .spec("a", { template: { a: "2", shared: REMOVED } })
      .spec("b", { template: { b: "2", "bad.liquid": "{{ nope }}" } });
    await box.fails(["update"], ["nope"]);
    expect(box.files()).toEqual({ a: "1", b: "1", shared: "s" });
    await box.fails(["update", "c"], ['no spec named "c"']);
    await box.fails(["update", "--ref", "main"], ["--ref is for specs from git"]);
    await box.ok(["update", "a"]);
    expect(box.files()).toEqual({ a: "2", b: "1", shared: "s" });
    await box.spec("b", { template: { "bad.liquid": REMOVED } }).ok(["update"]);
    expect(box.files()).toEqual({ a: "2", b: "2", shared: "s" });
  });
});
