// Files that several specs, several instances or several runs of one spec have a claim on.
import { describe, expect, test } from "bun:test";
import { chmodSync, statSync } from "node:fs";
import { join } from "node:path";
import { line, sandbox } from "../support/sandbox.ts";
import { link, REMOVED, sh } from "../support/tree.ts";
import { BASE, MERGED, OURS, THEIRS } from "../support/versions.ts";

const PART = { name: line(), $instance: "name" };
const MERGES = { $files: { f: "merge" } };
const SECRET = ["--set", "token=hunter2hunter2"];

function inClone(box, ...options) {
  box.commit("p");
  box.git("", "clone", "--quiet", ...options, `file://${box.path("p")}`, "clone");
  return { cwd: "clone", env: { HOME: join(box.base, "teammate") } };
}

describe("a file that two instances generate", () => {
  const withPart = (json = {}) =>
    sandbox().spec("x", { json: { ...PART, ...json }, template: { "{{ name }}": "", f: BASE } });

  test("is put aside once, if both skipped it", async () => {
    const box = withPart().write({ f: "mine\n" });
    for (const name of ["a", "b"]) await box.ok(["x", "-s", `name=${name}`, "--skip-existing"]);
    await box.spec("x", { template: { f: THEIRS } }).ok(["update"], { code: 1 });
    expect(box.files()).toEqual({ a: "", b: "", f: "mine\n", "f.bootstrap-new": THEIRS });
  });

  test("is put aside once, if neither can add to it", async () => {
    const box = withPart(MERGES);
    for (const name of ["a", "b"]) await box.ok(["x", "-s", `name=${name}`]);
    box.write({ f: "\0" }).spec("x", { template: { f: THEIRS } });
    await box.ok(["update"], { code: 1 });
    expect(box.files()).toEqual({ a: "", b: "", f: "\0", "f.bootstrap-new": THEIRS });
  });

  test("is merged without a conflict, after the second one overwrote it", async () => {
    const box = withPart();
    await box.ok(["x", "-s", "name=a"]);
    await box.spec("x", { template: { f: `${BASE}9\n` } }).ok(["x", "-s", "name=b", "--force"]);
    box.write({ f: `${OURS}9\n` }).spec("x", { template: { f: THEIRS } });
    await box.ok(["update"]);
    expect(box.files()).toEqual({ a: "", b: "", f: MERGED });
  });
});

test("a file that one spec skipped is no conflict when the spec that has it changes it", async () => {
  const box = sandbox().spec("a", { template: { f: BASE } });
  await box.ok(["a"]);
  await box.spec("b", { template: { f: "other\n" } }).ok(["b", "--skip-existing"]);
  await box.spec("a", { template: { f: THEIRS } }).ok(["update"]);
  expect(box.files()).toEqual({ f: THEIRS });
});

test("--restore gives a file the version of the spec that has it, not of one that skipped it", async () => {
  const box = sandbox().spec("a", { template: { f: BASE } });
  await box.ok(["a"]);
  await box.spec("b", { template: { f: "other\n" } }).ok(["b", "--skip-existing"]);
  await box.write({ f: OURS }).ok(["update", "--restore", "f"]);
  expect(box.files()).toEqual({ f: BASE });
});

test("a `merge` file that was skipped is only added to, once it equals the spec's", async () => {
  const box = sandbox().spec("x", { json: MERGES, template: { f: "a\nb\n" } });
  await box.write({ f: "a\n" }).ok(["x", "--skip-existing"]);
  await box
    .write({ f: "a\nb\n" })
    .spec("x", { template: { f: "b\nc\n" } })
    .ok(["update"]);
  expect(box.read("f")).toBe("a\nb\nc\n");
});

test("an unedited `merge` file gets a new line where the spec has it", async () => {
  const box = sandbox().spec("x", { json: MERGES, template: { f: "a\nc\n" } });
  await box.ok(["x"]);
  await box.spec("x", { template: { f: "a\nb\nc\n" } }).ok(["update"]);
  expect(box.read("f")).toBe("a\nb\nc\n");
});

