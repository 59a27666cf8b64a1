import { expect, test } from "bun:test";
import { line, sandbox } from "../support/sandbox.ts";
import { link, REMOVED, sh } from "../support/tree.ts";

const FORMS = [["--dry-run"], ["--diff"], ["--diff", "--json"]];

async function expectHidden(box, secrets, code = 0) {
  for (const form of [...FORMS, []]) {
    const { stdout, stderr } = await box.run(["undo", ...form], { code });
    expect(stdout + stderr).toContain("********");
    for (const secret of secrets) expect(stdout + stderr).not.toContain(secret);
  }
}

const secretSpec = () =>
  sandbox().spec("x", {
    json: { token: line({ type: "secret" }) },
    template: {
      "env.liquid": "TOKEN={{ token }}\n",
      "linked/env.liquid": "TOKEN={{ token }}\n",
      "{{ token }}.key": "key\n",
      "{{ token }}/inner": "inner\n",
    },
  });

test("undo shows no secret of a first run, also behind a symlinked folder", async () => {
  const box = secretSpec().write({ "real/mine": "", linked: link("real") });
  await box.ok(["x", "-s", "token=hunter2-first"]);
  box.write({ "hunter2-first.key": "edited" });
  await expectHidden(box, ["hunter2"], 1);
  box.write({ "hunter2-first.key": REMOVED, "hunter2-first/mine": "" });
  await expectHidden(box, ["hunter2"]);
});

test("undo shows neither the old nor the new secret of an update", async () => {
  const box = secretSpec();
  await box.ok(["x", "-s", "token=hunter2-first"]);
  const before = box.tree();
  box.spec("x", { template: { "env.liquid": "no secret any more\n" } });
  await box.ok(["update", "-s", "token=hunter2-second"]);
  await expectHidden(box, ["hunter2"]);
  expect(box.tree()).toEqual(before);
  await box.ok(["update", "-s", "token=hunter2-second"]);
  expect(box.read("env")).toBe("no secret any more\n");
});

test("what finish and after-update did stays, and undo says so", async () => {
  const box = sandbox().spec("x", {
    template: { "src/a": "1" },
    finish: sh("echo built > src/finished"),
    "after-update": sh("echo built > updated"),
  });
  await box.ok(["x"]);
  await box.spec("x", { template: { "src/a": "2" } }).ok(["update"]);
  await box.ok(["undo"], {
    stdout: ["the update from x", "What `after-update` did is not undone."],
  });
  await box.ok(["undo"], { stdout: ["the run of x", "What `finish` did is not undone."] });
  expect(box.tree()).toEqual({ "src/finished": "built\n", updated: "built\n" });
});

test("undo does not show the secret in another spec's file that a run overwrote", async () => {
  const box = secretSpec().spec("y", { template: { env: "plain\n" } });
  await box.ok(["x", "-s", "token=hunter2-first"]);
  await box.ok(["y", "--force"]);
  await box.ok(["undo", "--diff"], { stdout: ["env holds a secret"] });
});

test("undo says that the repository which a runner made stays", async () => {
  const runner = sh('git init --quiet "$OUT"; : > "$OUT/a"');
  const box = sandbox().spec("x", { json: { $staged: true }, runner });
  await box.ok(["x", "-o", "p"]);
  await box.ok(["undo", "-o", "p"], { stdout: ["1 removed", "stays, with its .git"] });
  expect(Object.keys(box.tree("p")).filter((path) => !path.startsWith(".git/"))).toEqual([]);
});
