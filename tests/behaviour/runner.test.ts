import { expect, test } from "bun:test";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { isLinux } from "../support/machine.ts";
import { line, sandbox, showing } from "../support/sandbox.ts";
import { executable, FOLDER, link, sh } from "../support/tree.ts";

test("it runs as ./runner in the spec's folder, with OUT and the caller's streams", async () => {
  const box = sandbox().spec("x", { runner: sh('echo "$0 $# $(pwd) $OUT $MINE"; cat >&2') });
  await box.expect(["x"], {
    env: { MINE: "kept", OUT: "the caller's" },
    stdin: "input",
    stdout: `./runner 0 ${box.root}/x ${box.cwd} kept\n`,
    stderr: "input",
  });
});

test("a script with no #! line, another language, a symlink and a native program all run", async () => {
  const box = sandbox()
    .spec("bare", { runner: executable("echo bare\n") })
    .spec("awk", { runner: executable(`#!${Bun.which("awk")} -f\nBEGIN { print "awk" }\n`) })
    .spec("linked", { runner: link("../bare/runner") })
    .spec("native", { json: {} });
  copyFileSync("/usr/bin/env", join(box.root, "native/runner"));
  await box.expect(["bare"], { stdout: "bare\n" });
  await box.expect(["awk"], { stdout: "awk\n" });
  await box.expect(["linked"], { stdout: "bare\n" });
  await box.expect(["native"], { stdout: [`OUT=${box.cwd}\n`] });
});

test.each([
  ["exit 0", 0],
  ["exit 3", 3],
  ["exit 255", 255],
  ["kill -TERM $$", 143],
  ["kill -KILL $$", 137],
  ["kill -PIPE $$", 141],
])("after `%s` we exit %d", async (script, code) => {
  await sandbox()
    .spec("x", { runner: sh(`echo ran; ${script}`) })
    .expect(["x"], { code, stdout: "ran\n" });
});

test.each([
  ["is missing", {}],
  ["is a directory", { "runner/": FOLDER }],
  ["chmod +x", { runner: "#!/bin/sh\n" }],
  ["broken symlink", { runner: link("gone") }],
  ["CRLF", { runner: executable("#!/bin/sh\r\necho hi\r\n") }],
  ["byte-order mark", { runner: executable("\ufeff#!/bin/sh\n") }],
  ['interpreter "/no/such/shell"', { runner: executable("#!/no/such/shell\n") }],
  ['interpreter "no-such-language"', { runner: executable("#!/usr/bin/env no-such-language\n") }],
])("a runner that cannot start is reported before any question: %s", async (cause, files) => {
  const box = sandbox().spec("x", { json: { name: line() }, ...files });
  await box.fails(["x"], ["x/runner", cause, "hint: "], { stdin: "a\n" });
});

test("answers are data: no shell parses them", async () => {
  const answer = `it's "$(touch pwned)" \`touch pwned\`; $HOME \\n * {{ x }}`;
  const box = sandbox().spec("x", { json: { name: line() }, runner: showing("NAME") });
  await box.expect(["x"], { stdin: `${answer}\n`, stdout: `? NAME=[${answer}]\n` });
});

test("-o is made absolute and created", async () => {
  const box = sandbox().spec("x", { runner: showing("OUT") });
  await box.expect(["x", "-o", "a/it's new"], { stdout: `OUT=[${box.cwd}/a/it's new]\n` });
  expect(box.tree()).toEqual({ "a/it's new/": FOLDER });
  await box.write({ file: "" }).fails(["x", "-o", "file/sub"], ["cannot create the destination"]);
});

test("-o is not created when the run fails before the runner", async () => {
  const box = sandbox().spec("x", { json: { name: line() }, runner: showing("OUT") });
  await box.fails(["x", "-o", "new", "--no-input"], ["name"]);
  expect(box.tree()).toEqual({});
});

test("a field named out replaces OUT as typed; a blank answer leaves the default", async () => {
  const box = sandbox().spec("x", {
    json: { Out: line({ required: false }) },
    runner: showing("OUT"),
  });
  await box.expect(["x"], { stdin: "~/as typed\n", stdout: "? OUT=[~/as typed]\n" });
  await box.expect(["x"], { stdin: "\n", stdout: `? OUT=[${box.cwd}]\n` });
});

test("the environment is the caller's, plus OUT", async () => {
  const box = sandbox().spec("x", { runner: sh("env | sort") });
  const direct = await box.run([], {
    program: "/bin/sh",
    through: ["/bin/sh", "-c", '"$BOOTSTRAP_ROOT_DIR/x/runner"'],
    env: { TZ: "UTC", OUT: box.cwd },
  });
  const { stdout } = await box.ok(["x"], { env: { TZ: "UTC" } });
  const comparable = (text) => text.replace(/^(PWD|OLDPWD|SHLVL|_)=.*\n/gm, "");
  expect(comparable(stdout)).toBe(comparable(direct.stdout));
});

test("a .env or bunfig.toml in the caller's folder has no effect", async () => {
  const box = sandbox().spec("x", { runner: showing("LEAK") });
  const files = {
    ".env": "LEAK=1\n",
    ".env.local": "LEAK=2\n",
    "bunfig.toml": 'preload = ["./evil.js"]\n',
    "evil.js": 'require("fs").writeFileSync("ran", "")',
    "package.json": "{ broken",
    "tsconfig.json": "{ broken",
  };
  await box.write(files).expect(["x"], { stdout: "LEAK=[unset]\n" });
  expect(box.tree()).toEqual(files);
});

test("a variable that is not UTF-8 reaches the runner byte for byte", async () => {
  const box = sandbox().spec("x", { runner: sh('printf %s "$RAW" | od -An -tx1 | tr -d " \\n"') });
  await box.shell(`RAW=$(printf 'a\\377\\\\n%%\\nb') "$0" x`, { stdout: "61ff5c6e250a62" });
});

test.skipIf(!isLinux)("descriptors above 2 are handed on", async () => {
  const box = sandbox().spec("x", { runner: sh("echo three >&3; echo nine >&9") });
  await box.shell('"$0" x 3>three 9>nine');
  expect(box.tree()).toEqual({ three: "three\n", nine: "nine\n" });
});

test("SIGPIPE is not left ignored in the runner", async () => {
  await sandbox()
    .spec("x", { runner: sh("yes | head -1") })
    .expect(["x"], { stdout: "y\n" });
});

test("a classic spec's template and finish are its own business", async () => {
  const box = sandbox().spec("x", {
    runner: sh("echo ran"),
    finish: sh("echo finish"),
    template: { "a.liquid": "{{ nope" },
  });
  await box.expect(["x"], { stdout: "ran\n" });
  expect(box.tree()).toEqual({});
});

test("--dry-run prints the runner and its variables, and runs nothing", async () => {
  const box = sandbox().spec("x", { json: { name: line() }, runner: sh('touch "$OUT/ran"') });
  await box.expect(["x", "-n", "-s", "name=a b", "-o", "new"], {
    stdout: [`${box.root}/x/runner`, "NAME='a b'", `OUT=${box.cwd}/new`],
  });
  expect(box.tree()).toEqual({});
});

test("--skip-existing is refused, since a classic runner could overwrite all the same", async () => {
  const box = sandbox().spec("x", { runner: sh('touch "$OUT/ran"') });
  await box.fails(["x", "--skip-existing"], ["--skip-existing", "classic"]);
  expect(box.tree()).toEqual({});
});
