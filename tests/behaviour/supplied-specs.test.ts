// What the supplied specs generate. tests/toolchains/ builds and runs the results.
import { describe, expect, test } from "bun:test";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { lacks } from "../support/machine.ts";
import { ANY, REPOSITORY, sandbox } from "../support/sandbox.ts";
import { DOWN, ENTER } from "../support/terminal.ts";
import { link, readTree } from "../support/tree.ts";
import {
  AWKWARD,
  CONTROLS,
  generate,
  LANGUAGE_SPECS,
  PROJECT_SPECS,
  settings,
  unusual,
} from "../toolchains/project.ts";

const SPECS = join(REPOSITORY, "specs");
const supplied = readTree(SPECS);
const FORMATTED = LANGUAGE_SPECS.filter((spec) => spec !== "jekyll");
const HOOK_FILES = [".githooks/check-format", ".githooks/pre-commit"];
const filesOf = ({ box, folder }) => box.files(folder);
const answersOf = ({ box, folder }) => box.record(folder).specs[0].answers;
const withoutGit = (spec, answers = {}, ...rest) =>
  generate(spec, { git: "no", ...answers }, ...rest);

describe("the specs themselves", () => {
  test("check finds nothing to say", async () => {
    const all = readdirSync(SPECS).map((name) => `builtin:${name}`);
    await sandbox().expect(["check", ...all], {
      stdout: `Checked ${all.length} specs: 0 errors, 0 warnings.\n`,
    });
  });

  // The cases of vite and phoenix need a download or an installer, and run in tests/toolchains/.
  test.each([...PROJECT_SPECS, "flake", "spec", "touch"])("the cases of %s pass", async (spec) => {
    await sandbox().ok(["test", spec], { stdout: [" passed, 0 failed"], stderr: ANY });
  });

  test.skipIf(lacks("django-admin"))("the cases of django pass", async () => {
    await sandbox().ok(["test", "django"], { stdout: ["2 passed, 0 failed"], stderr: ANY });
  });

  test("they hold nothing that npm pack would drop, rename or obey", () => {
    const special =
      /(^|\/)(\.gitignore|\.npmignore|\.npmrc|package(-lock)?\.json|[^/]*\.lock)$|\/$/;
    const isLink = (path) => Object.hasOwn(supplied[path], "link");
    const unfit = Object.keys(supplied).filter((path) => special.test(path) || isLink(path));
    expect(unfit).toEqual([]);
  });

  test("one of them works when it is copied alone into another root", async () => {
    const box = sandbox().write(readTree(join(SPECS, "go")), "root/mine");
    await box.ok(["-d", "root", "mine", "--no-input", "-o", "shop"]);
    expect(box.files("shop")).toContainKeys(["flake.nix", "main.go"]);
  });

  test("the docs have a row for each", async () => {
    const page = await Bun.file(join(REPOSITORY, "docs/reference/supplied-specs.md")).text();
    const rows = [...page.matchAll(/^\| `(\w+)` \|/gm)].map(([, name]) => name);
    expect(rows.sort()).toEqual(readdirSync(SPECS).sort());
  });

  test.skipIf(lacks("shellcheck"))(
    "their scripts, and those they make, pass shellcheck",
    async () => {
      const box = sandbox();
      await withoutGit("postgres", {}, "socket", box);
      await withoutGit("postgres", { tcp: "yes" }, "tcp", box);
      for (const kind of ["runner", "both"]) await generate("spec", { name: kind, kind }, ".", box);
      for (const spec of FORMATTED) await withoutGit(spec, {}, spec, box);
      const own = Object.keys(supplied).filter((path) => supplied[path].executable);
      const scripts = [
        ...own.filter((path) => !path.includes("/template/")).map((path) => join(SPECS, path)),
        ...["socket/bin/db", "tcp/bin/db", "runner/runner", "both/runner"],
        ...FORMATTED.flatMap((spec) => HOOK_FILES.map((file) => `${spec}/${file}`)),
      ];
      await box.expect(["--shell=sh", ...scripts], { program: "shellcheck" });
    },
  );
});

