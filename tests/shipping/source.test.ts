import { expect, test } from "bun:test";
import { existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { lacks } from "../support/machine.ts";
import { ANY, sandbox } from "../support/sandbox.ts";
import { sh } from "../support/tree.ts";
import { build, copyCheckout, pathWith } from "./checkout.ts";
import {
  expectManualAndCompletions,
  expectTouchWorks,
  expectWholeBuiltins,
  VERSION_LINE,
} from "./installed.ts";

function freshClone(box) {
  const clone = join(box.base, "a clone");
  box.git("", "clone", "--quiet", copyCheckout(box), clone);
  return clone;
}

async function expectInstallsFromClone(box, PATH) {
  const cwd = freshClone(box);
  const prefix = join(box.base, "my prefix");
  await build(box, ["make", "BUILD=release"], { cwd, env: { PATH } });
  await build(box, ["make", "install", `PREFIX=${prefix}`], { cwd, env: { PATH } });
  expect(box.git(cwd, "status", "--porcelain")).toBe("");
  box.write({ "a clone": "gone" }, box.base);

  const how = { program: join(prefix, "bin/bootstrap"), env: { PATH: pathWith(box) } };
  await expectTouchWorks(box, how);
  await expectWholeBuiltins(box, how);
  expectManualAndCompletions(prefix);
}

test.skipIf(lacks("npm"))("a fresh clone installs with only make, git and npm", async () => {
  const box = sandbox();
  await expectInstallsFromClone(box, pathWith(box, "make", "git", "npm", "node"));
});

test("a fresh clone installs with only make, git and Bun", async () => {
  const box = sandbox();
  await expectInstallsFromClone(box, pathWith(box, "make", "git", "bun"));
});

test("a Bun of another version fetches the pinned one, which does the build", async () => {
  const box = sandbox();
  const cwd = freshClone(box);
  const other = sh(
    'case $1 in --version) echo 1.0.0 ;; install) exec "$REAL_BUN" "$@" ;; *) exit 9 ;; esac',
  );
  box.write({ "other/bun": other });
  const PATH = `${box.path("other")}:${pathWith(box, "make", "git")}`;
  await build(box, ["make"], { cwd, env: { PATH, REAL_BUN: process.execPath } });
  await box.expect(["--version"], {
    program: join(cwd, "dist/debug/bootstrap"),
    stdout: VERSION_LINE,
  });
});

test("with neither npm nor Bun, make says what it needs", async () => {
  const box = sandbox();
  await box.expect([], {
    program: "make",
    cwd: freshClone(box),
    env: { PATH: pathWith(box, "make", "git") },
    code: 2,
    stdout: ANY,
    stderr: ["error: building needs npm or Bun"],
  });
});

test("DESTDIR stages an installation that every user can read, whatever the umask", async () => {
  const box = sandbox();
  const [stage, prefix] = [box.path("stage"), box.path("prefix")];
  await build(box, ["make", "install", `DESTDIR=${stage}`, `PREFIX=${prefix}`], {
    through: ["sh", "-c", 'umask 077 && exec "$0" "$@"'],
    cwd: freshClone(box),
    env: { PATH: pathWith(box, "make", "git", "bun") },
  });
  expect(existsSync(prefix)).toBe(false);
  const manual = join(stage, prefix, "share/man/man1/bootstrap.1");
  const paths = [join(stage, prefix, "bin/bootstrap"), dirname(manual), manual];
  expect(paths.map((path) => statSync(path).mode & 0o777)).toEqual([0o755, 0o755, 0o644]);
});
