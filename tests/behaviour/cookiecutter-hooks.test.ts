import { describe, expect, test } from "bun:test";
import { renameSync } from "node:fs";
import { RUN, template, UPDATE, withTemplate } from "../support/cookiecutter.ts";
import { lacks } from "../support/machine.ts";
import { ANY, sandbox } from "../support/sandbox.ts";
import { DOWN, ENTER } from "../support/terminal.ts";
import { link, sh } from "../support/tree.ts";

const post = (script) => ({ "hooks/post_gen_project.sh": `#!/bin/sh\n${script}\n` });
const COUNTING = post('printf x >> "$HOME/runs"; echo made > made');
const runsIn = (box) => box.tree(box.home).runs ?? "";

test("a local hook runs once on a first run, and in a dry run or an update only with consent", async () => {
  const box = withTemplate({}, { a: "" }, COUNTING);
  await box.fails([...RUN, "--dry-run"], ["side effects", "--trust", "--no-hooks"]);
  await box.ok([...RUN, "--dry-run", "--no-hooks"]);
  expect(runsIn(box)).toBe("");
  await box.ok(RUN);
  await box.fails(UPDATE, ["side effects", "--trust"]);
  await box.fails([...UPDATE, "--no-hooks"], ["was made with the hooks"]);
  expect(runsIn(box)).toBe("x");
  await box.ok([...UPDATE, "--trust"]);
  await box.fails(UPDATE, ["--trust"]);
  expect(box.files("demo")).toEqual({ a: "", made: "made\n" });
});

test("an update asks once on a terminal", async () => {
  const box = withTemplate({}, { a: "" }, COUNTING);
  await box.ok(RUN);
  const refusing = box.terminal(["update", "-o", "demo"]);
  await refusing.answer("Show the code", ENTER);
  await refusing.exits(1);
  expect(runsIn(box)).toBe("x");
  const agreeing = box.terminal(["update", "-o", "demo"]);
  await agreeing.answer("Show the code", DOWN + DOWN + ENTER);
  await agreeing.exits(0);
  expect(runsIn(box)).toMatch(/^xx+$/);
});

test("a hook that asks a question can be answered in an update", async () => {
  const box = withTemplate(
    {},
    { a: "" },
    post('printf "Colour? "; read -r c && echo "$c" > colour'),
  );
  await box.ok(RUN, { stdin: "red\n" });
  box.write(template({}, { a: "new" }), "../t");
  const terminal = box.terminal(["update", "-o", "demo", "--trust"]);
  await terminal.answer("Colour? ", `red${ENTER}`);
  await terminal.sees("same answers");
  await terminal.answer("Colour? ", `red${ENTER}`);
  await terminal.exits(0);
  expect(box.files("demo")).toEqual({ a: "new", colour: "red\n" });
});

test("a project made with --no-hooks is updated without them", async () => {
  const box = withTemplate({}, { a: "" }, COUNTING);
  await box.ok([...RUN, "--no-hooks"]);
  await box.ok([...UPDATE, "--no-hooks"]);
  await box.ok(UPDATE, { stderr: ["hooks are skipped"] });
  expect([runsIn(box), box.files("demo")]).toEqual(["", { a: "" }]);
});

test("fetched hooks need consent, pre_prompt included", async () => {
  const box = sandbox();
  const hooks = { "hooks/pre_prompt.sh": '#!/bin/sh\nprintf x >> "$HOME/runs"\n' };
  box.commit("../remote", template({}, { a: "" }, hooks));
  const run = [`file://${box.base}/remote`, "--no-input"];
  await box.fails(run, ["hooks/pre_prompt.sh", "--trust"]);
  await box.ok([run[0], "--help"]);
  await box.ok([...run, "--no-hooks", "-o", "bare"]);
  expect(runsIn(box)).toBe("");
  await box.ok([...run, "--trust"]);
  await box.ok([...run, "-o", "again"]);
  expect(runsIn(box)).toBe("xx");
});

test("pre_prompt can change the variables, in a copy of the template", async () => {
  const script = `#!/bin/sh\necho '{"name": "{{ 1 + 1 }}", "added": "x"}' > cookiecutter.json\n`;
  const box = withTemplate({}, { a: "{{ cookiecutter.added }}" }, { "hooks/pre_prompt": script });
  const before = box.tree("../t");
  await box.ok([...RUN, "--set", "added=y"]);
  expect([box.files("2"), box.tree("../t")]).toEqual([{ a: "y" }, before]);
});

describe.skipIf(lacks("python3"))("Python hooks", () => {
  test("a failing hook shows its message and leaves nothing", async () => {
    const hook = 'import sys\r\nopen("x", "w")\r\nsys.exit("{{ cookiecutter.name }} is taken")\r\n';
    const box = withTemplate({}, { a: "" }, { "hooks/pre_gen_project.py": `\ufeff${hook}` });
    await box.fails(RUN, ["demo is taken", "pre_gen_project.py ended with status 1"]);
    expect([box.tree(), box.tree(box.tmp)]).toEqual([{}, {}]);
  });

  test("a missing python3 is reported before any question", async () => {
    const box = withTemplate({}, { a: "" }, { "hooks/post_gen_project.py": "" });
    await box.fails(["../t"], ["needs python3", "--no-hooks"], { env: { PATH: box.home } });
    await box.ok([...RUN, "--no-hooks"], { env: { PATH: box.home } });
  });
});

