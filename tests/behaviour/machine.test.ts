// Closed pipes and `noexec` mounts.
import { expect, test } from "bun:test";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { cannot } from "../support/machine.ts";
import { sandbox } from "../support/sandbox.ts";
import { sh } from "../support/tree.ts";

const json = { $staged: true };
/** More than a pipe holds, on both streams. */
const TALK = "seq 50000; seq 50000 >&2";

test.each(["2>/dev/null | head -1", "2>&1 | head -1", "2>&1 | true", ">&- 2>&-"])(
  "a staged run does all its work with `%s`",
  async (redirection) => {
    const box = sandbox().spec("s", {
      json,
      runner: sh(`set -e; ${TALK}; echo r > "$OUT/r"`),
      finish: sh(`set -e; ${TALK}; echo f > f`),
    });
    await box.shell(`{ "$0" s -o p; echo $? > status; } ${redirection}`, { stdout: [] });
    expect(box.read("status")).toBe("0\n");
    expect(box.files("p")).toEqual({ r: "r\n", f: "f\n" });
  },
);

test("piped output arrives whole and in order, even from /dev/stdout and for a slow reader", async () => {
  const runner = sh('echo 1; echo 2 >&2; echo 3 > /dev/stdout; seq 4 20000; : > "$OUT/r"');
  const box = sandbox().spec("s", { json, runner, finish: sh("echo last") });
  const { stdout } = await box.shell('"$0" s 2>&1 | { sleep 0.6; cat; }', { stdout: [/last\n$/] });
  expect(stdout).toStartWith(
    Array.from({ length: 20000 }, (_, index) => `${index + 1}\n`).join(""),
  );
});

test("a process that finish leaves running does not hold up the run, and keeps its output", async () => {
  const finish = sh("(while [ ! -e ../ended ]; do sleep 0.05; done; echo late) &");
  const box = sandbox().spec("s", { template: { a: "" }, finish });
  await box.shell('{ "$0" s -o p && : > ended; } | cat', { stdout: [/late\n$/] });
});

test("only a classic runner inherits the variables that git sets for its hooks", async () => {
  const show = sh('echo "[$GIT_DIR]"');
  const box = sandbox().spec("classic", { runner: show });
  box.spec("staged", { template: { a: "" }, finish: show });
  const env = { GIT_DIR: "/elsewhere" };
  await box.expect(["classic"], { env, stdout: "[/elsewhere]\n" });
  await box.expect(["staged"], { env, stdout: ["[]\n"] });
});

const UNSHARE = ["unshare", "-rm"];
const cannotMount = cannot(...UNSHARE, "true");

/** Options that run the binary with these folders mounted `noexec`, for it alone. */
function withNoexec(...folders) {
  for (const folder of folders) mkdirSync(folder, { recursive: true });
  const script =
    'while [ "$1" != -- ]; do mount --bind "$1" "$1" && mount -o remount,bind,noexec "$1" || exit 9; shift; done; shift; exec "$@"';
  return { through: [...UNSHARE, "sh", "-c", script, "sh", ...folders, "--"] };
}

const MOUNTS = [[["cache"]], [["tmp"]], [["cache", "tmp"]]];

function noexecSandbox(names) {
  const box = sandbox();
  box.env.XDG_RUNTIME_DIR = join(box.base, "run");
  mkdirSync(box.env.XDG_RUNTIME_DIR);
  const folders = { cache: join(box.home, ".cache"), tmp: box.tmp };
  return { box, options: withNoexec(...names.map((name) => folders[name])) };
}

test.skipIf(cannotMount).each(MOUNTS)("built-in specs run with a noexec %p", async (names) => {
  const { box, options } = noexecSandbox(names);
  await box.run(["go", "-o", "p", "--no-input"], options);
  expect(readdirSync(box.path("p"))).toContain(".git");
});

test.skipIf(cannotMount).each(MOUNTS)("a fetched spec runs with a noexec %p", async (names) => {
  const { box, options } = noexecSandbox(names);
  box.commit("../spec", {
    "spec.json": JSON.stringify(json),
    "template/configure": sh("echo configured"),
    runner: sh('"$OUT/configure" > "$OUT/result"'),
    finish: sh("echo f > f"),
  });
  const source = `file://${box.base}/spec`;
  await box.fails([source], [`Read it in ${box.home}/.cache/`], options);
  await box.ok([source, "--trust"], options);
  expect(box.files()).toMatchObject({ result: "configured\n", f: "f\n" });
  expect([...readdirSync(box.tmp), ...readdirSync(box.env.XDG_RUNTIME_DIR)]).toEqual([]);
});

test.skipIf(cannotMount)("a local spec's finish on a noexec mount is not skipped", async () => {
  const box = sandbox().spec("s", { template: { a: "" }, finish: sh("true") });
  await box.fails(["s"], ["finish", "noexec"], withNoexec(box.root));
});

test.skipIf(cannotMount)(
  "a spec's check can run what was generated, with a noexec TMPDIR",
  async () => {
    const { box, options } = noexecSandbox(["tmp"]);
    box.spec("s", { template: { configure: sh("true") }, "tests/check": sh("./configure") });
    await box.ok(["test", "s"], { ...options, stdout: ["1 passed"] });
  },
);
