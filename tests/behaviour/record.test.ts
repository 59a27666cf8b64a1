import { expect, test } from "bun:test";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { REPOSITORY, sandbox } from "../support/sandbox.ts";
import { link, REMOVED } from "../support/tree.ts";

const changing = (change) => (record) => {
  change(record.specs[0], record);
  return JSON.stringify(record);
};
const withPath = (path) => changing(({ files }) => Object.assign(files, { [path]: files.a }));

test.each([
  ["cut short", (record) => JSON.stringify(record).slice(0, 40), "not JSON"],
  ["in conflict", () => "<<<<<<< HEAD\n{}", "merge conflicts"],
  ["null", () => "null", '"version": 1'],
  ["newer", () => '{"version": 3}', "newer bootstrap"],
  ["without specs", () => '{"version": 1}', '"specs"'],
  [
    "without files",
    changing((spec) => Object.assign(spec, { files: null })),
    "missing or invalid member",
  ],
  [
    "with a bad id",
    changing(({ files }) => Object.assign(files.a, { id: "--help" })),
    "no valid id",
  ],
  ["with a bad key", changing((spec) => Object.assign(spec, { privateKey: "../x" })), "privateKey"],
  ["with a path that climbs", withPath("../home/victim"), "leaves the destination"],
  ["with an absolute path", withPath("/victim"), "leaves the destination"],
  ["with a path into .git", withPath(".git/config"), "git's own folder"],
])("a record that is %s is a clear error, and nothing changes", async (_, damage, message) => {
  const box = sandbox().spec("x", { template: { a: "1" } });
  await box.ok(["x"]);
  box.write({ ".bootstrap.json": damage(box.record()) }).spec("x", { template: { a: "2" } });
  const before = box.tree();
  await box.fails(["update"], [".bootstrap.json", message]);
  await box.fails(["x", "--force"], [".bootstrap.json", message]);
  expect(box.tree()).toEqual(before);
});

test("a record cannot have a file removed through a symlink", async () => {
  const box = sandbox().spec("x", { template: { a: "same" } });
  await box.ok(["x"]);
  box.write({
    ".bootstrap.json": withPath("out/victim")(box.record()),
    out: link("../home"),
    "../home/victim": "same",
  });
  await box.ok(["update"]);
  expect(box.read("../home/victim")).toBe("same");
});

test("without a record there is nothing to update, and nothing is made", async () => {
  const box = sandbox();
  await box.fails(["update", "-o", "nowhere"], [".bootstrap.json is missing"]);
  expect(box.tree()).toEqual({});
});

// The fixtures hold what users have stored. They are never made anew: later releases must open them.
function withFixture(name) {
  const box = sandbox();
  cpSync(join(REPOSITORY, "tests/fixtures", name), box.cwd, {
    recursive: true,
    verbatimSymlinks: true,
  });
  box.env.BOOTSTRAP_ROOT_DIR = box.path("specs");
  return box;
}

test("a version 1 record, with its bases and private ids, opens whole", async () => {
  const box = withFixture("version-1");
  const options = { cwd: "project", env: { XDG_STATE_HOME: box.path("state") } };
  const update = ["update", "--no-input", "--set", "token=fixture-token"];
  const before = box.tree("project");
  await box.expect(update, { ...options, stdout: "Already up to date with app.\n" });
  expect(box.tree("project")).toEqual(before);
  for (const name of ["notes.txt.liquid", "token.txt.liquid"]) {
    box.write(
      { [name]: `${box.read(`specs/app/template/${name}`)}from the spec\n` },
      "specs/app/template",
    );
  }
  await box.expect(update, { ...options, stdout: ["2 merged"] });
  expect(box.read("project/notes.txt")).toBe("from the user\ndemo true 8080 a,c\nfrom the spec\n");
  expect(box.read("project/token.txt")).toBe("from the user\nfixture-token\nfrom the spec\n");
});

test("a version 1 consent still counts", async () => {
  const box = sandbox();
  const commit = box.commit("../remote", { runner: { executable: "echo ran\n" } });
  const url = `file://${box.base}/remote`;
  const consent = `{"version":1,"url":"${url}","subdir":"","commit":"${commit}"}\n`;
  box.write(
    { [`.local/state/bootstrap/consents/${Bun.SHA256.hash(consent, "hex")}.json`]: consent },
    box.home,
  );
  await box.expect([url], { stdout: "ran\n" });
});

test("a version 1 record becomes version 2 with its first change, and keeps its ownership", async () => {
  const box = withFixture("version-1");
  const options = { cwd: "project", env: { XDG_STATE_HOME: box.path("state") } };
  const before = box.record("project").specs[0];
  box.write({ "stamp.liquid": REMOVED, "skipped.txt": REMOVED }, "specs/app/template");
  const stdout = [/remove +stamp/, /keep +skipped.txt/];
  await box.expect(["update", "--no-input", "--set", "token=fixture-token"], {
    ...options,
    stdout,
  });
  const {
    version,
    specs: [after],
  } = box.record("project");
  const { stamp: _, "skipped.txt": __, ...files } = before.files;
  expect([version, after]).toEqual([2, { ...before, files, bases: expect.any(Object) }]);
});

test("a version 2 record opens whole, with no store", async () => {
  const box = withFixture("version-2/record");
  const options = { cwd: "project" };
  const before = box.files("project");
  await box.expect(["update"], { ...options, stdout: "Already up to date with app:one.\n" });
  const grown = (name) => [
    name,
    Buffer.concat([readFileSync(box.path(`specs/app/template/${name}`)), Buffer.from("new\n")]),
  ];
  const names = ["adopted.txt", "latin.txt", "list.txt", "once.txt", "settings.txt"];
  box.write(
    { ...Object.fromEntries(names.map(grown)), "identical.txt": REMOVED },
    "specs/app/template",
  );
  await box.ok(["update"], options);
  expect(box.files("project")).toEqual({
    ...before,
    "adopted.txt": `${before["adopted.txt"]}new\n`,
    "latin.txt": Buffer.concat([before["latin.txt"], Buffer.from("new\n")]),
    "list.txt": expect.stringMatching(/^(?=.*^own$)(?=.*^new$)(?!.*^deleted$)/ms),
    "settings.txt": `${before["settings.txt"]}new\n`,
  });
});
