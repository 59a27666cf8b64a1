import { describe, expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { ANY, line, sandbox } from "../support/sandbox.ts";
import { DOWN, ENTER } from "../support/terminal.ts";
import { below, executable, FOLDER, link, REMOVED, readTree, sh } from "../support/tree.ts";

const greeter = (files = {}) => ({
  json: { name: line({ default: "world" }) },
  template: { "hello.txt.liquid": "Hello, {{ name }}!\n" },
  ...files,
});

const expected = (box, name = "default") => readTree(join(box.root, "app/tests", name));

describe("cases", () => {
  test("without case files, the defaults are the one case", async () => {
    const box = sandbox().spec("app", greeter());
    await box.ok(["test"], { stdout: "ok   app: default\nRan 1 case: 1 passed, 0 failed.\n" });
  });

  test("each case is compared, and a failure does not stop the others", async () => {
    const box = sandbox().spec(
      "app",
      greeter({
        "tests/a.json": '{"name": "Ann"}',
        "tests/a/hello.txt": "Hello, Bob!\n",
        "tests/a/gone.txt": "old\n",
        "tests/b.json": '{"nmae": "x"}',
        "tests/c.json": "{}",
        "tests/c/hello.txt": "Hello, world!\n",
        "tests/c/.DS_Store": "litter",
      }),
    );
    await box.fails(["test", "app"], ["differ from", "--accept", "b.json:1:2", '"nmae"'], {
      stdout: [
        "FAIL app: a\n",
        "-Hello, Bob!\n+Hello, Ann!\n",
        "remove    gone.txt",
        "FAIL app: b\n",
        "ok   app: c\n",
        "1 passed, 2 failed",
      ],
    });
  });

  test("a case can be YAML, and personal defaults do not apply", async () => {
    const box = sandbox().spec(
      "app",
      greeter({ "tests/a.yaml": "name: 3.10\n", "tests/b.yml": "{}\n" }),
    );
    box.write({ ".config/bootstrap/defaults.json": '{"name": "me"}' }, box.home);
    await box.ok(["test", "--accept"]);
    expect(expected(box, "a")).toEqual({ "hello.txt": "Hello, 3.10!\n" });
    expect(expected(box, "b")).toEqual({ "hello.txt": "Hello, world!\n" });
  });

  test("a changed executable bit is a difference", async () => {
    const box = sandbox().spec("app", {
      template: { run: executable("x") },
      "tests/default/run": "x",
    });
    await box.fails(["test"], ["differ"], { stdout: ["run (now executable)"] });
  });

  test("bootstrap.* values are fixed", async () => {
    const facts = ["date", "folder", "git_name", "git_email"];
    const box = sandbox().spec("app", {
      template: { "f.liquid": facts.map((name) => `{{ bootstrap.${name} }}`).join("|") },
    });
    await box.ok(["test", "--accept"]);
    expect(expected(box)).toEqual({ f: "2000-01-01|my-project|Test Author|author@example.com" });
  });

  test.each([
    [{ "tests/a.json": "{}", "tests/a.yaml": "" }, "are the same case"],
    [{ "tests/check.json": "{}" }, "is the check program"],
    [{ "tests/default": "a file" }, "must be a folder"],
    [{ "tests/check": "#!/bin/sh\n" }, "is not executable"],
  ])("%j is refused", async (files, message) => {
    const box = sandbox().spec("app", greeter(files));
    await box.fails(["test", "--accept"], [message], { stdout: ["FAIL app"] });
  });

  test("a missing answer points to the case's file", async () => {
    const box = sandbox().spec("app", greeter({ json: { name: line() } }));
    await box.fails(["test"], ['"name"', "app/tests/default.json"], { stdout: ["FAIL"] });
  });

  test("a diff shows no secret", async () => {
    const box = sandbox().spec("app", {
      json: { token: { type: "secret", prompt: "?" } },
      runner: sh('echo "new $TOKEN" > "$OUT/env"'),
      "tests/a.json": '{"token": "hunter2"}',
      "tests/a/env": "old hunter2\n",
    });
    const { stdout } = await box.fails(["test"], ["differ"], { stdout: ["holds a secret"] });
    expect(stdout).not.toContain("hunter2");
  });
});

describe("programs", () => {
  test("a classic spec writes to the temporary folder, whatever its out field says", async () => {
    const box = sandbox();
    box.spec("app", {
      json: { out: line({ default: box.cwd }) },
      runner: sh('echo hi > "$OUT/made"'),
      "tests/a.json": JSON.stringify({ out: box.cwd }),
    });
    await box.ok(["test", "--accept"]);
    expect(expected(box, "a")).toEqual({ made: "hi\n" });
    expect(box.tree()).toEqual({});
  });

  test.each([
    [line(), { out: "elsewhere" }],
    [line({ pattern: "[a-z]+", default: "elsewhere" }), {}],
    [{ type: "computed", value: "elsewhere" }, {}],
  ])("a staged spec with the out field %j writes there too", async (out, answers) => {
    const files = { json: { out }, template: { a: "a" }, "tests/a.json": JSON.stringify(answers) };
    const box = sandbox().spec("app", files);
    await box.ok(["test", "--accept"]);
    expect(expected(box, "a")).toEqual({ a: "a" });
    expect(box.tree()).toEqual({});
  });

  test("a classic spec with a computed out field is refused", async () => {
    const json = { out: { type: "computed", value: "elsewhere" } };
    const box = sandbox().spec("app", { json, runner: sh("echo ran >&2") });
    await box.fails(["test"], ["computes its own destination"], { stdout: ["FAIL"] });
  });

  test("a failing runner exits 1", async () => {
    const box = sandbox().spec("app", { runner: sh("exit 7") });
    await box.fails(["test"], ["runner ended with status 7"], { stdout: ["FAIL app: default"] });
  });

  test("what finish makes is not compared, but the check sees it", async () => {
    const box = sandbox().spec(
      "app",
      greeter({
        finish: sh("git init -q . && echo $$ > stamp"),
        "tests/check": sh(
          'test -d .git && test -f "$OUT/stamp" && test "$BOOTSTRAP_CASE" = default',
        ),
      }),
    );
    await box.ok(["test", "--accept"]);
    expect(expected(box)).toEqual({ "hello.txt": "Hello, world!\n" });
    await box.ok(["test"]);
  });

  test("a failing check shows its output", async () => {
    const box = sandbox().spec("app", greeter({ "tests/check": sh("cat hello.txt; exit 3") }));
    await box.fails(["test"], ["check ended with status 3", "Hello, world!"], { stdout: ["FAIL"] });
  });

  test("an update that would change a file fails the case", async () => {
    const box = sandbox().spec("app", {
      json: { $staged: true },
      runner: sh('echo $$ > "$OUT/pid"'),
    });
    await box.fails(["test"], ["an update", '"random"'], { stdout: ["+++ b/pid"] });
  });

  test("a random file may differ only in its random lines", async () => {
    const spec = (setting) => ({
      json: { $staged: true, $files: { "*": "random" } },
      runner: sh(`
        printf 'KEY = "%s"\\nDEBUG = ${setting}\\n' "$(od -An -N16 -tx4 /dev/urandom)" > "$OUT/settings"
        head -c 9 /dev/zero | cat - /dev/urandom | head -c 40 > "$OUT/binary"`),
    });
    const box = sandbox().spec("app", spec("on"));
    await box.ok(["test", "--accept"]);
    const accepted = expected(box);
    await box.ok(["test"]);
    box.spec("app", spec("off"));
    await box.fails(["test"], ["differ"], { stdout: [/\n KEY.*\n-DEBUG = on\n\+DEBUG = off\n/] });
    await box.ok(["test", "--accept"]);
    expect(expected(box)).toEqual({
      ...accepted,
      settings: accepted.settings.replace("on", "off"),
    });
  });

  test("a cookiecutter template is tested at a fixed time", async () => {
    const box = sandbox().spec("app", {
      "cookiecutter.json": '{"slug": "demo", "out": "build"}',
      "{{cookiecutter.slug}}/a": "{{ cookiecutter.slug }} {{ cookiecutter.out }} {% now 'utc' %}\n",
      "{{cookiecutter.slug}}/id": "kept\nid = {{ uuid4() }}\n",
      "hooks/post_gen_project.sh": "#!/bin/sh\necho hooked > b\n",
      "tests/one.yaml": "slug: other\n",
    });
    await box.ok(["test", "--accept"]);
    expect(expected(box, "one")).toMatchObject({ a: "other build 2000-01-01\n", b: "hooked\n" });
    await box.ok(["test"]);
    box.write({ "app/tests/one/id": "changed\nid = 1\n" }, box.root);
    await box.fails(["test"], ["differ"], { stdout: ["-changed\n+kept\n id = 1\n"] });
  });

  test("nothing is left behind, in the store either", async () => {
    const box = sandbox().spec("app", {
      json: { token: { type: "secret", prompt: "?" } },
      template: { "env.liquid": "{{ token }}\n", "plain.txt": "text\n" },
      "tests/a.json": '{"token": "hunter2"}',
    });
    const before = readTree(box.root);
    await box.ok(["test", join(box.root, "app")], { env: { BOOTSTRAP_ROOT_DIR: undefined } });
    expect([box.home, box.tmp, box.cwd].flatMap((folder) => readdirSync(folder))).toEqual([]);
    expect(readTree(box.root)).toEqual(before);
  });
});

describe("--accept", () => {
  test("makes the folder equal to the result, and follows no symlink out of it", async () => {
    const box = sandbox().write({ "mine/file": "mine\n", "mine/other": "mine\n" });
    const template = { "a/file": "new\n", b: executable("new\n"), c: link("b"), d: "file\n" };
    box.spec("app", {
      template,
      ...below("tests/default/", {
        a: link(box.path("mine")),
        b: link(box.path("mine/file")),
        "d/deep/file": "old",
        "d/empty/": FOLDER,
        stale: link(box.path("mine")),
      }),
      "tests/notes.txt": "kept",
    });
    await box.ok(["test", "--accept"], { stdout: ["(accepted)", "remove    stale"] });
    expect(expected(box, "")).toEqual({ ...below("default/", template), "notes.txt": "kept" });
    expect(box.tree("mine")).toEqual({ file: "mine\n", other: "mine\n" });
    await box.ok(["test"]);
  });

  test("refuses a symlinked folder, and takes no hidden file for a case", async () => {
    const box = sandbox().write({ "mine/file": "mine\n" });
    box.spec("app", greeter({ "tests/default": link(box.path("mine")), "tests/...json": "{}" }));
    await box.fails(["test", "--accept"], ["is a symlink"], { stdout: ["Ran 1 case"] });
    expect(box.tree("mine")).toEqual({ file: "mine\n" });
    box.write({ "app/tests/default": REMOVED }, box.root);
    await box.ok(["test", "--accept"]);
    expect(readdirSync(join(box.root, "app")).sort()).toEqual(["spec.json", "template", "tests"]);
  });

  test("refuses a built-in spec", async () => {
    await sandbox().fails(["test", "builtin:touch", "--accept"], ["not a local spec"], {
      stdout: ANY,
    });
  });
});

describe("a fetched spec", () => {
  function fetched(files) {
    const box = sandbox();
    box.commit("repo", { "template/a.txt": "a\n", ...files(box) });
    return { box, url: `file://${box.path("repo")}` };
  }
  const withCheck = (box) => ({ "tests/check": sh(`touch '${box.path("ran")}'`) });

  test("needs consent for its check, and the consent is not stored", async () => {
    const { box, url } = fetched(withCheck);
    await box.fails(["test", url], ["tests/check", "--trust"], { stdout: ANY });
    expect(readdirSync(box.cwd)).toEqual(["repo"]);
    await box.ok(["test", url, "--trust"]);
    expect(box.read("ran")).toBe("");
    await box.fails(["test", url], ["consent"], { stdout: ANY });
  });

  test("asks for consent on a terminal", async () => {
    const { box, url } = fetched(withCheck);
    const terminal = box.terminal(["test", url]);
    await terminal.answer("Yes, trust", DOWN + DOWN + ENTER);
    await terminal.sees("1 passed");
  });

  test("is named without its password", async () => {
    const args = ["test", "--offline", "https://me:hunter2@git.invalid/specs"];
    const { stdout, stderr } = await sandbox().fails(args, [], { stdout: ["FAIL https://"] });
    expect(stdout + stderr).not.toContain("hunter2");
  });

  test("cannot compare with a folder outside its repository", async () => {
    const { box, url } = fetched((box) => ({ "tests/default": link(box.home) }));
    await box.fails(["test", url], ["leaves the"], { stdout: ANY });
  });
});
