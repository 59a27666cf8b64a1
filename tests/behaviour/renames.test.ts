import { describe, expect, test } from "bun:test";
import { chmodSync, statSync } from "node:fs";
import { cannotCasefold, mountCasefold } from "../support/casefold.ts";
import { line, sandbox } from "../support/sandbox.ts";
import { below, REMOVED } from "../support/tree.ts";
import { BASE, crlf, MERGED, OURS, THEIRS } from "../support/versions.ts";

const moved = (content, path = "new") => ({ old: REMOVED, [path]: content });

// What was generated, what the user did, what the spec did; then the files, the report and the code.
const TABLE = {
  unedited: [{ old: BASE }, {}, moved(BASE), { new: BASE }, /rename +old -> new\n/, 0],
  edited: [{ old: BASE }, { old: OURS }, moved(BASE), { new: OURS }, /old -> new/, 0],
  "edited, changed": [
    { old: BASE },
    { old: OURS },
    moved(THEIRS),
    { new: MERGED },
    /old -> new/,
    0,
  ],
  "converted, changed": [
    { old: BASE },
    { old: crlf(BASE) },
    moved(THEIRS),
    { new: crlf(THEIRS) },
    /rename/,
    0,
  ],
  "into a folder of its old name": [
    { old: BASE },
    { old: OURS },
    { old: REMOVED, "old/f": BASE },
    { "old/f": OURS },
    /rename/,
    0,
  ],
  "edited binary": [{ old: "\0a" }, { old: "\0b" }, moved("\0a"), { new: "\0b" }, /rename/, 0],
  "edited, in conflict": [
    { old: BASE },
    { old: OURS },
    moved(BASE.replace("1", "0")),
    { new: expect.stringMatching(/^<{7} .*\nmine\n=======\n0\n/) },
    /conflict +old -> new/,
    1,
  ],
  deleted: [{ old: BASE }, { old: REMOVED }, moved(BASE), {}, /stays deleted/, 0],
  "moved by the user already": [
    { old: BASE },
    moved(OURS),
    moved(THEIRS),
    { new: MERGED },
    /merge/,
    0,
  ],
  "onto a file of the user's": [
    { old: BASE },
    { old: OURS, new: "own" },
    moved(BASE),
    { old: OURS, new: "own", "new.bootstrap-new": BASE },
    /keep +old .*is now new/,
    1,
  ],
  ambiguous: [
    { old: BASE },
    { old: OURS },
    { old: REMOVED, a: BASE, b: BASE },
    { old: OURS, a: BASE, b: BASE },
    /keep +old .*may be now a or b/,
    0,
  ],
  unrelated: [
    { old: BASE },
    { old: OURS },
    moved("other\n"),
    { old: OURS, new: "other\n" },
    /create +new/,
    0,
  ],
  "empty, and so unrelated": [
    { old: "" },
    { old: OURS },
    moved(""),
    { old: OURS, new: "" },
    /create +new/,
    0,
  ],
  "a folder, with empty files and one of the user's": [
    { "a/f": BASE, "a/init": "", "a/sub/init": "" },
    { "a/init": "one", "a/sub/init": "two", "a/own": "" },
    { a: REMOVED, "b/f": BASE, "b/init": "", "b/sub/init": "" },
    { "a/own": "", "b/f": BASE, "b/init": "one", "b/sub/init": "two" },
    /keep +a\/ .*your own.*b\//,
    0,
  ],
};

test.each(Object.entries(TABLE))(
  "renamed: %s",
  async (_, [before, edits, changes, files, report, code]) => {
    const box = sandbox().spec("x", { template: { anchor: "x", ...before } });
    await box.ok(["x"]);
    box.write(edits).spec("x", { template: changes });
    await box.expect(["update"], { code, stdout: [report] });
    expect(box.files()).toEqual({ anchor: "x", ...files });
    if (code === 0) await box.expect(["update"], { stdout: "Already up to date with x.\n" });
  },
);

test("a changed answer renames a package, in each case style, and keeps permissions", async () => {
  const template = {
    "{{ name | snake_case }}/main.liquid": `${BASE}{{ name }}\n`,
    "{{ name | pascal_case }}.txt.liquid": "{{ name }}\n",
  };
  const box = sandbox().spec("x", { json: { name: line() }, template });
  await box.ok(["x", "-s", "name=old-shop"]);
  box.write({ "old_shop/main": `${OURS}old-shop\n` });
  chmodSync(box.path("OldShop.txt"), 0o600);
  await box.expect(["update", "-s", "name=store"], { stdout: ["2 renamed"] });
  expect(box.files()).toEqual({ "store/main": `${OURS}store\n`, "Store.txt": "store\n" });
  expect(statSync(box.path("Store.txt")).mode & 0o777).toBe(0o600);
});

