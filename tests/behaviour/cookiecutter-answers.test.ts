import { expect, test } from "bun:test";
import { RUN, template, UPDATE, withTemplate } from "../support/cookiecutter.ts";
import { sandbox } from "../support/sandbox.ts";
import { DOWN, ENTER } from "../support/terminal.ts";
import { below } from "../support/tree.ts";

/** A file that shows these variables as Python would. */
const showing = (...names) => ({ a: `{{ [${names.map((name) => `cookiecutter['${name}']`)}] }}` });
const sets = (...settings) => settings.flatMap((setting) => ["--set", setting]);

test("values have the types that cookiecutter 2 gives them", async () => {
  const box = withTemplate({}, showing("int", "float", "flag", "pick", "_kept", "__made"), {
    "cookiecutter.json": `{"name": "demo", "int": 12345678901234567890, "float": 3.10, "flag": true,
      "pick": [false, true], "_kept": [1, 1.0], "__made": ["{{ cookiecutter.name }}", 1]}`,
  });
  await box.ok(RUN);
  expect(box.read("demo/a")).toBe(
    "['12345678901234567890', '3.1', True, False, [1, 1.0], ['demo', '1']]",
  );
});

test("--set takes any name, keeps text as it is, and survives an update", async () => {
  const variables = {
    "a-b": "x",
    Name: "",
    flag: true,
    empty: "x",
    out: "x",
    pad: "",
    pick: ["x", ""],
    _own: "x",
  };
  const box = withTemplate(variables, showing(...Object.keys(variables)));
  const settings = [
    "a-b={{ 1 }}",
    "Name= N",
    "flag=off",
    "empty=",
    "out=/no",
    "pad=  ",
    "pick=",
    "_own=y",
  ];
  await box.ok([...RUN, ...sets(...settings)]);
  const expected = { a: "['{{ 1 }}', ' N', False, '', '/no', '  ', '', 'y']" };
  expect(box.files("demo")).toEqual(expected);
  await box.ok([...UPDATE]);
  expect(box.files("demo")).toEqual(expected);
});

test.each([
  ["pick=c", "Choose a or b"],
  ["made=c", "Choose demo"],
  ["flag=maybe", "yes or no"],
  ["table=[1]", "JSON object"],
  ["pikc=a", 'Did you mean "pick"'],
])("--set %s is refused", async (setting, hint) => {
  const variables = { pick: ["a", "b"], made: ["{{ cookiecutter.name }}"], flag: true, table: {} };
  const box = withTemplate(variables, { a: "" });
  await box.fails([...RUN, "--set", setting], [hint]);
  expect(box.tree()).toEqual({});
});

test("a default that cannot be rendered does not matter once it is overridden", async () => {
  const box = withTemplate({ slug: "{{ cookiecutter.missing }}" }, showing("slug"));
  await box.fails(RUN, ["missing"]);
  await box.ok([...RUN, "--set", "slug=mine"]);
  await box.ok(UPDATE);
  expect(box.read("demo/a")).toBe("['mine']");
});

test("a given dictionary is laid over the default, and gains new keys in an update", async () => {
  const box = withTemplate({ db: { host: "h", port: 1 } }, showing("db"));
  box.write({ "../answers.yaml": "db:\n  port: 2\n" });
  await box.ok([...RUN, "--answers", "../answers.yaml"]);
  expect(box.read("demo/a")).toBe("[{'host': 'h', 'port': '2'}]");
  box.write(template({ db: { host: "h", port: 1, user: "u" } }, {}), "../t");
  await box.ok(UPDATE);
  expect(box.read("demo/a")).toBe("[{'host': 'h', 'port': '2', 'user': 'u'}]");
});

test("piped answers come in cookiecutter's order, and a typed dictionary replaces the default", async () => {
  const box = withTemplate(
    { db: { host: "h" }, slug: "{{ cookiecutter.name }}!" },
    showing("db", "slug"),
  );
  await box.ok(["../t"], { stdin: 'demo\n\n{"port": 2}\n', stdout: ["slug: [demo!]"] });
  await box.ok(UPDATE);
  expect(box.read("demo/a")).toBe("[{'port': 2}, 'demo!']");
});

