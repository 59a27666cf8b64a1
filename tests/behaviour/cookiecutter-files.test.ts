import { expect, test } from "bun:test";
import { chmodSync, statSync } from "node:fs";
import { RUN, template, withTemplate } from "../support/cookiecutter.ts";
import { lacks } from "../support/machine.ts";
import { sandbox } from "../support/sandbox.ts";
import { below, executable, FOLDER, link } from "../support/tree.ts";

const NAME = "{{ cookiecutter.name }}";
const BINARY_FILE = Buffer.concat([Buffer.from([0x89, 0, 0xff, 1, 2]), Buffer.from(NAME)]);

// Debian has cookiecutter 1.7, so these use only what 1.7 and 2.x do alike.
const ORACLE_CASES = {
  variables: template(
    {
      title: "My Big App",
      slug: "{{ cookiecutter.title.lower().replace(' ', '_') }}",
      table: { b: "{{ cookiecutter.later }}", 2: [1, 2.5], a: { "{{ cookiecutter.slug }}": null } },
      later: 3,
      choice: ["{{ cookiecutter.slug }}-1", "other"],
      "with-dash": "  two\nlines ",
      indent: "  ",
      empty: "",
      nothing: null,
      Name: "upper",
      _raw: ["{{ untouched }}", 1],
    },
    {
      all: "{% for k, v in cookiecutter | dictsort(true) if k[0] != '_' or k == '_raw' %}{{ k }}={{ [v] }}\n{% endfor %}",
    },
  ),
  "names, modes and empty folders": template(
    { package: "pkg", ci: "n" },
    {
      "{{cookiecutter.package}}/{{cookiecutter.package|upper}}.txt": NAME,
      "{% if cookiecutter.ci == 'y' %}ci.yml{% endif %}": "skipped",
      run: executable(`${NAME}\n\n`),
      "empty/": FOLDER,
      "zero-bytes": "",
      ".DS_Store": "kept",
      "名前/файл.txt": `\ufeff${NAME} 😀`,
      "linked.txt": link("run"),
    },
  ),
  "copied files": template(
    { _copy_without_render: ["*.html", "vendor", "{{cookiecutter.name}}.txt"] },
    {
      "deep/er/page.html": "{{ mine }}\r\n",
      "vendor/{{ not.rendered }}/a": "{% broken",
      "{{cookiecutter.name}}.txt": "{{ mine }}",
      "logo.png": BINARY_FILE,
    },
  ),
  "includes and extensions": template(
    { title: "Été à Paris!" },
    {
      macros: "{% macro hi(who) %}hi {{ who }}{% endmacro %}",
      "sub/a":
        "{% from 'macros' import hi %}{{ hi(cookiecutter.title | slugify) }} {{ {'b': 1, 'a': none} | jsonify }}",
    },
  ),
  hooks: template(
    {},
    { kept: "{{ cookiecutter.extra }}", dropped: "", early: "replaced" },
    {
      "hooks/pre_gen_project.py": `"""{{ cookiecutter.update({"extra": cookiecutter.name ~ "!"}) }}"""\nopen("early", "w").write("x" * 50)\n`,
      "hooks/post_gen_project.sh": `#!/bin/sh\nrm dropped\necho "{{ cookiecutter.extra }} $(basename "$PWD")" > made\n`,
      "hooks/post_gen_project.sh~": "exit 1",
    },
  ),
};

test.skipIf(lacks("cookiecutter", "python3")).each(Object.entries(ORACLE_CASES))(
  "%s come out as with cookiecutter",
  async (_, files) => {
    const box = sandbox().write(files, "../t");
    await box.ok(["--no-input", "-o", "theirs", "../t"], { program: "cookiecutter" });
    await box.ok(RUN);
    expect(box.files("demo")).toEqual(box.tree("theirs/demo"));
  },
);

test("the project goes into -o itself, or into the folder that the template names", async () => {
  const box = withTemplate({}, { a: NAME });
  await box.ok([...RUN, "-o", "here"]);
  await box.ok([...RUN, "--set", "name=two words"]);
  await box.ok([...RUN, "--dry-run"]);
  expect(Object.keys(box.tree()).filter((path) => path.endsWith("/a"))).toEqual([
    "here/a",
    "two words/a",
  ]);
});

