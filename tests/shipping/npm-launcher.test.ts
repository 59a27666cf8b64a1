import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  statSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import { join } from "node:path";
import { version } from "../../package.json";
import { asOrdinaryUser, cannot, lacks } from "../support/machine.ts";
import { finished, Sandbox, sandbox } from "../support/sandbox.ts";
import { ENTER, until } from "../support/terminal.ts";
import { link, REMOVED, sh } from "../support/tree.ts";
import { expectTouchWorks, VERSION_LINE } from "./installed.ts";
import { installGlobally, packedTarball } from "./npm.ts";

const LAUNCHER = "src/build/npm-launcher.sh";
const BINARY_NAME = expect.stringContaining(`bootstrap-${version}-`);
const cacheOf = (box) => join(box.home, ".cache/bootstrap/npm");

describe.skipIf(lacks("npm"))("the npm launcher", () => {
  let site = null;
  let program = null;
  let folder = null;
  /** Options for a run that has nothing to compile. */
  let warm = null;

  beforeAll(async () => {
    site = new Sandbox();
    ({ program, folder } = await installGlobally(site, await packedTarball(site)));
    await site.expect(["-R", "a+rX,a-w", folder], { program: "chmod" });
    warm = { program, env: { XDG_CACHE_HOME: join(site.base, "cache") } };
    await site.expect(["--version"], { ...warm, stdout: VERSION_LINE });
  });
  afterAll(() => site.remove());

  /** A package that a test may change. Its dependencies are the installed ones, one folder up. */
  async function changeablePackage(box) {
    const copy = join(box.base, "package");
    cpSync(folder, copy, {
      recursive: true,
      filter: (path) => path !== join(folder, "node_modules"),
    });
    await box.expect(["-R", "u+w", copy], { program: "chmod" });
    symlinkSync(join(folder, "node_modules"), join(box.base, "node_modules"));
    return { copy, program: join(copy, LAUNCHER) };
  }

  test("first runs at once keep their input, and leave one binary, which is reused", async () => {
    const box = sandbox();
    const names = Array.from({ length: 10 }, (_, index) => `file-${index}`);
    await Promise.all(names.map((name) => box.ok(["touch"], { program, stdin: `${name}\n` })));
    expect(readdirSync(box.cwd).sort()).toEqual(names);
    expect(readdirSync(cacheOf(box))).toEqual([BINARY_NAME]);
    const binary = join(cacheOf(box), readdirSync(cacheOf(box))[0]);
    const { ino } = statSync(binary);
    await box.expect(["--version"], { program, stdout: VERSION_LINE });
    expect(statSync(binary).ino).toBe(ino);
  });

  test("on a terminal, the first run says that it compiles, then asks", async () => {
    const box = sandbox();
    const terminal = box.terminal(["touch"], { program });
    await terminal.sees("Compiling bootstrap");
    // Compiling can take longer than the terminal helper waits for text.
    const isCompiled = () =>
      readdirSync(cacheOf(box)).some((name) => /^bootstrap-.*-\d+$/.test(name));
    while (!isCompiled() && terminal.process.exitCode === null) await Bun.sleep(100);
    await terminal.answer("What file should I create for you?", `typed.txt${ENTER}`);
    expect(await terminal.exitCode()).toBe(0);
    expect(box.tree()).toEqual({ "typed.txt": "" });
  });

  test("the runner gets the environment that the binary alone would give it", async () => {
    const box = sandbox().spec("env", { runner: sh("env | grep -v -e ^_= -e ^SHLVL= | sort") });
    const ours =
      "self above bun parent user folder cache binary work name chosen log key value sum CDPATH";
    const env = Object.fromEntries(ours.split(" ").map((name) => [name, box.tmp]));
    const { stdout } = await box.expect(["env"], { env, stdout: [`binary=${box.tmp}\n`] });
    await box.expect(["env"], { program, env, stdout });
  });

  test("the binary takes over the process, with its arguments and exit code", async () => {
    const json = { text: { type: "line", prompt: "? " } };
    const box = sandbox().spec("s", { json, runner: sh('echo "$PPID [$TEXT]"; exit 7') });
    const child = box.start(["s", "--set", "text=a  '*' $b"], warm);
    expect(await child.stdout.text()).toBe(`${child.pid} [a  '*' $b]\n`);
    expect(await child.exited).toBe(7);
  });

  test("it is found through a chain of relative links, and on a relative PATH", async () => {
    const box = sandbox();
    box.write({ "a/first": link("../b c/second"), "b c/second": link(program) });
    const env = { ...warm.env, PATH: "a", CDPATH: box.cwd };
    await box.shell("first --version", { env, stdout: VERSION_LINE });
  });

  test("with HOME unset, it compiles into a private temporary folder", async () => {
    const box = sandbox();
    await expectTouchWorks(box, { program, env: { HOME: undefined } });
    const cache = join(box.tmp, `bootstrap-npm-${process.getuid()}`);
    expect(readdirSync(cache)).toEqual([BINARY_NAME]);
    expect(statSync(cache).mode & 0o777).toBe(0o700);
  });

  test("it works when neither HOME nor the package can be written", async () => {
    const box = sandbox();
    chmodSync(box.home, 0o555);
    await expectTouchWorks(box, { ...asOrdinaryUser(box), program });
    expect(readdirSync(box.home)).toEqual([]);
  });

  test.skipIf(cannot("unshare", "-rm", "true"))("it works with a noexec HOME", async () => {
    const script = 'mount -t tmpfs -o noexec none "$HOME" && exec "$0" "$@"';
    await expectTouchWorks(sandbox(), { program, through: ["unshare", "-rm", "sh", "-c", script] });
  });

  test.each([
    ["others can write to", (path) => Bun.spawnSync(["mkdir", "-m", "777", path])],
    ["is a link", (path, box) => symlinkSync(box.home, path)],
  ])("it refuses a temporary folder that %s", async (_, make) => {
    const box = sandbox();
    make(join(box.tmp, `bootstrap-npm-${process.getuid()}`), box);
    await box.fails(["--version"], ["XDG_CACHE_HOME"], { program, env: { HOME: undefined } });
  });

  test("a changed spec gets a new binary, and one that is months old is removed", async () => {
    const box = sandbox();
    const { copy, program } = await changeablePackage(box);
    await box.ok(["--version"], { program });
    const [old] = readdirSync(cacheOf(box));
    utimesSync(join(cacheOf(box), old), 0, 0);
    box.write({ "specs/touch/runner": sh("echo changed") }, copy);
    await box.expect(["touch", "--set=filename=a"], { program, stdout: "changed\n" });
    expect(readdirSync(cacheOf(box))).toEqual([BINARY_NAME]);
  });

  test("after a first run is killed, the next one takes over", async () => {
    const box = sandbox();
    mkdirSync(cacheOf(box), { recursive: true });
    const child = box.start(["--version"], { program, detached: true });
    await until(() => readdirSync(cacheOf(box)).some((name) => name.endsWith(".lock")));
    process.kill(-child.pid, "SIGKILL");
    await child.exited;
    await expectTouchWorks(box, { program });
    expect(readdirSync(cacheOf(box)).filter((name) => name.endsWith(".lock"))).toEqual([]);
  });

  test("it passes over a Bun that does not start, or has another version", async () => {
    const box = sandbox();
    const { copy, program } = await changeablePackage(box);
    const buns = { "bun-a/bin/bun": sh("exit 127"), "bun-b/bin/bun": sh("echo 1.0.0") };
    box.write(buns, join(copy, "node_modules/@oven"));
    await expectTouchWorks(box, { program });
  });

  test("without its optional dependencies it says so", async () => {
    const box = sandbox();
    const { program } = await changeablePackage(box);
    box.write({ node_modules: REMOVED }, box.base);
    await box.fails(["--version"], ["no Bun", "optional dependencies"], { program });
  });

  test("the build sees neither the caller's folder, nor its settings, nor its input", async () => {
    const box = sandbox();
    const { copy, program } = await changeablePackage(box);
    const spy = `
      const { BUN_OPTIONS, NODE_ENV } = process.env;
      console.log(JSON.stringify([process.cwd(), BUN_OPTIONS, NODE_ENV, await Bun.stdin.text()]));
      process.exit(1);`;
    box.write({ "src/build/compile.ts": spy }, copy);
    await box.fails(["touch"], [JSON.stringify([copy, null, null, ""])], {
      program,
      env: { BUN_OPTIONS: "--smol", NODE_ENV: "test" },
      stdin: "an answer\n",
    });
  });

  test("a failed build shows why, and caches nothing", async () => {
    const box = sandbox();
    const { copy, program } = await changeablePackage(box);
    box.write({ "src/main.ts": 'import "./lost.ts";' }, copy);
    // `box.run` would take the bundler's error for a stack trace.
    const { code, stderr } = await finished(box.start(["--version"], { program }));
    expect(stderr).toMatch(/^error: could not compile.*lost\.ts/s);
    expect(code).toBe(1);
    expect(readdirSync(cacheOf(box))).toEqual([]);
  });
});