const OWN_FILES = {
  clang: `.clang-format CMakeLists.txt src/greeting.c src/greeting.h src/main.c
    tests/greeting_test.c`,
  go: "go.mod internal/greeting/greeting.go internal/greeting/greeting_test.go main.go",
  jekyll: `Gemfile _config.yml _layouts/default.html _layouts/post.html _posts/DATE-first-post.md
    assets/style.css index.html test/links.rb`,
  mix: ".formatter.exs lib/my_app_2.ex mix.exs test/my_app_2_test.exs test/test_helper.exs",
  nodejs:
    ".prettierignore package.json src/greeting.ts src/main.ts test/greeting.test.ts tsconfig.json",
  poetry: `my_app_2/__init__.py my_app_2/__main__.py my_app_2/greeting.py pyproject.toml
    tests/__init__.py tests/test_greeting.py`,
  postgres: "bin/db schema.sql",
  python: `pyproject.toml src/my_app_2/__init__.py src/my_app_2/__main__.py
    src/my_app_2/greeting.py tests/test_greeting.py`,
  rust: "Cargo.toml src/lib.rs src/main.rs",
};

describe.each(PROJECT_SPECS)("%s", (spec) => {
  const always = [...OWN_FILES[spec].split(/\s+/), ".gitignore", "README.md"];
  if (LANGUAGE_SPECS.includes(spec)) always.push(".editorconfig");
  if (FORMATTED.includes(spec)) always.push(...HOOK_FILES);
  const forNix = [".envrc", "flake.nix", ...(spec === "rust" ? ["Cargo.lock"] : [])];
  const names = (files) => Object.keys(files).map((name) => name.replace(/\d+-\d+-\d+/, "DATE"));

  test("makes its files, with a Nix shell, and an update changes none", async () => {
    const project = await withoutGit(spec);
    const files = filesOf(project);
    expect(names(files).sort()).toEqual([...always, ...forNix].sort());
    expect(files[".envrc"]).toBe("use flake\n");
    await project.box.ok(["update"], { cwd: project.folder });
    expect(filesOf(project)).toEqual(files);
  });

  test("leaves no trace of Nix when that is declined", async () => {
    const files = filesOf(await withoutGit(spec, { nix: "no" }));
    expect(names(files).sort()).toEqual(always.sort());
    expect(JSON.stringify(files)).not.toMatch(/\bnix\b|flake|direnv/i);
  });

  test("starts a repository in which Nix can see the flake", async () => {
    const { box, folder } = await generate(spec);
    expect(box.git(folder, "ls-files")).toBe("flake.nix");
  });
});

describe("the message", () => {
  test.each([
    [".", ""],
    ["shop", "  cd shop\n"],
    ["../a b/shop", "  cd '../a b/shop'\n"],
    ["-shop", "  cd ./-shop\n"],
  ])("for the folder %j has cd only if it is needed", async (folder, change) => {
    const { stdout } = await sandbox().ok(["go", "--no-input", `--out=${folder}`, "-s", "nix=no"]);
    expect(stdout).toEndWith(`Next steps:\n${change}  go test ./...\n  go run . world\n`);
  });

  test("is the only place that can read bootstrap.path", async () => {
    const box = sandbox().spec("x", { template: { "a.liquid": "{{ bootstrap.path }}" } });
    await box.fails(["x"], ["bootstrap.path"]);
  });
});

describe("flake", () => {
  test("adds to the .gitignore and .envrc that a project has", async () => {
    const box = sandbox().write({ ".gitignore": "/build/\n", ".envrc": "dotenv\n" });
    await box.ok(["flake", "--no-input", "-s", "packages=jq, python3Packages.pytest"]);
    expect(box.files()).toEqual({
      ".envrc": "dotenv\nuse flake\n",
      ".gitignore": "/build/\n/.direnv/\n",
      "flake.nix": expect.stringContaining("[ pkgs.jq pkgs.python3Packages.pytest ]"),
    });
  });
});

