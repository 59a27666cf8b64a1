// Presses Tab in the real shells, and looks at what the command line became.
import { describe, expect, test } from "bun:test";
import { lacks } from "../support/machine.ts";
import { BINARY, line, sandbox } from "../support/sandbox.ts";
import { FOLDER, link, sh } from "../support/tree.ts";

const SHELLS = {
  bash: {
    args: ["--norc", "--noprofile", "-i"],
    setUp: 'eval "$(bootstrap --command completions bash)"',
  },
  zsh: {
    args: ["-f", "-i"],
    setUp:
      'bindkey -e; autoload -U compinit; compinit -u -D; eval "$(bootstrap --command completions zsh)"',
  },
  fish: {
    args: ["--no-config", "-i"],
    setUp: "set fish_autosuggestion_enabled 0; bootstrap --command completions fish | source",
  },
};

const CASES = [
  ["sch", "schema"],
  ["we", "web/app"],
  ["--dry", "--dry-run"],
  ["list --j", "list|--json"],
  ["-d other ot", "-d|other|otter"],
  ["-dother run ot", "-dother|run|otter"],
  ["-d oth", /^-d\|other\/?$/],
  ["web/app --set col", "web/app|--set|colour="],
  ["web/app -s colour=gr", "web/app|-s|colour=green"],
  ["builtin:tou", "builtin:touch"],
  ["capt", "capture"],
  ["capture oth", /^capture\|other\/?$/],
  ["test we", "test|web/app"],
  ["test --acc", "test|--accept"],
  ["web/app --unset col", "web/app|--unset|colour"],
  ["--no-ho", "--no-hooks"],
  ["web/app --ado", "web/app|--adopt"],
  ["stat", "status"],
  ["undo --js", "undo|--json"],
  ["update --che", "update|--check"],
  ["update --source we", "update|--source|web/app"],
  ["update -o app part:bu", "update|-o|app|part:button"],
  ["status -o app part:bu", "status|-o|app|part:button"],
  ["update --restore app/bu", "update|--restore|app/button"],
  ["two", "two words"],
  ["completions z", "completions|zsh"],
];

describe.each(Object.keys(SHELLS))("%s", (shell) => {
  test.skipIf(lacks(shell))("completes commands, options, specs and fields", async () => {
    const runner = sh("echo the spec ran");
    // A spec named like the command that the scripts call must not get in their way.
    const box = sandbox()
      .spec("web/app", {
        json: { colour: line({ type: "select", choices: ["red", "green"] }) },
        runner,
      })
      .spec("two words", { runner })
      .spec("part", { json: { $instance: "name", name: line() }, template: { "{{name}}": "" } })
      .spec("complete", { runner })
      .write({
        "other/otter/runner": runner,
        "bin/bootstrap": link(BINARY),
        "bin/show": sh('shift; IFS="|"; echo "<<$*>>"'),
      });
    box.write({ ".local/share/fish/generated_completions/": FOLDER }, box.home);
    await box.ok(["part", "-o", "app", "-s", "name=button"]);
    const env = { PATH: `${box.path("bin")}:${process.env.PATH}` };
    const terminal = box.terminal(SHELLS[shell].args, { program: shell, env, columns: 200 });
    terminal.type(`${SHELLS[shell].setUp}; show x ready\r`);
    await terminal.sees("<<ready>>");
    for (const [typed, expected] of CASES) {
      terminal.type(`bootstrap ${typed}\t\x01show \r`);
      await terminal.sees(">>");
      expect([...terminal.text.matchAll(/<<(.*)>>/g)].at(-1)[1]).toMatch(
        typeof expected === "string" ? new RegExp(`^${RegExp.escape(expected)}$`) : expected,
      );
    }
    terminal.type("exit\r");
    await terminal.exits(0);
    expect(terminal.text).not.toContain("the spec ran");
  });
});