test("a terminal shows __prompts__, and choices rendered from earlier answers", async () => {
  const __prompts__ = {
    name: "Your [bold green]project[/]",
    kind: { __prompt__: "Kind?", lib: "A library" },
  };
  const box = withTemplate(
    { kind: ["lib", "{{ cookiecutter.name }}-app"], __prompts__ },
    showing("kind"),
  );
  const terminal = box.terminal(["../t"]);
  await terminal.answer("Your project", `web${ENTER}`);
  await terminal.sees("Kind?");
  await terminal.answer("A library", DOWN + ENTER);
  await terminal.exits(0);
  expect(box.read("web/a")).toBe("['web-app']");
});

test("a second run offers the recorded answers, once the project is named", async () => {
  const box = withTemplate({ who: "nobody" }, showing("who"));
  await box.ok([...RUN, "--set", "who=me"]);
  const terminal = box.terminal(["../t"]);
  await terminal.answer("default: demo", ENTER);
  await terminal.answer("default: me", ENTER);
  await terminal.exits(0);
  expect(box.read("demo/a")).toBe("['me']");
});

test("default_context replaces defaults, and gives way to personal defaults and --set", async () => {
  const variables = {
    who: "",
    pick: ["a", "b"],
    ci: ["n", "y"],
    flag: true,
    bad: ["a"],
    own: "",
    set: "",
  };
  const box = withTemplate(variables, showing(...Object.keys(variables)));
  const context = [
    "who: '{{ cookiecutter.name }} 李'",
    "pick: b",
    "ci: y",
    "flag: no",
    "bad: z",
    "own: rc",
    "set: rc",
    "unknown: 1",
  ];
  box.write(
    {
      ".cookiecutterrc": `default_context:\r\n${context.map((line) => `  ${line}\r\n`).join("")}`,
      ".config/bootstrap/defaults.json": '{"own": "personal"}',
    },
    box.home,
  );
  await box.ok([...RUN, "--set", "set=given"], { stderr: ['"z" for "bad"'] });
  expect(box.read("demo/a")).toBe("['demo 李', 'b', 'y', False, 'a', 'personal', 'given']");
  await box.fails(RUN, ["COOKIECUTTER_CONFIG"], { env: { COOKIECUTTER_CONFIG: "missing.yaml" } });
  box.write({ ".cookiecutterrc": "default_context: [" }, box.home);
  await box.fails(RUN, [".cookiecutterrc", "not YAML"]);
});

const JSON_TEXT = '{\r\n "name": "demo",\r\n "auteur_é": "Zoë"\r\n}\r\n';

test.each([
  ["UTF-8 with a byte-order mark", Buffer.from(`\ufeff${JSON_TEXT}`)],
  ["UTF-16", Buffer.from(`\ufeff${JSON_TEXT}`, "utf16le")],
  ["Windows-1252", Buffer.from(JSON_TEXT, "latin1")],
])("cookiecutter.json may be saved as %s", async (_, bytes) => {
  const box = withTemplate(
    {},
    { a: "{{ cookiecutter.auteur_é }}" },
    { "cookiecutter.json": bytes },
  );
  await box.ok(RUN);
  expect(box.read("demo/a")).toBe("Zoë");
});

const nested = {
  ...below("one/", template({}, { a: "one" })),
  ...below("sub/two/", template({ x: "1" }, { a: "two {{ cookiecutter.x }}" })),
};

test.each([
  ["templates", { templates: { one: { path: "./one" }, two: { path: "sub/two", title: "Two" } } }],
  ["template", { template: ["One (./one)", "Two (./sub/two)"] }],
])("%s offers nested templates, and an update follows the chosen one", async (_, menu) => {
  const box = sandbox().write({ "cookiecutter.json": JSON.stringify(menu), ...nested }, "../t");
  await box.ok(["check", "../t"]);
  await box.ok([...RUN, "-o", "first"]);
  expect(box.files("first")).toEqual({ a: "one" });
  await box.fails([...RUN, "--set", "template=three"], ["is not a choice"]);
  await box.ok([...RUN, ...sets("template=two", "x=2")]);
  box.write({ "sub/two/{{cookiecutter.name}}/b": "new" }, "../t");
  await box.ok(UPDATE);
  expect(box.files("demo")).toEqual({ a: "two 2", b: "new" });
});

test.each([
  ["/etc", 'no relative "path"'],
  ["gone", "has no cookiecutter.json"],
  [".", "nested deeper"],
])("the nested path %s is refused", async (path, message) => {
  const box = sandbox().write({
    "../t/cookiecutter.json": JSON.stringify({ templates: { a: { path } } }),
  });
  await box.fails(RUN, [message]);
});