test.each([
  ["django", "pip install django"],
  ["phoenix", "mix archive.install hex phx_new"],
  ["vite", "Install Node.js"],
])("%s says how to install its missing tool, and writes nothing", async (spec, advice) => {
  const box = sandbox();
  await box.fails([spec, "--no-input"], [advice], { env: { PATH: box.path("empty") } });
  expect(box.tree()).toEqual({});
});

describe("finish", () => {
  test("ignores the repository of a git hook that calls bootstrap", async () => {
    const box = sandbox();
    box.commit("other");
    const GIT_DIR = box.path("other/.git");
    const env = { GIT_DIR, GIT_INDEX_FILE: `${GIT_DIR}/index`, GIT_WORK_TREE: box.path("other") };
    const before = box.tree("other");
    await box.ok(["go", "--no-input", "-o", "shop"], { env });
    expect(box.tree("other")).toEqual(before);
    expect(box.git("shop", "ls-files")).toBe("flake.nix");
  });

  test("keeps the hooks that the user has for every repository", async () => {
    const box = sandbox();
    box.git("", "config", "--global", "core.hooksPath", "/own");
    await box.ok(["go", "--no-input"], { stdout: ["git config core.hooksPath .githooks"] });
    expect(box.git("", "config", "core.hooksPath")).toBe("/own");
  });

  test("leaves an existing repository alone", async () => {
    const box = sandbox();
    box.commit("outer");
    await box.ok(["go", "--no-input", "-o", "outer/inner"], { stdout: ["already in one"] });
    expect(existsSync(box.path("outer/inner/.git"))).toBe(false);
    expect(box.git("outer", "ls-files")).toBe("");
    expect(box.read("outer/.git/config")).not.toContain("hooksPath");
  });

  test("with no git or toolchain on the PATH, says so and keeps the files", async () => {
    const box = sandbox().write({ "bin/mkdir": link(Bun.which("mkdir")) });
    for (const spec of PROJECT_SPECS) {
      const options = { env: { PATH: box.path("bin") }, stderr: ["git is not installed"] };
      await box.ok([spec, "--no-input", "-o", spec], options);
      expect(box.files(spec)).toContainKey("README.md");
    }
  });
});

describe("names", () => {
  const FOLDERS = ["My App-2", "123", "Été", "日本語", "---", "test", `${"x".repeat(39)} y`];
  const long = "x".repeat(39);

  async function defaultName(box, spec, folder) {
    const out = `${spec}/${folder}`;
    if (spec !== "spec") return answersOf(await withoutGit(spec, {}, out, box)).name;
    await generate(spec, {}, out, box);
    return readdirSync(box.path(out)).join();
  }

  test.each([
    ["clang", ["my-app-2", "app-123", "ete", "app", "app", "test-app", long]],
    ["go", ["my-app-2", "app-123", "ete", "app", "app", "test", long]],
    ["jekyll", FOLDERS],
    ["mix", ["my_app_2", "app_123", "ete", "app", "app", "test", long]],
    ["nodejs", ["my-app-2", "123", "ete", "app", "app", "test", long]],
    ["poetry", ["my-app-2", "app-123", "ete", "app", "app", "test", long]],
    ["postgres", ["my_app_2", "db_123", "ete", "db", "db", "test", long]],
    ["rust", ["my-app-2", "app-123", "ete", "app", "app", "test-app", long]],
    ["spec", ["my-app-2", "123", "ete", "spec", "spec", "test", long]],
  ])("%s fits the folder's name to its rules", async (spec, expected) => {
    const box = sandbox();
    const names = [];
    for (const folder of FOLDERS) names.push(await defaultName(box, spec, folder));
    expect(names).toEqual(expected);
  });

  // The pattern and default-name.liquid each list the reserved words; this keeps them in step.
  test.each(["clang", "go", "mix", "nodejs", "postgres", "rust", "spec"])(
    "%s has a default for every folder named as a reserved word",
    async (spec) => {
      const { pattern } = JSON.parse(supplied[`${spec}/spec.json`]).name;
      const [, words] = pattern.match(/^\(\?!\((.*?)\)\$\)/);
      const box = sandbox();
      for (const alternative of words.split("|")) {
        const word = alternative.replace(/\[.*\]\+?/, "1").replace("\\", "");
        expect(await defaultName(box, spec, word)).not.toBe(word);
      }
    },
  );

  test.each([
    ["clang", { name: "install" }, "are taken"],
    ["clang", { name: "a b" }, "lower-case letters"],
    ["flake", { packages: "jq ]; x = [" }, "attribute names"],
    ["go", { name: "v2" }, "no version"],
    ["go", { module: "https://example.com/tool" }, "no https://"],
    ["go", { module: "example.com/tool/v1" }, "/v2 or higher"],
    ["go", { module: "example.com/vendor/tool" }, "no vendor"],
    ["mix", { name: "my-app" }, "single _ between words"],
    ["nodejs", { name: "MyApp" }, "lower-case letters"],
    ["nodejs", { name: "http" }, "Node's own modules"],
    ["poetry", { name: "app-" }, "between words"],
    ["postgres", { name: "x".repeat(64) }, "up to 63"],
    ["postgres", { tcp: "yes", port: 80 }, "from 1024 to 65535"],
    ["rust", { name: "fn" }, "keywords"],
    ["rust", { name: "1st" }, "starting with a letter"],
    ["spec", { name: "../up" }, "starting with a letter or digit"],
    ["spec", { name: "list" }, "commands"],
  ])("%s refuses %j with the rule", async (spec, answers, rule) => {
    const box = sandbox();
    await box.fails([spec, "--no-input", ...settings(answers)], [rule]);
    expect(box.tree()).toEqual({});
  });
});