test("line ends follow each file, or _new_lines", async () => {
  const files = { crlf: `${NAME}\r\nb\r\n`, lf: "a\nb\n", mixed: "a\r\nb\n", copied: "\0\r\n\n" };
  const box = withTemplate({}, files);
  await box.ok(RUN);
  expect(box.files("demo")).toEqual({ ...files, crlf: "demo\r\nb\r\n", mixed: "a\nb\n" });
  box.write(template({ _new_lines: "\r\n" }, {}), "../t");
  await box.ok([...RUN, "-o", "windows"]);
  expect(box.files("windows")).toMatchObject({ lf: "a\r\nb\r\n", copied: files.copied });
});

test("_jinja2_env_vars sets delimiters, and includes also search templates/", async () => {
  const options = { variable_start_string: "<<", variable_end_string: ">>", trim_blocks: true };
  const box = sandbox().write(
    {
      "cookiecutter.json": JSON.stringify({
        a: "x",
        b: "<<cookiecutter.a>>y",
        _jinja2_env_vars: options,
      }),
      "<<cookiecutter.b>>/<<cookiecutter.a>>": "{% include 'part' %}\n{{ kept }}\n",
      "templates/part": "<< cookiecutter.b >> ",
    },
    "../t",
  );
  await box.ok(RUN);
  expect(box.files("xy")).toEqual({ x: "xy {{ kept }}\n" });
});

test("a folder with an empty name is skipped, and a name with slashes makes folders", async () => {
  const box = withTemplate(
    { path: "com/example" },
    {
      "{% if false %}docs{% endif %}/a": "",
      "{{cookiecutter.path}}/A.java": "",
      a: "first",
      "{{'a'}}": "last",
    },
  );
  await box.ok(RUN);
  expect(box.files("demo")).toEqual({ a: "last", "com/example/A.java": "" });
});

test("a local file keeps its permissions", async () => {
  const box = withTemplate({}, { key: NAME });
  chmodSync(box.path("../t/{{cookiecutter.name}}/key"), 0o600);
  await box.ok(RUN);
  expect(statSync(box.path("demo/key")).mode & 0o777).toBe(0o600);
});

test("a large file is rendered in a child process, which can change the context once", async () => {
  const box = withTemplate(
    { _seen: [] },
    {
      a: "{% set _ = cookiecutter._seen.append(1) %}{{ ('x' * 400000) | length }}",
      b: "{{ cookiecutter._seen }}",
    },
  );
  await box.ok(RUN);
  expect(box.files("demo")).toEqual({ a: "400000", b: "[1]" });
});

test("files in other encodings are copied, but never silently with their tags", async () => {
  const latin = Buffer.from("caf\xe9\r\n\n", "latin1");
  const wide = Buffer.from(`\ufeff${NAME}`, "utf16le");
  const box = withTemplate({}, { latin, wide, bare: wide.subarray(2) });
  await box.ok(RUN, { stderr: ["wide is UTF-16", "bare is UTF-16"] });
  expect(box.files("demo")).toMatchObject({ latin, wide });
  box.write(template({}, { latin: Buffer.concat([latin, Buffer.from(NAME)]) }), "../t");
  await box.fails([...RUN, "-o", "other"], ["latin", "not UTF-8", "_copy_without_render"]);
});

