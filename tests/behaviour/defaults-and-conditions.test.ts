import { expect, test } from "bun:test";
import { line, sandbox, showing } from "../support/sandbox.ts";

const withFields = (json) =>
  sandbox().spec("x", {
    json,
    runner: showing(...Object.keys(json).map((name) => name.toUpperCase())),
  });

test("a false condition skips the field, uses no line, and hides the caller's variable", async () => {
  const box = withFields({
    db: line(),
    port: line({ when: "db == 'postgres'", default: "5432" }),
    last: line(),
  });
  await box.expect(["x"], {
    stdin: "none\nz\n",
    env: { PORT: "caller's" },
    stdout: "? ? DB=[none]\nPORT=[]\nLAST=[z]\n",
  });
  await box.expect(["x"], { stdin: "postgres\n1\nz\n", stdout: ["PORT=[1]\nLAST=[z]"] });
  await box.expect(["x", "-s", "db=none", "-s", "port=1", "-s", "last=z"], { stdout: ["PORT=[]"] });
});

test.each([
  ["blank", false],
  ["not blank", true],
  ["no", false],
  ["word and no == false", true],
  ["list contains 'a' or no", true],
  ["list.size > 1", false],
])("the condition %j is %p", async (when, isAsked) => {
  const box = withFields({
    empty_line: line({ required: false }),
    no: line({ type: "yes", default: false }),
    word: line({ default: "w" }),
    list: line({ type: "multiselect", choices: ["a", "b"], default: ["a"] }),
    last: line({ when: when.replace("blank", "empty_line"), default: "asked" }),
  });
  await box.expect(["x", "--no-input"], { stdout: [`LAST=[${isAsked ? "asked" : ""}]`] });
});

test.each([
  ["snake_case", "My HTTPServer-2", "my_http_server_2"],
  ["kebab_case", "myApp été", "my-app-été"],
  ["camel_case", "My App-2", "myApp2"],
  ["pascal_case", "my_app", "MyApp"],
  ["shell_quote", "it's $x", "'it'\\''s $x'"],
  ["sha256 | slice: 0, 8", "abc", "ba7816bf"],
])("the filter %s turns %j into %j", async (filter, answer, result) => {
  const box = withFields({ a: line(), b: line({ default: `{{ a | ${filter} }}` }) });
  await box.expect(["x", "--no-input", "-s", `a=${answer}`], { stdout: [`B=[${result}]`] });
});

test("an answer is never itself rendered", async () => {
  const box = withFields({
    a: line(),
    b: line({ default: "<{{ a }}>" }),
    c: line({ default: "{% if b %}{{ b }}{% endif %}" }),
  });
  await box.expect(["x", "--no-input", "-s", "a={{ nope }}"], {
    stdout: ["B=[<{{ nope }}>]\nC=[<{{ nope }}>]"],
  });
});

test("a yes field's default can follow another", async () => {
  const box = withFields({
    a: line({ type: "yes" }),
    b: line({ type: "yes", default: "{{ a }}" }),
  });
  await box.expect(["x", "--no-input", "-s", "a=y"], { stdout: "A=[1]\nB=[1]\n" });
});

test("the bootstrap.* values, with git and without", async () => {
  const all =
    "{{ bootstrap.folder }}|{{ bootstrap.git_name }}|{{ bootstrap.git_email }}|{{ bootstrap.date }}";
  const box = withFields({ a: line({ default: all }) });
  box.write({ ".gitconfig": "[user]\nname = Test Name\nemail = test@example.invalid\n" }, box.home);
  const { stdout } = await box.ok(["x", "--no-input", "-o", "My App"], { env: { TZ: "UTC" } });
  const [, rest, date] = /^A=\[(.*)\|(\d{4}-\d\d-\d\d)\]\n$/.exec(stdout);
  expect(rest).toBe("My App|Test Name|test@example.invalid");
  expect(Math.abs(Date.now() - Date.parse(date))).toBeLessThan(25 * 3600_000);
  await box.expect(["x", "--no-input"], { env: { PATH: "/nowhere" }, stdout: ["A=[cwd|||"] });
});

test.each([
  [{ when: "nmae" }, 'unknown variable "nmae"', 'Did you mean "name"?'],
  [{ when: "later" }, '"later" is not answered yet', "move that field up"],
  [{ when: "name = 'a'" }, "not a Liquid condition", "=="],
  [{ when: "name && name" }, "not a Liquid condition", "and"],
  [{ when: "{{ name }}" }, "not a Liquid condition", "without braces"],
  [{ default: "{{ name | snake }}" }, 'unknown filter "snake"', "hint"],
  [{ default: "{{ bootstrap.foldr }}" }, 'unknown variable "bootstrap.foldr"', "bootstrap.folder"],
  [{ default: "{% if name %}" }, "not closed", "hint"],
  [{ pattern: "a)(b" }, "not a regular expression", "JavaScript"],
])("%j is refused before the first question", async (keys, message, mend) => {
  const box = withFields({ name: line(), faulty: line(keys), later: line() });
  await box.fails(["x"], [/spec\.json:9:\d+: /, message, mend], { stdin: "a\nb\nc\n" });
});

test("a default that comes out invalid is not taken", async () => {
  const box = withFields({ a: line({ default: "{{ bootstrap.folder }}", pattern: "\\d+" }) });
  await box.fails(["x", "--no-input"], ['Its default, "cwd", is not valid', "--set a="]);
  await box.expect(["x"], { stdin: "\n5\n", stdout: "? ? A=[5]\n", stderr: ["is not valid"] });
});