test.each(["a", "b"])(
  "dropping %s/f keeps the file that a symlinked folder shares",
  async (folder) => {
    const box = sandbox().spec("x", { template: { "a/f": BASE, "b/f": BASE } });
    await box.ok(["x"]);
    box.write({ a: link("b") }).spec("x", { template: { [folder]: REMOVED } });
    await box.ok(["update"]);
    expect(box.files()).toEqual({ a: link("b"), "b/f": BASE });
  },
);

test("a run says why it cannot add to a `merge` file", async () => {
  const json = { $files: { "f.json": "merge" } };
  const box = sandbox().spec("x", { json, template: { "f.json": "{}\n" } });
  await box.write({ "f.json": "{" }).fails(["x"], [/f\.json .*not valid JSON/]);
});

describe("a second run", () => {
  test("with --adopt keeps the base, so the next update brings the spec's change", async () => {
    const box = sandbox().spec("x", { template: { f: BASE } });
    await box.ok(["x"]);
    await box
      .write({ f: OURS })
      .spec("x", { template: { f: THEIRS } })
      .ok(["x", "--adopt"]);
    await box.ok(["update"]);
    expect(box.read("f")).toBe(MERGED);
  });

  test("that skips a file leaves its older base to shallow clones", async () => {
    const box = sandbox();
    const source = `file://${box.path("spec")}`;
    box.commit("spec", { "template/f": BASE });
    await box.ok([source, "-o", "p"]);
    box.commit("spec", { "template/f": THEIRS });
    await box.ok([source, "-o", "p", "--skip-existing"]);
    await box.write({ "p/f": OURS }).ok(["update"], inClone(box, "--depth=1"));
    expect(box.read("clone/f")).toBe(MERGED);
  });
});

describe("a file that one spec makes and another adds to", () => {
  const rendered = (text) => ({ "f.liquid": `{{ "top" }}\n${text}` });
  const changeTop = (box) => box.spec("a", { template: rendered(OURS) });

  test("merges in a clone, though no commit has it as generated", async () => {
    const box = sandbox().spec("a", { template: rendered(BASE) });
    box.spec("b", { json: MERGES, template: { f: "new\n" } });
    for (const name of ["a", "b"]) await box.ok([name, "-o", "p"]);
    await changeTop(box).ok(["update"], inClone(box));
    expect(box.read("clone/f")).toBe(`top\n${MERGED}`);
  });

  test("merges in a clone, if one update did both", async () => {
    const box = sandbox().spec("a", { template: { a: "" } });
    box.spec("b", { json: MERGES, template: { b: "" } });
    for (const name of ["a", "b"]) await box.ok([name, "-o", "p"]);
    box.spec("a", { template: rendered(BASE) }).spec("b", { template: { f: "new\n" } });
    await box.ok(["update", "-o", "p"]);
    await changeTop(box).ok(["update"], inClone(box));
    expect(box.read("clone/f")).toBe(`top\n${MERGED}`);
  });

  test("does not bring the first spec's random line into the record", async () => {
    const box = sandbox().spec("a", {
      json: { $staged: true, $files: { f: "random" } },
      // It cannot run twice, so its random lines stay unknown.
      runner: sh('mkdir "$HOME/ran" 2>/dev/null && echo "KEY=drawn-$$" > "$OUT/f"'),
    });
    box.spec("b", { json: MERGES, template: { f: "new\n" } });
    for (const name of ["a", "b"]) await box.ok([name]);
    expect(box.read("f")).toMatch(/^KEY=drawn-\d+\nnew\n$/);
    expect(box.read(".bootstrap.json")).not.toContain("drawn-");
  });

  test("does not show the second spec's secret in the first spec's diffs", async () => {
    const box = sandbox().spec("a", { template: { f: "1\n2\n" } });
    box.spec("b", {
      json: { token: line({ type: "secret" }), ...MERGES },
      template: { "f.liquid": "TOKEN={{ token }}\n" },
    });
    await box.ok(["a"]);
    await box.ok(["b", ...SECRET]);
    box.spec("a", { template: { f: "0\n1\n2\n" } });
    for (const args of [["status"], ["status", "a"], ["update", "a"], ["a", "--force"]]) {
      const { stdout } = await box.ok([...args, "--diff"]);
      expect(stdout, args.join(" ")).not.toContain("hunter2");
    }
  });
});