test("a hook finds the staged project through _output_dir", async () => {
  const hook = post('touch "{{ cookiecutter._output_dir }}/{{ cookiecutter.name }}/made"');
  const box = withTemplate({}, { a: "{{ cookiecutter._output_dir }}" }, hook);
  await box.ok(RUN);
  expect(box.files("demo")).toEqual({ a: box.cwd, made: "" });
});

test("a path that a hook writes is the project's, and an update elsewhere keeps it", async () => {
  const box = withTemplate(
    {},
    { a: "" },
    post('echo "home = $(pwd -P)/var" > conf; ln -s "$PWD/a" b'),
  );
  await box.ok(RUN);
  const conf = `home = ${box.path("demo")}/var\n`;
  expect(box.files("demo")).toEqual({ a: "", b: link("a"), conf });
  renameSync(box.path("demo"), box.path("moved"));
  await box.ok(["update", "-o", "moved", "--check", "--trust"]);
});

test("a hook reads the fetched template through _repo_dir, and no temporary path remains", async () => {
  const box = sandbox();
  const hook = post(
    'cp "{{ cookiecutter._repo_dir }}/extra" .; echo "{{ cookiecutter._repo_dir }}" > where',
  );
  box.commit("../remote", template({}, { a: "" }, { ...hook, extra: "x" }));
  await box.ok([`file://${box.base}/remote`, "--no-input", "--trust"]);
  expect(box.read("demo/extra")).toBe("x");
  expect(box.read(`${box.read("demo/where").trim()}/extra`)).toBe("x");
});

test("a hook's repository moves in, and its virtual environment does not", async () => {
  const hook = post(
    "git init -q; mkdir -p .venv/bin; touch .venv/pyvenv.cfg; ln -s /bin/sh .venv/bin/python",
  );
  const box = withTemplate({}, { a: "" }, hook);
  await box.ok(RUN, { stderr: ['virtual environment ".venv" is left out'] });
  expect(box.tree("demo/.venv")).toBeUndefined();
  expect(box.git("demo", "rev-parse", "--git-dir")).toBe(".git");
});

test.each([
  ["renames the project", "mv ../demo ../other", "moved the project"],
  ["moves its content up", "mv a ..; rmdir ../demo", "moved the project"],
  ["makes a nested repository", "git init -q sub", '"sub/.git" is left out'],
  ["writes beside it", "touch ../stray", '"stray" beside the project'],
])("a hook that %s is reported", async (_, script, message) => {
  const box = withTemplate({}, { a: "" }, post(script));
  await box.ok(RUN, { stderr: [message] });
  expect(Object.keys(box.files("demo")).filter((path) => path !== "sub/")).toEqual(["a"]);
});

test("an update keeps a hook's random lines, and what it made for git to ignore", async () => {
  const hook = (version) =>
    post(`echo "key = $$$$$$" >> settings; echo ${version} > .env; echo ${version} > made`);
  const box = withTemplate({}, { ".gitignore": ".env\n", settings: "one\n\n\n" }, hook(1));
  await box.ok(RUN);
  const before = box.files("demo");
  box.write(template({}, { settings: "two\n\n\n" }, hook(2)), "../t");
  await box.ok([...UPDATE, "--trust"]);
  const settings = before.settings.replace("one", "two");
  expect(box.files("demo")).toEqual({ ...before, settings, made: "2\n" });
});

const EXTENDED = template(
  {},
  {
    a: "{{ cookiecutter.title | twice }} {{ cookiecutter.pick }} {{ cookiecutter.text }}{{ cookiecutter.off or '' }}",
  },
  {
    "cookiecutter.json": JSON.stringify({
      title: "Hi",
      name: "{{ cookiecutter.title | twice }}",
      pick: ["a", "b"],
      text: "",
      off: false,
      _extensions: ["local_extensions.Twice"],
    }),
    "local_extensions.py": `from jinja2.ext import Extension
class Twice(Extension):
    def __init__(self, environment):
        environment.filters["twice"] = lambda text: text * 2
`,
    ...post("touch made"),
  },
);

test("Python extensions without cookiecutter say what to install", async () => {
  const box = sandbox().write(EXTENDED, "../t");
  await box.fails(["../t"], ["local_extensions.Twice", "pipx install cookiecutter"], {
    env: { PATH: box.home },
  });
});

test.skipIf(lacks("cookiecutter"))(
  "Python extensions are handed to cookiecutter, with consent",
  async () => {
    const box = sandbox();
    box.commit("../remote", EXTENDED);
    const run = [`file://${box.base}/remote`, "--no-input", "--set", "title=Yo", "--set", "pick=b"];
    await box.fails([...run, "--no-hooks"], ["local_extensions.py", "--trust"]);
    await box.ok([...run, "--trust", "--set", 'text={{ "é" }}\\'], { stderr: ANY });
    expect(box.files("YoYo")).toEqual({ a: 'YoYo b {{ "é" }}\\', made: "" });
    await box.ok([...run, "--no-hooks", "-o", "bare"], { stderr: ANY });
    expect(box.files("bare")).toEqual({ a: "YoYo b " });
    box.commit("../remote", { "{{cookiecutter.name}}/b": "{{ 'b' | twice }}" });
    await box.ok(["update", "-o", "YoYo", "--no-input", "--trust"], { stderr: ANY });
    expect(box.read("YoYo/b")).toBe("bb");
  },
);

test("a cookiecutter that is too old for the template's settings is refused", async () => {
  const box = withTemplate({ _extensions: ["a.B"], _new_lines: "\r\n" }, { a: "" });
  box.write({ cookiecutter: sh("echo Cookiecutter 1.7.3 from /usr") }, box.home);
  await box.fails(RUN, ["too old for _new_lines"], { env: { PATH: box.home } });
});
