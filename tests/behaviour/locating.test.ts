import { test } from "bun:test";
import { chmodSync } from "node:fs";
import { asOrdinaryUser } from "../support/machine.ts";
import { sandbox } from "../support/sandbox.ts";
import { FOLDER, link, sh } from "../support/tree.ts";

const saying = (word) => sh(`echo ${word}`);

test.each([
  [["-d", "mine", "x"]],
  [["x", "-d", "mine"]],
  [["-dmine", "x"]],
  [["x", "--root=mine"]],
  [["--root", "./mine/", "run", "x"]],
])("%j takes the root from -d, over BOOTSTRAP_ROOT_DIR", async (args) => {
  const box = sandbox().spec("x", { runner: saying("variable") });
  await box.write({ "mine/x/runner": saying("option") }).expect(args, { stdout: "option\n" });
});

test("BOOTSTRAP_ROOT_DIR is the root without -d, and an empty one counts as unset", async () => {
  const box = sandbox().spec("touch", { runner: saying("mine") });
  await box.expect(["touch"], { stdout: "mine\n" });
  await box.expect(["touch"], {
    env: { BOOTSTRAP_ROOT_DIR: "" },
    stdin: "a\n",
    stdout: ["Creating a"],
  });
});

test("a root that is set is the only place searched, and builtin: always means the built-in", async () => {
  const box = sandbox().spec("other", { runner: saying("other") });
  await box.fails(["touch"], ['no spec "touch"', "builtin:touch"]);
  box.spec("touch", { runner: saying("mine") });
  await box.expect(["builtin:touch"], { stdin: "a\n", stdout: ["Creating a"] });
  await box.fails(["builtin:other"], ['no built-in spec "other"']);
});

test("with no root and no such built-in, the error names -d and the variable", async () => {
  await sandbox().fails(["constructor"], ["-d", "BOOTSTRAP_ROOT_DIR"]);
});

test("names may be nested, have odd characters, or be symlinks", async () => {
  const box = sandbox().spec("lang/it's $HOME", { runner: saying("nested") });
  box.write({ alias: link("lang/it's $HOME") }, box.root);
  await box.expect(["lang/it's $HOME"], { stdout: "nested\n" });
  await box.expect(["alias/"], { stdout: "nested\n" });
  await box.fails(["lang"], ["a folder of specs", "lang/it's $HOME"]);
});

test("., ./, ../ and / are paths", async () => {
  const box = sandbox().write({ "x/runner": saying("here"), "y/": FOLDER });
  await box.expect(["./x"], { stdout: "here\n" });
  await box.expect(["."], { cwd: "x", stdout: "here\n" });
  await box.expect(["../x"], { cwd: "y", stdout: "here\n" });
  await box.expect([box.path("x")], { stdout: "here\n" });
  await box.fails(["x"], ["write ./x"]);
});

test("a path that names a spec under the root runs that one", async () => {
  const box = sandbox().spec("x", { runner: saying("root") });
  box.write({ "x/runner": saying("here"), "y/runner": saying("only here") });
  await box.expect(["./x"], { stdout: "root\n" });
  await box.expect(["./y"], { stdout: "only here\n" });
});

test("a mistyped name gets a suggestion, and a prefix is not a match", async () => {
  const box = sandbox()
    .spec("lang/rust", { runner: saying("rust") })
    .spec("vue-ts", { runner: saying("ts") });
  await box.fails(["lang/rsut"], ['Did you mean "lang/rust"?']);
  await box.fails(["rust"], ['Did you mean "lang/rust"?']);
  await box.fails(["lsit"], ['Did you mean "list"?']);
  await box.fails(["vue"], ['no spec "vue"']);
});

test("a root or spec that is missing or no directory says so", async () => {
  const box = sandbox().write({ file: "", "root/x": "" });
  await box.fails(["-d", "nowhere", "x"], ["root nowhere (from -d) does not exist"]);
  await box.fails(["x"], ["(from BOOTSTRAP_ROOT_DIR) is not a directory"], {
    env: { BOOTSTRAP_ROOT_DIR: "file" },
  });
  await box.fails(["-d", "root", "x"], ["spec root/x is not a directory"]);
  await box.fails(["./nowhere"], ["spec ./nowhere does not exist"]);
  await box.fails([""], ["name is empty"]);
});

test("an unreadable root, spec or spec.json says so", async () => {
  const box = sandbox().write({
    "shut/x/runner": saying("no"),
    "open/x/runner": saying("no"),
    "open/y/runner": saying("no"),
    "open/y/spec.json": "{}",
  });
  const user = asOrdinaryUser(box);
  for (const path of ["shut", "open/x", "open/y/spec.json"]) chmodSync(box.path(path), 0);
  await box.fails(["-d", "shut", "x"], ["the root shut", "permission denied"], user);
  await box.fails(["-d", "open", "x"], ["the spec open/x: permission denied"], user);
  await box.fails(["-d", "open", "y"], ["open/y/spec.json: permission denied"], user);
});

test.each(["run", "list", "check", "update", "schema", "completions"])(
  "a spec named %s wins over the command",
  async (name) => {
    const box = sandbox().spec(name, { runner: saying("spec") });
    await box.expect([name], { stdout: "spec\n" });
    await box.expect(["run", name, "-o", "out"], { stdout: "spec\n" });
    await box.expect(["--command", "list"], { stdout: `${name}\n` });
    await box.expect(["--command", name, "--help"], { stdout: [`bootstrap ${name}`, "Options:"] });
  },
);

test("a shadowed command still runs when the line could not mean the spec", async () => {
  const box = sandbox().spec("list", { runner: saying("spec") });
  await box.expect(["list", "--json"], { stdout: ['"name": "list"'] });
});
