import { expect, test } from "bun:test";
import { line, sandbox, showing } from "../support/sandbox.ts";
import { sh } from "../support/tree.ts";

const json = {
  name: line(),
  tests: line({ type: "yes", default: true }),
  tags: line({ type: "multiselect", choices: ["a", "b"], required: false }),
  version: line({ default: "1" }),
};
const project = () =>
  sandbox().spec("x", { json, runner: showing("NAME", "TESTS", "TAGS", "VERSION") });

test("--set is repeatable, takes any case, wins over --answers, and the rest is asked", async () => {
  const box = project().write({ "a.json": '{"NAME": "file", "tests": false}' });
  await box.expect(
    ["x", "-s", "Name=first", "--answers", "a.json", "--set=name=a=b", "-s", "tags=b"],
    {
      stdin: "2\n",
      stdout: "? [1] NAME=[a=b]\nTESTS=[]\nTAGS=[b]\nVERSION=[2]\n",
    },
  );
});

test("an answer file is read as tolerantly as spec.json, and numbers keep their spelling", async () => {
  const text =
    '\ufeff// mine\r\n{"$schema": "x", "name": "é", "tests": null, "tags": ["b", "a",], "version": 1.10,}';
  const box = project().write({ "a.json": Buffer.from(text, "utf16le") });
  await box.expect(["x", "--answers", "a.json"], {
    stdout: "NAME=[é]\nTESTS=[1]\nTAGS=[a\nb]\nVERSION=[1.10]\n",
  });
});

test("--answers - reads standard input", async () => {
  await project().expect(["x", "--answers", "-", "--no-input"], {
    stdin: '{"name": "n"}',
    stdout: ["NAME=[n]"],
  });
});

test.each(
  [
    ['{"nmae": "a"}', ["a.json:1:2:", 'Did you mean "name"?']],
    ['{"name": ["a"]}', ["a.json:1:10:", "not a list"]],
    ['{"name": {"a": 1}}', ["a.json:1:10:", "nested"]],
    ['{"name": "a\\nb"}', ["one line"]],
    ['{"name": "a\\u0000"}', ["NUL"]],
    ['{"name": "\\ud800"}', ["UTF-8"]],
    ['{"name": ""}', ["required"]],
    ['{"name": "a", "NAME": "b"}', ["twice"]],
    ["[]", ["one JSON object"]],
    [`{"name": "${"x".repeat(65537)}"}`, ["64 KiB"]],
    ["{}".padEnd(2 ** 20 + 1), ["1 MiB"]],
    ["[".repeat(100), ["64 levels"]],
  ].map(([text, parts]) => [parts.at(-1), text, parts]),
)("a bad answer file is refused: %s", async (_, text, parts) => {
  await project().write({ "a.json": text }).fails(["x", "--answers", "a.json"], parts);
});

test("a missing answer file, or a --set without =, is refused", async () => {
  await project().fails(["x", "--answers", "gone.json"], ["gone.json: it does not exist"]);
  await project().fails(["x", "--set", "name"], ["NAME=VALUE"]);
});

test("every wrong given answer is reported before the first question", async () => {
  await project().fails(
    ["x", "-s", "tests=maybe", "-s", "tags=c", "-s", "versoin=1"],
    ['"tests"', '"tags"', 'Did you mean "version"?'],
  );
});

test("--no-input takes defaults, and leaves stdin to the runner", async () => {
  const box = sandbox().spec("x", { json, runner: sh('echo "$VERSION"; cat') });
  await box.expect(["x", "--no-input", "-s", "name=n"], {
    stdin: "untouched\n",
    stdout: "1\nuntouched\n",
  });
});

test("--no-input lists every missing answer in one error, but none that hang on those", async () => {
  const fields = {
    a: line(),
    b: line({ type: "yes" }),
    derived: line({ default: "{{ a }}" }),
    maybe: line({ when: "a != 'x'" }),
    c: line({ type: "secret" }),
  };
  await sandbox()
    .spec("x", { json: fields, runner: showing() })
    .expect(["x", "--no-input"], {
      code: 1,
      stderr:
        'error: --no-input needs answers for "a", "b", "c"\n' +
        "  hint: Add --set a=VALUE --set b=VALUE --set c=VALUE, or use --answers FILE.\n",
    });
});

test("--no-input asks nothing on a terminal either", async () => {
  const terminal = project().terminal(["x", "--no-input"]);
  await terminal.exits(1);
  expect(terminal.text).toContain("--set name=");
});