test("conflict markers that hold a secret which the spec dropped are not shown", async () => {
  const json = { token: line({ type: "secret" }) };
  const box = sandbox().spec("x", { json, template: { "f.liquid": "pw={{ token }}\n" } });
  await box.ok(["x", ...SECRET]);
  box.write({ f: `${box.read("f")}mine\n` }).spec("x", { template: { "f.liquid": "pw=env\n" } });
  await box.ok(["update", ...SECRET], { code: 1 });
  expect(box.read("f")).toContain("hunter2");
  expect((await box.ok(["status", "--diff"])).stdout).not.toContain("hunter2");
});

test("a .gitignore in a new folder keeps a base out of the record", async () => {
  const box = sandbox().spec("x", {
    json: { $staged: true, $files: { ".env": "random" } },
    runner: sh(`mkdir "$OUT/api" && cd "$OUT/api" && echo .env > .gitignore
printf 'HOST=internal\\nKEY=%s\\n' $$ > .env`),
  });
  await box.ok(["x"]);
  expect(box.read("api/.env")).toContain("HOST=internal");
  expect(box.read(".bootstrap.json")).not.toContain("HOST=internal");
});

describe("a folder whose files the user deleted", () => {
  test("makes way for a file of the same name", async () => {
    const box = sandbox().spec("x", { template: { "d/f": BASE } });
    await box.ok(["x"]);
    box.write({ "d/f": REMOVED }).spec("x", { template: { d: "other\n" } });
    await box.ok(["update"]);
    expect(box.files()).toEqual({ d: "other\n" });
  });

  test("is removed without showing a secret in its name", async () => {
    const json = { token: line({ type: "secret" }) };
    const box = sandbox().spec("x", { json, template: { a: "", "{{ token }}/f": BASE } });
    await box.ok(["x", ...SECRET]);
    box.write({ "hunter2hunter2/f": REMOVED }).spec("x", { template: { "{{ token }}": REMOVED } });
    const { stdout } = await box.ok(["update", ...SECRET]);
    expect(stdout).not.toContain("hunter2");
    expect(box.files()).toEqual({ a: "" });
  });
});

describe("a `private` file is readable by its owner alone", () => {
  test("when a spec adds to it", async () => {
    const json = { $files: { f: ["merge", "private"] } };
    const box = sandbox().spec("x", { json, template: { f: "new\n" } });
    await box.write({ f: BASE }).ok(["x"]);
    expect(statSync(box.path("f")).mode & 0o777).toBe(0o600);
  });

  test("when an update rewrites the readable copy that git checked out", async () => {
    const box = sandbox().spec("x", { json: { $files: { f: "private" } }, template: { f: BASE } });
    await box.ok(["x"]);
    chmodSync(box.path("f"), 0o644);
    await box.spec("x", { template: { f: THEIRS } }).ok(["update"]);
    expect(statSync(box.path("f")).mode & 0o777).toBe(0o600);
  });

  test("when it gets the policy by a rename", async () => {
    const box = sandbox().spec("x", { json: { $files: { g: "private" } }, template: { f: BASE } });
    await box.ok(["x"]);
    await box.spec("x", { template: { f: REMOVED, g: BASE } }).ok(["update"]);
    expect(statSync(box.path("g")).mode & 0o777).toBe(0o600);
  });
});
