import { expect, test } from "bun:test";
import { statSync } from "node:fs";
import { cannotCasefold, mountCasefold } from "../support/casefold.ts";
import { line, sandbox } from "../support/sandbox.ts";
import { executable, FOLDER, link, sh } from "../support/tree.ts";

const emptyFiles = (paths) => Object.fromEntries(paths.map((path) => [path, ""]));
const runnerMaking = (paths) =>
  sh(`cd "$OUT"; for p in ${paths.map((path) => `'${path}'`).join(" ")}; do
    mkdir -p "$(dirname "$p")"; : > "$p"; done`);

const LITTER = [".DS_Store", "a/._b", "a/.b.swp", "a/b~", "a/__pycache__/b.pyc"];

const IGNORE_CASES = [
  [{}, [...LITTER, "a/b"], ["a/b"]],
  [{ "*~": "normal" }, ["a~", "b.swp"], ["a~"]],
  [{ "*.swp": "once" }, ["a~", "b.swp"], ["b.swp"]],
  [{ "a/": "once" }, ["a/b", "a/.DS_Store"], ["a/b"]],
  [{ "*.log": "ignore", "keep.log": "normal" }, ["a.log", "d/keep.log"], ["d/keep.log"]],
  [{ "keep.log": "normal", "*.log": "ignore" }, ["keep.log", "a"], ["a"]],
  [{ "/a": "ignore" }, ["a", "d/a"], ["d/a"]],
  [{ "a/": "ignore" }, ["a/b", "d/a"], ["d/a"]],
  [{ "a/**": "ignore" }, ["a/b/c", "d"], ["d"]],
  [{ README: "ignore" }, ["d/README", "d/e", "readme"], ["d/e", "readme"]],
  [{ deps: "ignore", "*.json": "once" }, ["deps/a.json", "b.json"], ["b.json"]],
  [{ "d/": "ignore", "d/e/keep": "normal" }, ["d/a", "d/f/g", "d/e/b", "d/e/keep"], ["d/e/keep"]],
  [{ "caf\u00e9": "ignore" }, ["cafe\u0301", "a"], ["a"]],
];

test.each(IGNORE_CASES)(
  "%j leaves the same files out of a template and a runner's output",
  async ($files, made, kept) => {
    const box = sandbox()
      .spec("template", { json: { $files }, template: emptyFiles(made) })
      .spec("runner", { json: { $staged: true, $files }, runner: runnerMaking(made) });
    for (const name of ["template", "runner"]) {
      await box.ok([name, "-o", name]);
      expect(box.files(name)).toEqual(emptyFiles(kept));
      expect(Object.keys(box.record(name).specs[0].files)).toEqual(kept);
    }
  },
);

test("patterns match the rendered path, and an ignored template is not rendered", async () => {
  const box = sandbox().spec("x", {
    json: { $files: { "/shop/*.txt": "ignore" }, name: line() },
    template: {
      "{{ name }}/a.txt.liquid": "{{ broken",
      "{{ name }}/b.md.liquid": "{{ name }}",
      ".{% each x in nothing %}.swp": "",
    },
  });
  await box.ok(["x", "-s", "name=shop"]);
  expect(box.files()).toEqual({ "shop/b.md": "shop" });
});

test("an ignored folder is not looked into, whatever it holds", async () => {
  const box = sandbox().spec("x", {
    json: { $staged: true, $files: { "node_modules/": "ignore" } },
    runner: sh(`mkdir -p "$OUT/web/node_modules/.git"; cd "$OUT/web"; : > a; cd node_modules
      mkfifo pipe; ln -s /usr/bin/env python; echo "$OUT" > activate; chmod 555 .`),
  });
  await box.ok(["x", "-o", "p"]);
  expect(box.files("p")).toEqual({ "web/a": "" });
});

test("a private file is for its owner alone, and stays out of the record and of diffs", async () => {
  const box = sandbox().spec("x", {
    json: { $files: { "keys/": ["private", "once"] } },
    template: { "keys/a": "hidden text\n", "keys/b": executable("hidden text\n"), c: "shown\n" },
  });
  const { stdout } = await box.expect(["x", "--diff"], { stdout: ["+shown"] });
  expect(stdout).not.toContain("hidden text");
  await box.ok(["x"]);
  const modes = ["keys/a", "keys/b"].map((path) => statSync(box.path(path)).mode & 0o777);
  expect(modes).toEqual([0o600, 0o700]);
  expect(box.read(".bootstrap.json")).not.toContain(box.git("", "hash-object", "keys/a"));
});

/** A spec whose runner prints each file that it finds in $OUT, with its content. */
const listing = ($files, template) => ({
  json: { $staged: true, $files },
  template,
  runner: sh(
    'cd "$OUT"; find . -type f | sort | while read -r f; do echo "seen $f $(cat "$f")"; done',
  ),
});

async function seenByRunner(box, options = {}) {
  const { stdout } = await box.run(["x", "-o", "p", "--dry-run", "--force"], options);
  return stdout.match(/(?<=^seen \.\/).*/gm);
}

