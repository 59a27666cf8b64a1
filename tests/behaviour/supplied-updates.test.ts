// Updates of the supplied specs' projects. Release 0.1.0 generated the fixture; never regenerate it.
import { describe, expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { REPOSITORY, sandbox } from "../support/sandbox.ts";
import { readTree } from "../support/tree.ts";
import { generate, LANGUAGE_SPECS } from "../toolchains/project.ts";

const FIXTURE = join(REPOSITORY, "tests/fixtures/supplied-specs-0.1.0");
const MINE = "# mine\n";

/** Files that 0.1.0 did not generate, and that a team may have written since. */
const OWN_FILES = {
  ".editorconfig": MINE,
  ".githooks/pre-commit": MINE,
  ".github/workflows/ci.yml": MINE,
};

/** A clone of a project that 0.1.0 made, on a machine with an empty store. */
function cloneWith(spec, edits) {
  const box = sandbox();
  box.commit("origin", readTree(join(FIXTURE, spec)));
  box.commit("origin", edits(box.files("origin")));
  box.git("", "clone", "--quiet", "origin", "my-app");
  return box;
}

describe.each(readdirSync(FIXTURE))("%s of 0.1.0", (spec) => {
  const generated = Object.keys(readTree(join(FIXTURE, spec)));

  test("updates with an edit in every file, and keeps them", async () => {
    const paths = generated.filter((path) => !/\.json$|^bin\//.test(path));
    const box = cloneWith(spec, (files) => ({
      ...Object.fromEntries(paths.map((path) => [path, files[path] + MINE])),
      ...OWN_FILES,
    }));
    await box.ok(["update", "--no-input", "-o", "my-app"]);
    const files = box.files("my-app");
    for (const path of paths) expect(files[path], path).toContain(MINE);
    expect(files).toMatchObject(OWN_FILES);
    await box.ok(["update", "-o", "my-app"], { stdout: ["Already up to date"] });
  });

  test("gets the scaffolding of a new project", async () => {
    const box = cloneWith(spec, () => ({}));
    await box.ok(["update", "-o", "my-app"]);
    await generate(spec, {}, "new/my-app", box);
    const scaffolding = (folder) => {
      const entries = Object.entries(box.files(folder))
        .filter(([path]) => !/^(\.git\/|_posts\/|README)/.test(path))
        .map(([path, text]) => [path, path === ".gitignore" ? text.split("\n").sort() : text]);
      return Object.fromEntries(entries);
    };
    expect(scaffolding("my-app")).toEqual(scaffolding("new/my-app"));
  });
});

test.each([
  ["clang", ["name", "description", "author"]],
  ["go", ["name", "module", "description", "author"]],
  ["jekyll", ["name", "description", "author"]],
  ["mix", ["name", "description", "author", "supervisor"]],
  ["nodejs", ["name", "description", "author"]],
  ["poetry", ["name", "description", "author"]],
  ["postgres", ["name", "description", "extensions", "tcp"]],
  ["rust", ["name", "description", "author", "kind"]],
])("%s reads piped answers in the order of 0.1.0", async (spec, fields) => {
  const values = {
    name: "shop",
    module: "example.org/shop",
    description: "Sells tea",
    author: "The team",
    supervisor: true,
    extensions: ["citext"],
    tcp: false,
    kind: "library",
    nix: true,
    git: false,
  };
  const answers = [...fields, "nix", "git"].map((field) => [field, values[field]]);
  const typed = (value) => ({ true: "y", false: "n" })[value] ?? value;
  const box = sandbox();
  await box.ok([spec], { stdin: answers.map(([, value]) => `${typed(value)}\n`).join("") });
  expect(box.record().specs[0].answers).toMatchObject(Object.fromEntries(answers));
  expect(readdirSync(box.cwd)).not.toContain(".github");
});

test("a dependency and a Nix tool that the user added merge with the new ones", async () => {
  const box = cloneWith("nodejs", (files) => ({
    "package.json": files["package.json"].replace('    "typescript"', '    "tsx": "^4",\n$&'),
    "package-lock.json": "{}\n",
    "flake.nix": files["flake.nix"].replace("pkgs.nodejs ];", '$&\n        shellHook = "";'),
  }));
  await box.ok(["update", "-o", "my-app"], { stdout: ['Run "npm install"'] });
  const { devDependencies } = JSON.parse(box.read("my-app/package.json"));
  expect(devDependencies).toContainKeys(["prettier", "tsx"]);
  expect(box.read("my-app/flake.nix")).toMatch(/shellHook = "";\n {6}\};\n {6}packageFor/);
});

test.each(LANGUAGE_SPECS)("an update of %s changes only the scaffolding", async (spec) => {
  const { box, folder } = await generate(spec, { git: "no" });
  const before = box.files(folder);
  const { stdout } = await box.ok([
    "update",
    "-o",
    folder,
    "-s",
    "description=New",
    "-s",
    "workflow=y",
  ]);
  expect(stdout).not.toContain("note:");
  expect(box.read(`${folder}/README.md`)).toBe(before["README.md"]);
  expect(box.read(`${folder}/flake.nix`)).toContain('description = "New";');
  expect(box.files(folder)).toContainKey(".github/workflows/ci.yml");
});

test.each([
  ["clang", "name=other", "put the new name there"],
  ["go", "module=example.org/other", "start with example.org/other"],
  ["mix", "name=other", "new files of Other in lib/"],
  ["poetry", "name=other", "Move it into other/"],
  ["postgres", "name=other", "ALTER DATABASE"],
  ["python", "name=other", "Move it into src/other/"],
  ["rust", "name=an-other", "rename the crate to an_other"],
])("an update of %s with %s says once what is left to do", async (spec, setting, advice) => {
  const { box, folder } = await generate(spec, { git: "no" });
  await box.ok(["update", "-o", folder, "-s", setting], { stdout: [advice] });
  await box.ok(["update", "-o", folder], { stdout: `Already up to date with ${spec}.\n` });
});
