import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import * as fc from "fast-check";
import { ANY, inSandbox, sandbox } from "../support/sandbox.ts";
import { executable, FOLDER, link } from "../support/tree.ts";

const CAPTURE = ["capture", "project", "-o", "spec", "-s", "name=my-app"];

/** Captures `tree`, and returns what the spec generates for the name `tea-pot`. */
async function renamed(box, tree, options = {}, args = []) {
  box.write(tree, "project");
  await box.ok([...CAPTURE, ...args], options);
  await box.ok(["./spec", "-o", "new", "-s", "name=tea-pot", "--no-input"]);
  return box.files("new");
}

test("every case style is replaced in names, text and link targets", async () => {
  const box = sandbox();
  const tree = {
    "my_app/MyApp.ts": "my-app my_app myApp MyApp MY_APP\n",
    run: executable("exec my-app\n"),
    current: link("my_app/MyApp.ts"),
    "plain.txt": "{{ untouched }}\n",
  };
  const stdout = [
    /MY_APP -> \{\{ name \| snake_case \| upcase \}\} +1 time in 1 file/,
    "Captured 4 files",
  ];
  expect(await renamed(box, tree, { stdout })).toEqual({
    "tea_pot/TeaPot.ts": "tea-pot tea_pot teaPot TeaPot TEA_POT\n",
    run: executable("exec tea-pot\n"),
    current: link("tea_pot/TeaPot.ts"),
    "plain.txt": "{{ untouched }}\n",
  });
  expect(box.read("spec/template/plain.txt")).toBe("{{ untouched }}\n");
  await box.ok(["check", "./spec"], { stdout: ["0 errors, 0 warnings"] });
  await box.ok(["test", "./spec"]);
});

test("names that end in .liquid stay as they are", async () => {
  const tree = { a: "my-app", "a.liquid/{.liquid": "{{ x }}", "c.liquid": "{{ my-app }}" };
  expect(await renamed(sandbox(), tree)).toEqual({
    ...tree,
    a: "tea-pot",
    "c.liquid": "{{ tea-pot }}",
  });
});

test("only whole words are replaced", async () => {
  const kept = `dummy-app my-apple my_app2 MyApple émy-app sha512-${"a".repeat(20)}/MyApp+b==`;
  const tree = { a: `${kept}\nmy_app_test useMyApp myAppConfig MY_APP_PORT "\\nmy-app" {my-app}` };
  expect(await renamed(sandbox(), tree)).toEqual({
    a: `${kept}\ntea_pot_test useTeaPot teaPotConfig TEA_POT_PORT "\\ntea-pot" {tea-pot}`,
  });
});

test("the longest value wins, and a version has no case styles", async () => {
  const box = sandbox();
  await renamed(box, { a: "my-app my-app-cli 1.2.3 123 1_2_3" }, {}, [
    "-scli=my-app-cli",
    "-sv=1.2.3",
  ]);
  expect(box.read("spec/template/a.liquid")).toBe("{{ name }} {{ cli }} {{ v }} 123 1_2_3");
});

test(".gitignore files are honoured without a repository", async () => {
  const kept = {
    ".gitignore": "*.log\n/build/\n",
    "sub/.gitignore": "!keep.log\nlocal\n",
    "sub/keep.log": "my-app",
    "sub/build/a": "",
    local: "",
    "A.LOG": "",
  };
  const ignored = {
    "a.log": "",
    "build/a": "",
    "sub/b.log": "",
    "sub/local": "",
    ".bootstrap.json": "",
  };
  const files = await renamed(
    sandbox(),
    { ...kept, ...ignored },
    { stdout: ["ignores: a.log, build"] },
  );
  expect(files).toEqual({ ...kept, "sub/keep.log": "tea-pot" });
});

test("in a repository, tracked files are kept and git's other patterns apply", async () => {
  const box = sandbox();
  box.commit("project", { "out/tracked": "my-app" });
  const tree = {
    ".gitignore": "out\n",
    "out/new": "",
    ".git/info/exclude": ".env\n",
    ".env": "secret",
  };
  expect(await renamed(box, tree)).toEqual({ ".gitignore": "out\n", "out/tracked": "tea-pot" });
});

test("what cannot be captured or replaced is reported", async () => {
  const latin1 = Buffer.from("caf\xe9 my-app", "latin1");
  const tree = { "old.txt": latin1, result: link("/etc"), demo: "demo" };
  const stderr = [
    /copied unchanged\n +old.txt/,
    /outside.*\n +result/,
    '"name" was not found',
    "one word",
  ];
  const files = await renamed(sandbox(), tree, { stderr }, ["-s", "other=demo"]);
  expect(files).toEqual({ "old.txt": latin1, demo: "demo" });
});