test.each([
  ["an undefined variable", {}, { a: "\n {{ cookiecutter.nope }}" }, [/\/a:2:\d+/, "nope"]],
  [
    "a mistake in a default",
    { b: "{{ cookiecutter.c }}", c: "" },
    { a: "" },
    ["cookiecutter.json:3:8"],
  ],
  ["no choices", { b: [] }, { a: "" }, ['"b" has no choices']],
  ["a name that leaves the project", { up: "../x" }, { "{{cookiecutter.up}}": "" }, ["leaves"]],
  ["a name in .git", {}, { "{{'.git'}}/config": "" }, ["git's own folder"]],
  [
    "an include from outside",
    {},
    { a: "{% include '../cookiecutter.json' %}" },
    ["cookiecutter.json"],
  ],
  ["a dangling symlink", {}, { a: link("gone") }, ["broken symlink"]],
  ["a loop of symlinks", { _copy_without_render: ["d"] }, { "d/up": link("..") }, ["contains it"]],
  ["a wrong setting", { _copy_without_render: "*.png" }, { a: "" }, ["not a list of strings"]],
  ["an empty project name", { name: "" }, { a: "" }, ["renders as empty", "-o"]],
  ["no project folder", {}, {}, ["has no project folder"]],
])("%s is an error, and nothing is written", async (_, variables, files, parts) => {
  const box = withTemplate(variables, files);
  await box.fails(RUN, parts);
  expect(box.tree()).toEqual({});
});

test("a fetched template runs without consent, but stays in its repository and below the caller", async () => {
  const box = sandbox().write({ secret: "mine" }, "..");
  box.commit("../remote", {
    ...below("good/", template({}, { a: NAME })),
    ...below("reads/", template({}, { a: link(box.path("../secret")) })),
    ...below("writes/", template({ name: "../outside" }, { a: "" })),
  });
  const url = `file://${box.base}/remote`;
  await box.fails([`${url}//reads`, "--no-input"], ["out of the repository"]);
  await box.fails([`${url}//writes`, "--no-input"], ["outside"]);
  expect([box.tree(), box.tree("../outside")]).toEqual([{}, undefined]);
  await box.ok([`${url}//good`, "--no-input"]);
  expect(box.files("demo")).toEqual({ a: "demo" });
});

test("a root lists its templates, and --help shows the variables", async () => {
  const variables = { license: ["MIT", "BSD"], _hidden: 1, __prompts__: { name: "Project name" } };
  const box = sandbox().spec("python/lib", template(variables, { a: NAME }));
  await box.ok(["list"], { stdout: ["python/lib", "cookiecutter"] });
  const { stdout } = await box.ok(["python/lib", "--help"], {
    stdout: ["Project name", "MIT, BSD"],
  });
  expect(stdout).not.toContain("_hidden");
  await box.ok(["check"]);
  await box.ok(["python/lib", "--no-input"]);
  expect(box.files("demo")).toEqual({ a: "demo" });
});

test("check finds mistakes in every file and branch, and runs no hook", async () => {
  const box = withTemplate(
    { b: "{{ oops", __no: "", _copy_without_render: ["copied"] },
    {
      large: `${"text\n".repeat(60_000)}{{ }}`,
      syntax: "{% if false %}\n{% endfor %}",
      typo: "{{ cookiecutter.nmae }}",
      raw: "{% raw %}{{ cookiecutter.other }}{% endraw %}",
      copied: "{% broken",
      "{{cookiecutter.__no}}": "{% other",
    },
    { "hooks/pre_gen_project.sh": '#!/bin/sh\n: > "$HOME/ran"' },
  );
  const { stdout, stderr } = await box.run(["check", "../t"], { code: 1 });
  for (const part of [
    "cookiecutter.json:3:8",
    "syntax:2:",
    "large:60001:",
    "typo:1:1",
    'Did you mean "name"',
  ]) {
    expect(stdout + stderr).toContain(part);
  }
  expect(stdout + stderr).not.toMatch(/copied|other/);
  expect(box.tree(box.home).ran).toBeUndefined();
});

test("bootstrap test gives the same result on any day, in any folder and for any user", async () => {
  const text = "{% now 'utc' %} {{ cookiecutter.name }} {{ cookiecutter._output_dir }}";
  const others = { "tests/plain.json": "{}", "tests/plain/a": "2000-01-01 demo ." };
  const box = withTemplate({}, { a: text }, others);
  box.write({ ".cookiecutterrc": "default_context:\n  name: mine\n" }, box.home);
  await box.ok(["test", "../t"], { stdout: ["plain"] });
});