describe("texts", () => {
  test.each([
    ["nodejs", "package.json", JSON, { description: AWKWARD, author: AWKWARD }],
    ["jekyll", "_config.yml", Bun.YAML, { description: AWKWARD, author: AWKWARD }],
    ["python", "pyproject.toml", Bun.TOML, { project: { authors: [{ name: AWKWARD }] } }],
    ["rust", "Cargo.toml", Bun.TOML, { package: { description: AWKWARD, authors: [AWKWARD] } }],
    ["poetry", "pyproject.toml", Bun.TOML, { tool: { poetry: { description: AWKWARD } } }],
  ])("%s writes awkward ones into %s as typed", async (spec, file, format, expected) => {
    const project = await withoutGit(spec, unusual("tool"));
    expect(format.parse(project.read(file))).toMatchObject(expected);
  });

  test.each([
    ["jekyll", "_config.yml", (text) => Bun.YAML.parse(text)],
    ["poetry", "pyproject.toml", (text) => Bun.TOML.parse(text).tool.poetry],
    ["python", "pyproject.toml", (text) => Bun.TOML.parse(text).project],
    ["rust", "Cargo.toml", (text) => Bun.TOML.parse(text).package],
  ])("%s escapes control characters in %s", async (spec, file, parse) => {
    const text = (await withoutGit(spec, { description: CONTROLS, author: CONTROLS })).read(file);
    expect(text.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
    expect(parse(text).description).toBe(CONTROLS);
  });

  test.each([
    ["", []],
    ['Équipe "d\'essai"', ['Équipe "d\'essai"']],
    ["Team <team@example.invalid>", ["Team <team@example.invalid>"]],
    ["one\\two <three", ["onetwo"]],
    ["\\", []],
  ])("poetry keeps of the author %j what Poetry accepts", async (author, authors) => {
    const project = await withoutGit("poetry", { author });
    expect(Bun.TOML.parse(project.read("pyproject.toml")).tool.poetry.authors).toEqual(authors);
  });

  test.each(LANGUAGE_SPECS)("%s takes the author from git, if git has one", async (spec) => {
    const box = sandbox();
    expect((await withoutGit(spec, {}, "none", box)).read("README.md")).not.toContain("By ");
    box.git("", "config", "--global", "user.name", AWKWARD);
    expect((await withoutGit(spec, {}, "one", box)).read("README.md")).toContain(`By ${AWKWARD}`);
  });
});

describe("branches", () => {
  test("a Rust library has no main.rs", async () => {
    expect(filesOf(await withoutGit("rust", { kind: "library" }))).not.toContainKey("src/main.rs");
  });

  test("an Elixir supervisor is written and started", async () => {
    const project = await withoutGit("mix", { supervisor: "yes" });
    expect(project.read("lib/my_app_2/application.ex")).toContain("defmodule MyApp2.Application");
    expect(project.read("mix.exs")).toContain("mod: {MyApp2.Application, []}");
  });

  test("postgres asks for a port and a password only with TCP", async () => {
    const box = sandbox();
    const socket = await box.ok(["postgres", "-o", "a"], { stdin: "\n\n\nn\nn\nn\n" });
    expect(socket.stdout).not.toMatch(/Port\?|Password\?/);
    await box.ok(["postgres", "-o", "b"], { stdin: "\n\ncitext\ny\n6000\nopen sesame\nn\nn\n" });
    expect(box.read("b/bin/db")).toContain("port='6000'");
    expect(box.read("b/schema.sql")).toContain("CREATE EXTENSION citext;");
    expect(box.read("b/.postgres/password")).toBe("open sesame\n");
  });

  test("the password is private and stays out of git, whatever .gitignore there is", async () => {
    const box = sandbox();
    box.commit("", { ".gitignore": "# the user's own\n" });
    const answers = settings({ tcp: "yes", password: "open sesame" });
    await box.ok(["postgres", "--no-input", "--skip-existing", ...answers]);
    expect(statSync(box.path(".postgres/password")).mode & 0o777).toBe(0o600);
    box.commit("");
    expect(box.git("", "ls-files")).toContain(".bootstrap.json");
    expect(box.git("", "log", "--patch")).not.toContain("sesame");
  });
});

describe("spec", () => {
  test.each([
    ["template", ["template"]],
    ["runner", ["runner"]],
    ["both", ["runner", "template"]],
  ])("makes a %s spec that passes check and runs, and leaves no record", async (kind, parts) => {
    const box = sandbox();
    await generate("spec", { name: "mine", kind, description: AWKWARD }, "root", box);
    expect(readdirSync(box.path("root"))).toEqual(["mine"]);
    expect(readdirSync(box.path("root/mine")).sort()).toEqual(
      ["README.md", "spec.json", "spec.schema.json", "tests", ...parts].sort(),
    );
    expect(JSON.parse(box.read("root/mine/spec.json"))).toMatchObject({
      $schema: "./spec.schema.json",
      $description: AWKWARD,
    });
    await box.ok(["-d", "root", "check"], { stdout: ["0 errors, 0 warnings"] });
    await box.ok(["-d", "root", "test"], { stdout: ["1 passed, 0 failed"] });

    await box.ok(["-d", "root", "mine", "--no-input", "-o", "My App-2"]);
    expect(box.files("My App-2")).toEqual({
      "README.md": expect.stringMatching(/^# My App-2\n/),
      "NOTES.md": "# Notes on My App-2\n",
    });
    await box.ok(["-d", "root", "mine", "-o", "bare"], { stdin: `${AWKWARD}\nno\n` });
    expect(box.files("bare")).toEqual({ "README.md": `# ${AWKWARD}\n` });
  });

  test("its schema file is what bootstrap schema prints", async () => {
    const project = await generate("spec", { name: "mine" });
    const { stdout } = await project.box.ok(["schema"]);

    expect(project.read("mine/spec.schema.json"), "run make docs").toBe(stdout);
  });

  test("runs on a terminal", async () => {
    const box = sandbox();
    const terminal = box.terminal(["spec"]);
    await terminal.answer("Spec name?", `Not Fit${ENTER}`);
    await terminal.answer("lower-case letters", `\x15mine${ENTER}`);
    await terminal.answer("Description?", ENTER);
    await terminal.answer("How does it make its files?", `${DOWN}${ENTER}`);
    await terminal.exits(0);
    expect(box.tree()).toContainKey("mine/runner");
  });
});

test.each(PROJECT_SPECS)(
  "the help of %s leaves out the fields of its shared parts",
  async (spec) => {
    const { stdout } = await sandbox().ok([spec, "--help"]);
    expect(stdout).toContain("Fields:");
    expect(stdout).not.toContain("Computed");
  },
);