test.each(["f", "elsewhere"])(
  "a file that moves to %s of another spec keeps its edits",
  async (path) => {
    const box = sandbox()
      .spec("a", { template: { a: "a", f: BASE } })
      .spec("b", { template: { b: "b" } });
    await box.ok(["a"]);
    await box.ok(["b"]);
    box.write({ f: OURS }).spec("a", { template: { f: REMOVED } });
    await box.spec("b", { template: { [path]: THEIRS } }).ok(["update"]);
    expect(box.files()).toEqual({ a: "a", b: "b", [path]: MERGED });
  },
);

test("an adopted file's edits follow, and the file itself stays", async () => {
  const box = sandbox().spec("x", { template: { old: BASE } });
  await box.write({ old: OURS }).ok(["x", "--adopt"]);
  await box.spec("x", { template: moved(THEIRS) }).expect(["update"], { stdout: [/keep +old/] });
  expect(box.files()).toEqual({ old: OURS, new: MERGED });
});

describe.skipIf(cannotCasefold)("on a disk that folds names", () => {
  test.each([
    ["Readme.md", "README.md", []],
    ["Readme.md", "README.md", ["--adopt"]],
    ["Shop/f", "shop/f", []],
    ["caf\u00e9", "cafe\u0301", []],
  ])("%s becomes %s, with its edits (%j)", async (from, to, flags) => {
    const box = mountCasefold(sandbox()).spec("x", { template: { [from]: BASE } });
    await box.write(flags.length > 0 ? { [from]: OURS } : {}).ok(["x", ...flags]);
    box
      .write({ [from]: OURS })
      .spec("x", { template: { [from.split("/")[0]]: REMOVED, [to]: THEIRS } });
    await box.ok(["update"]);
    expect(box.files()).toEqual({ [to]: MERGED });
    await box.expect(["update"], { stdout: ["up to date"] });
  });

  test("a file that another spec spells differently is not removed", async () => {
    const box = mountCasefold(sandbox())
      .spec("a", { template: { a: "", License: "MIT" } })
      .spec("b", { template: { LICENSE: "MIT" } });
    await box.ok(["a"]);
    await box.ok(["b"]);
    await box.spec("a", { template: { License: REMOVED } }).ok(["update", "a"]);
    expect(box.read("LICENSE")).toBe("MIT");
  });

  test("two names that it takes for one are an error", async () => {
    const box = mountCasefold(sandbox()).spec("x", { template: below("d/", { a: "1", A: "2" }) });
    await box.fails(["x"], ['"d/A"', '"d/a"', "the same name"]);
    expect(box.tree()).toEqual({});
  });
});

test.each([
  ["also inside a fixed word", "src/{{ a }}.ts", ["a=C", "b=x"], ["a=D"], "src/C.ts", "src/D.ts"],
  [
    "also a fixed folder",
    "app/{{ a }}.ts",
    ["a=app", "b=x"],
    ["a=shop"],
    "app/app.ts",
    "app/shop.ts",
  ],
  ["one of two", "{{ a }}-{{ b }}", ["a=p", "b=q"], ["a=y", "b=z"], "p-q", "y-z"],
])("edits follow a changed answer that is %s", async (_, path, first, changed, from, to) => {
  const set = (answers) => answers.flatMap((answer) => ["--set", answer]);
  const template = { [`${path}.liquid`]: "{{ a }}\n\n" };
  const box = sandbox().spec("x", { json: { a: line(), b: line() }, template });
  await box.ok(["x", ...set(first)]);
  await box.write({ [from]: `${box.read(from)}mine\n` }).ok(["update", ...set(changed)]);
  expect(box.files()).toEqual({ [to]: `${changed[0].slice(2)}\n\nmine\n` });
});

describe("a file that may hold the user's secrets", () => {
  async function renamed(spec, changes) {
    const box = sandbox().spec("x", { ...spec, template: { ".env": BASE, ...spec.template } });
    await box.ok(["x"]);
    box.write({ ".env": OURS }).spec("x", { template: { ".env": REMOVED, ...changes } });
    await box.ok(["update"]);
    const { ".gitignore": _, ...files } = box.files();
    return files;
  }
  const ignored = { template: { ".gitignore": ".env\n" } };

  test.each([
    ["git-ignored", ignored],
    ["private", { json: { $files: { ".env": "private" } } }],
  ])("stays, if it is %s and its new path is not", async (_, spec) => {
    const files = await renamed(spec, { ".env.example": BASE });
    expect(files).toEqual({ ".env": OURS, ".env.example": BASE });
  });

  test("moves, if the same update has git ignore its new path", async () => {
    const files = await renamed(ignored, { ".env.local": BASE, ".gitignore": ".env.local\n" });
    expect(files).toEqual({ ".env.local": OURS });
  });
});