test("edit copies the project's matching files in, over the template's", async () => {
  const box = sandbox()
    .spec(
      "x",
      listing({ "index.ts": "edit" }, { "index.ts": "starter", "new/index.ts": "starter" }),
    )
    .write(
      {
        ".gitignore": "dist/\n",
        "index.ts": "mine",
        "other.ts": "other",
        "src/index.ts": "nested",
        "dist/index.ts": "built",
        "node_modules/a/index.ts": "installed",
        ".git/index.ts": "git",
      },
      "p",
    );
  expect(await seenByRunner(box)).toEqual([
    "index.ts mine",
    "new/index.ts starter",
    "src/index.ts nested",
  ]);
});

test("edit reaches a git-ignored folder that its pattern names", async () => {
  const box = sandbox()
    .spec("x", listing({ "local/env": "edit" }))
    .write({ ".gitignore": "local/\n", "local/env": "mine" }, "p");
  expect(await seenByRunner(box)).toEqual(["local/env mine"]);
});

test("edit never reads through a symlink that leaves the project", async () => {
  const box = sandbox()
    .spec("x", listing({ "/a": "edit", "d/b": "edit", b: "edit", c: "edit" }))
    .write({
      "outside/b": "secret",
      "p/a": link("../outside/b"),
      "p/d": link("../outside"),
      "p/c": "mine",
      "p/e/": FOLDER,
    });
  expect(await seenByRunner(box)).toEqual(["c mine"]);
  const { stderr } = await box.run(["x", "-o", "p", "--dry-run"]);
  expect(stderr).toContain('"a" is not a regular file, so the runner cannot edit it');
});

test.each([
  [[], 'must be an object such as {".env": "once"}'],
  [{ a: "onec" }, 'Did you mean "once"?'],
  [{ a: 1 }, "must have a policy or a list of policies"],
  [{ a: [] }, "must have a policy or a list of policies"],
  [{ a: ["once", "ignore"] }, 'cannot be both "ignore" and "once"'],
  [{ a: ["merge", "private", "once"] }, 'cannot be both "merge" and "once"'],
  [{ a: "edit" }, "there is no runner to edit it"],
  [{ "": "once" }, "is empty"],
  [{ "!a": "once" }, 'use the policy "normal"'],
  [{ "#a": "once" }, "would be a comment"],
  [{ "./a": "once" }, 'contains "."'],
  [{ "../a": "once" }, 'contains "."'],
  [{ "a[b": "once" }, "never closed"],
  [{ "a\\": "once" }, "ends in a backslash"],
])("$files %j is an error for check and for a run", async ($files, message) => {
  const box = sandbox().spec("x", { json: { $files }, template: { a: "" } });
  await box.fails(["x"], [message, /x\/spec\.json:\d+:\d+/]);
  const { stdout, stderr } = await box.run(["check", "x"], { code: 1 });
  expect(stdout + stderr).toContain(message);
  expect(box.tree()).toEqual({});
});

test("check warns of exactly the patterns that no answers can match", async () => {
  const matching = [
    "README.md",
    "ci.yml",
    "b.yml",
    "/shop/settings.py",
    "**/settings.py",
    "my_app.cfg",
    "*.cfg",
    "docs/",
    "api/x.ts",
    "lib/a/b/b.rb",
    "cache",
  ];
  const unmatched = [
    "README.md.liquid",
    "/{{ name }}.cfg",
    "/template/README.md",
    "/nothing.txt",
    "/docs/*.rst",
  ];
  const rules = [...matching, ...unmatched].map((pattern) => [
    pattern,
    pattern === "cache" ? "ignore" : "once",
  ]);
  const box = sandbox().spec("x", {
    json: { $files: Object.fromEntries(rules), name: line(), parts: line({ type: "list" }) },
    template: {
      "README.md.liquid": "",
      "{% if name %}ci.yml.liquid{% else %}b.yml{% endif %}": "",
      "{{ name }}.cfg": "",
      "{{ name }}/settings.py": "",
      "docs/a.md": "",
      "api/{% each p in parts %}{{ p }}.ts": "",
      "lib/{{ name }}/{{ parts.first }}.rb": "",
      "cache/a": "",
    },
  });
  const { stdout, stderr } = await box.run(["check", "x"]);
  expect((stdout + stderr).match(/(?<=the pattern ").*?(?=" in)/g)).toEqual(unmatched);
});

test("$files in a classic spec gets a warning", async () => {
  const box = sandbox().spec("x", { json: { $files: { a: "once" } }, runner: sh("") });
  await box.expect(["x"], { stderr: ['"$files" has no effect in a classic spec', "$staged"] });
});

test.skipIf(cannotCasefold)(
  "edit refuses a name that the temporary folder takes for another",
  async () => {
    const box = sandbox()
      .spec("x", listing({ "src/a": "edit" }, { "Src/b": "" }))
      .write({ "p/src/a": "mine" });
    const env = { TMPDIR: mountCasefold(box, "folded").path("folded") };
    await box.fails(["x", "-o", "p"], ['"src/a" collides with another name'], { env });
    expect(box.tree("p")).toEqual({ "src/a": "mine" });
  },
);
