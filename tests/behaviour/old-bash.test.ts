// macOS ships bash 3.2. These tests disable the builtins that it lacks in the bash on PATH, or in
// the one that BOOTSTRAP_TEST_BASH names.
import { expect, test } from "bun:test";
import { BINARY, line, sandbox } from "../support/sandbox.ts";
import { link, sh } from "../support/tree.ts";

const BASH = process.env.BOOTSTRAP_TEST_BASH ?? "bash";

/** What is typed, and the arguments that result. An `X` after Tab shows whether a space was added. */
const CASES = [
  ["sch\tX", "schema|X"],
  ["we\tX", "web/app|X"],
  ["--dry\tX", "--dry-run|X"],
  ["builtin:tou\tX", "builtin:touch|X"],
  ["two\tX", "two words|X"],
  ["two\\ w\tX", "two words|X"],
  ["'two w\t", "two words"],
  ["web/app --set col\tX", "web/app|--set|colour=X"],
  ["web/app --set col\tgr\tX", "web/app|--set|colour=green|X"],
  ["web/app --set colour=dark\\ r\tX", "web/app|--set|colour=dark red|X"],
  ["-d oth\tX", "-d|other/X"],
  ["--out=oth\tX", "--out=other/X"],
  ["--out my\tin\tX", "--out|my folder/inner/X"],
  ["--out ans\tX", "--out|ansX"],
  ["--answers ans\tX", "--answers|answers $1.json|X"],
  ["--answers ~/pro\tsa\tX", "--answers|HOME/projects/saved.json|X"],
  ["./oth\tot\tX", "./other/otter/X"],
  ["completions ans\tX", "completions|ansX"],
];

test.each([
  ["without compopt", "enable -n compopt mapfile readarray 2>/dev/null"],
  ["with all its builtins", "true"],
])("bash completes words and paths %s", async (_, setUp) => {
  const runner = sh("echo the spec ran");
  const colour = line({ type: "select", choices: ["dark red", "green"] });
  const box = sandbox()
    .spec("web/app", { json: { colour }, runner })
    .spec("two words", { runner })
    .write({
      "other/otter/runner": runner,
      "other.txt": "",
      "my folder/inner/file": "",
      "answers $1.json": "{}",
      "bin/bootstrap": link(BINARY),
      "bin/show": sh('shift; IFS="|"; echo "<<$*>>"'),
    });
  box.write({ "projects/saved.json": "{}" }, box.home);
  const env = { PATH: `${box.path("bin")}:${process.env.PATH}` };
  const options = { program: BASH, env, columns: 200 };
  const terminal = box.terminal(["--norc", "--noprofile", "-i"], options);
  terminal.type(`${setUp}; eval "$(bootstrap --command completions bash)"; show x ready\r`);
  await terminal.sees("<<ready>>");
  for (const [typed, expected] of CASES) {
    terminal.type(`bootstrap ${typed}\x01show \r`);
    await terminal.sees(">>");
    const shown = [...terminal.text.matchAll(/<<(.*)>>/g)].at(-1)[1];
    expect(shown.replace(box.home, "HOME"), typed).toBe(expected);
  }
  expect(terminal.text).not.toMatch(/bash: |the spec ran/);
  terminal.type("exit 0\r");
  expect(await terminal.exitCode()).toBe(0);
});

/** Syntax from bash 4 and later, which cannot be disabled. */
const NEWER_SYNTAX = {
  "associative arrays and namerefs": /\b(declare|local|typeset) +-\w*[Aglnu]/,
  "case conversion and transformations": /\$\{\w+(\[.*?\])?[,^@]/,
  "negative indexes": /\$\{\w+\[-\d/,
  "case fall-through": /;;?&/,
  "newer redirections": /\|&|&>>|\{\w+\}[<>]/,
  "tests for set variables": /\[\[? +(! +)?-v /,
  coprocesses: /\bcoproc\b/,
};

test("the script has no syntax that bash 3.2 lacks", async () => {
  const { stdout } = await sandbox().expect(["completions", "bash"], { stdout: ["complete -F"] });
  const found = Object.keys(NEWER_SYNTAX).filter((name) => NEWER_SYNTAX[name].test(stdout));
  expect(found).toEqual([]);
});
