import { expect, test } from "bun:test";
import { version } from "../../package.json";
import { isLinux } from "../support/machine.ts";
import { line, sandbox, showing } from "../support/sandbox.ts";
import { sh } from "../support/tree.ts";

const marking = () => sandbox().spec("x", { runner: sh(': > "$OUT/ran"') });

test("--version and --help", async () => {
  const box = sandbox();
  await box.expect(["--version"], { stdout: `bootstrap ${version}\n` });
  await box.expect(["-h"], { stdout: ["Usage:", "update [NAME]", "-d, --root DIR", "--no-input"] });
  await box.expect(["update", "--help"], { stdout: ["bootstrap update [NAME]", "--ref REF"] });
});

test("with no spec and no terminal, the usage goes to stderr and we exit 1", async () => {
  await sandbox().expect([], { code: 1, stderr: ["Usage:"] });
});

test.each([
  [["x", "--dryrun"], 'Did you mean "--dry-run"?'],
  [["x", "--no-inpt"], 'Did you mean "--no-input"?'],
  [["x", "--no-force"], "unknown option --no-force"],
  [["x", "-z"], "unknown option -z"],
  [["x", "-nz"], "unknown option -z"],
  [["x", "--dry-run=no"], "--dry-run takes no value"],
  [["x", "-o"], "-o needs a value"],
  [["x", "-o", "--dry-run"], "-o needs a value"],
  [["x", "-o", "--dryrun"], "-o needs a value"],
  [["x", "--out", "--", "y"], "--out=DIR if the value starts with a dash"],
  [["x", "-d", ""], "-d needs a value"],
  [["x", "--accept"], "--accept is an option of test"],
  [["x", "extra"], "--set NAME=VALUE"],
  [["x", "--force", "--skip-existing"], "contradict"],
  [["list", "x"], "takes no arguments"],
  [["chek", "x"], 'Did you mean "check"?'],
  [["--command", "lst"], 'Did you mean "list"?'],
  [["completions"], "bash, zsh or fish"],
  [["completions", "tcsh"], "bash, zsh or fish"],
])("%j is refused, and nothing runs", async (args, message) => {
  const box = marking();
  await box.fails(args, [message]);
  expect(box.tree()).toEqual({});
});

test("an attached value can start with two dashes", async () => {
  const box = marking();
  await box.ok(["x", "--out=--x"]);
  expect(box.tree()).toEqual({ "--x/ran": "" });
});

test.each(["test", "status", "undo", "capture"])(
  "a spec of the user's that is named %s still runs",
  async (name) => {
    const box = sandbox().spec(name, { json: { a: line() }, runner: showing("A") });
    await box.expect([name], { stdin: "1\n", stdout: ["A=[1]"] });
    await box.expect([name, "-o", "there", "-s", "a=2", "--no-input"], { stdout: "A=[2]\n" });
    await box.expect(["-d", box.root, name, "--help"], { stdout: ["Fields:"] });
  },
);

test("list --json is the command, even beside a spec named list", async () => {
  const box = sandbox().spec("list", { runner: sh("echo the spec ran") });
  expect(JSON.parse((await box.ok(["list", "--json"])).stdout)).toMatchObject([{ name: "list" }]);
});

test.each([80, 50, 30])("help is wrapped to a terminal of %d columns", async (columns) => {
  const help = "word ".repeat(30);
  const box = sandbox().spec("x", {
    json: { $description: help, a: line({ help }) },
    runner: sh(""),
  });
  const withoutSpaces = (text) => text.replace(/\s/g, "");
  for (const args of [["--help"], ["update", "--help"], ["x", "--help"]]) {
    const terminal = box.terminal(args, { columns });
    await terminal.exits(0);
    expect(terminal.text.split("\n").filter((row) => row.length > columns)).toEqual([]);
    expect(withoutSpaces(terminal.text)).toBe(withoutSpaces((await box.ok(args)).stdout));
  }
});

test("short flags can be grouped, and -- ends the options", async () => {
  const box = sandbox().spec("-odd", { json: { a: line() }, runner: showing("A") });
  await box.expect(["-nsa=--no-input", "--", "-odd"], {
    stdout: ["A=--no-input", "nothing was run"],
  });
});

test.skipIf(!isLinux)("an argument that is not UTF-8 is refused, not mangled", async () => {
  await marking().shell(`"$0" x -o "$(printf 'caf\\351')"`, { code: 1, stderr: ["not UTF-8"] });
});

test("colour follows the terminal, NO_COLOR and FORCE_COLOR", async () => {
  const box = sandbox();
  const isColoured = async (env) => {
    const terminal = box.terminal(["nope"], { env });
    await terminal.sees("hint:");
    await terminal.exits(1);
    return terminal.raw.includes("\x1b[");
  };
  expect(await isColoured({})).toBe(true);
  expect(await isColoured({ NO_COLOR: "1" })).toBe(false);
  expect(await isColoured({ FORCE_COLOR: "0" })).toBe(false);
  expect((await box.fails(["nope"], ["nope"])).stderr).not.toContain("\x1b[");
  expect((await box.run(["nope"], { code: 1, env: { FORCE_COLOR: "1" } })).stderr).toContain(
    "\x1b[31m",
  );
});

test("a reader that goes away is no error, but a full disk is", async () => {
  const box = sandbox();
  await box.shell('{ "$0" schema; echo "exit $?" >&2; } | true', { stderr: "exit 0\n" });
  if (isLinux) await box.shell('"$0" schema > /dev/full', { code: 1, stderr: ["no space"] });
});

test("SPEC --help shows the description and the fields, and runs nothing", async () => {
  const box = sandbox().spec("x", {
    json: {
      $description: "A thing",
      db: line({
        type: "select",
        prompt: "Database?",
        choices: ["pg", "none"],
        default: "pg",
        help: "Where data lives",
      }),
      port: line({ type: "number", required: false, when: "db == 'pg'" }),
    },
    runner: sh(': > "$OUT/ran"'),
  });
  await box.expect(["x", "--help"], {
    stdout: [
      "x: A thing",
      /db +Database\? \(select\)/,
      "Where data lives",
      "pg, none",
      "default: pg",
      "optional",
      "db == 'pg'",
    ],
  });
  expect(box.tree()).toEqual({});
});