test.each([
  [["capture"], "needs a project's folder"],
  [["capture", "project"], "needs -o"],
  [["capture", "missing", "-o", "spec"], "does not exist"],
  [["capture", "project", "-o", "project"], "already exists"],
  [["capture", "project", "-o", "project/a"], "already exists"],
  [[...CAPTURE, "-s", "my-field=x"], "cannot be the name"],
  [[...CAPTURE, "-s", "out=x"], "reserved"],
  [[...CAPTURE, "-s", "NAME=x"], "given twice"],
  [[...CAPTURE, "-s", "other="], "one line of text"],
  [[...CAPTURE, "-s", "other=my-app"], "same value"],
])("%j is refused, and nothing is written", async (args, message) => {
  const box = sandbox().write({ "project/a": "my-app" });
  await box.fails(args, [message]);
  expect(box.tree()).toEqual({ "project/a": "my-app" });
});

test("a spec that would not give back the project is not written", async () => {
  const box = sandbox().write({ "project/a": "my-app" });
  await box.shell(`ln -s "$(printf 'caf\\351')" project/latin1`);
  await box.fails(CAPTURE, ["not written", "latin1"]);
  expect(readdirSync(box.cwd)).toEqual(["project"]);
});

test("a dry run writes nothing, and the spec can go inside the project", async () => {
  const box = sandbox().write({ a: "my-app" });
  const args = ["capture", ".", "-o", "specs/app", "-s", "name=my-app"];
  await box.ok([...args, "-n"], { stdout: ["Nothing was written"] });
  expect(box.tree()).toEqual({ a: "my-app" });
  await box.ok(args);
  expect(Object.keys(box.tree())).toEqual([
    "a",
    "specs/app/spec.json",
    "specs/app/template/a.liquid",
  ]);
});

test("any tree comes back byte for byte", () => {
  const pieces = [
    "my-app",
    "my_app",
    "MyApp",
    "MY_APP",
    "{",
    "}",
    "{{",
    "}}",
    "{%",
    "%}",
    "{{-",
    "-%}",
  ];
  pieces.push(
    "{% raw %}",
    "{% endraw %}",
    "{% endif %}",
    ".liquid",
    " ",
    "'",
    '"',
    "\\",
    "é",
    "x",
    "\n",
  );
  const joined = (extra, constraints) =>
    fc.array(fc.constantFrom(...pieces, ...extra), constraints).map((parts) => parts.join(""));
  const name = fc.oneof(
    { weight: 4, arbitrary: joined([], { minLength: 1, maxLength: 4 }) },
    fc.constantFrom(
      ".DS_Store",
      "._a",
      "a.swp",
      "my-app~",
      "__pycache__",
      "{% each a in b %}",
      "a.liquid",
    ),
  );
  const text = joined(["\r\n", "\r", "\ufeff", "\t", "😀"], { maxLength: 30, size: "max" });
  const binary = fc
    .tuple(text, fc.uint8Array())
    .map(([start, rest]) => Buffer.concat([Buffer.from(start), rest]));
  const leaf = fc.oneof(text, binary, text.map(executable), name.map(link), fc.constant(FOLDER));
  const folderOf = (item) =>
    fc.uniqueArray(fc.tuple(name, item), { selector: ([key]) => key, minLength: 1, maxLength: 6 });
  const flatten = (entries, prefix = "") =>
    entries.flatMap(([key, value]) =>
      Array.isArray(value) ? flatten(value, `${prefix}${key}/`) : [[prefix + key, value]],
    );
  const trees = folderOf(fc.oneof(leaf, folderOf(fc.oneof(leaf, folderOf(leaf)))));
  const property = fc.asyncProperty(trees, (entries) =>
    inSandbox(async (box) => {
      box.write(Object.fromEntries(flatten(entries)), "project");
      await box.ok(CAPTURE, { stderr: ANY });
      await box.ok(["./spec", "-o", "copy", "--no-input"], { stderr: ANY });
      expect(box.files("copy")).toEqual(box.tree("project"));
    }),
  );
  return fc.assert(property, { seed: 20260101, numRuns: 25, endOnFailure: true });
});

test("a UTF-16 file that contains a value is reported", async () => {
  const wide = (text) => Buffer.from(text, "utf16le");
  const files = {
    a: "my-app",
    "marked.rc": wide("\ufeffMyApp"),
    "plain.rc": wide("my-app"),
    other: wide("unrelated"),
  };
  const box = sandbox().write(files, "project");
  await box.ok(["capture", "project", "-o", "spec", "-s", "name=my-app"], {
    stderr: [/copied unchanged\n {4}marked.rc\n {4}plain.rc\n$/],
  });
});
