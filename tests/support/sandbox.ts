// Drives the compiled binary in a folder of its own, with its own home and temporary directory.
import { expect, onTestFinished } from "bun:test";
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Terminal } from "./terminal.ts";
import { below, readTree, sh, writeTree } from "./tree.ts";

export const REPOSITORY = resolve(import.meta.dir, "../..");
export const BINARY = resolve(REPOSITORY, process.env.BOOTSTRAP_BINARY ?? "dist/release/bootstrap");

/** For a stream whose content does not matter. A stream that a test does not mention must be empty. */
export const ANY = [];

/** As `code`, only for injected faults and races. The test must then assert the code itself. */
export const UNCHECKED = Symbol("unchecked");

/** Holds the sandboxes. BOOTSTRAP_TEST_PROJECTS puts them on another file system. */
const PARENT = resolve(process.env.BOOTSTRAP_TEST_PROJECTS || tmpdir());

/** A runner that prints variables as `NAME=[value]`, or `NAME=[unset]`. */
export const showing = (...names) =>
  sh(names.map((name) => `printf '${name}=[%s]\\n' "\${${name}-unset}"`).join("\n"));

export const line = (keys = {}) => ({ type: "line", prompt: "? ", ...keys });

/** A string is the whole stream; a list holds strings and patterns that must be somewhere in it. */
function expectStream(actual, expected, transcript) {
  if (typeof expected === "string") expect(actual, transcript).toBe(expected);
  else for (const part of [expected].flat()) expect(actual, transcript).toMatch(part);
}

const transcriptOf = (args, { code, stdout, stderr }) =>
  `${JSON.stringify(args)} gave ${code}\n${stdout}\n${stderr}`;

export class Sandbox {
  base = realpathSync(mkdtempSync(join(PARENT, "bootstrap-test-")));
  /** Where commands run. */
  cwd = join(this.base, "cwd");
  /** Becomes BOOTSTRAP_ROOT_DIR once it has a spec. */
  root = join(this.base, "specs");
  home = join(this.base, "home");
  tmp = join(this.base, "tmp");
  env = {
    PATH: process.env.PATH,
    HOME: this.home,
    TMPDIR: this.tmp,
    TERM: "xterm-256color",
    LANG: "C.UTF-8",
    GIT_CONFIG_NOSYSTEM: "1",
  };
  #terminals = [];
  #cleanUps = [];

  constructor() {
    chmodSync(this.base, 0o755);
    for (const folder of [this.cwd, this.root, this.home, this.tmp]) mkdirSync(folder);
  }

  /** `json` is spec.json as an object or as bytes, `template` a tree; the rest are the spec's files. */
  spec(name, { json, template, ...files }) {
    const isSaved = typeof json === "string" || json instanceof Uint8Array;
    writeTree(join(this.root, name), {
      ...(json !== undefined && { "spec.json": isSaved ? json : JSON.stringify(json, null, 2) }),
      ...below("template/", template ?? {}),
      ...files,
    });
    this.env.BOOTSTRAP_ROOT_DIR = this.root;
    return this;
  }

  path(name = "") {
    return resolve(this.cwd, name);
  }

  write(tree, folder = "") {
    writeTree(this.path(folder), tree);
    return this;
  }

  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  tree(folder = "") {
    return readTree(this.path(folder));
  }

  /** The tree without the record. */
  files(folder = "") {
    const { ".bootstrap.json": _, ...files } = this.tree(folder);
    return files;
  }

  record(folder = "") {
    return JSON.parse(this.read(join(folder, ".bootstrap.json")));
  }

  #place({ cwd = "", env = {} }) {
    const entries = Object.entries({ ...this.env, ...env });
    const set = entries.filter(([, value]) => value !== undefined);
    return { cwd: this.path(cwd), env: Object.fromEntries(set) };
  }

  /**
   * Starts a process for a test to signal; that test must assert how it ends.
   * `through` is a command that wraps ours; `program` runs something else altogether.
   */
  start(args, options = {}) {
    const { stdin, through = [], program = BINARY, detached = false } = options;
    return Bun.spawn([...through, program, ...args], {
      ...this.#place(options),
      stdio: [
        stdin === undefined ? "ignore" : stdin === OPEN ? "pipe" : Buffer.from(stdin),
        "pipe",
        "pipe",
      ],
      detached,
    });
  }

  /** Runs, and checks that there was no crash and that the exit code is `code`, or one of a list. */
  async run(args, { code = 0, ...options } = {}) {
    const result = await finished(this.start(args, options));
    const transcript = transcriptOf(args, result);
    if (code !== UNCHECKED) expect([code].flat(), transcript).toContain(result.code);
    expect(result.stderr, transcript).not.toMatch(/internal error|^\s+at .*:\d+:\d+/m);
    return result;
  }

  /** Runs, and checks the exit code and both streams. */
  async expect(args, { stdout = "", stderr = "", ...options } = {}) {
    const result = await this.run(args, options);
    const transcript = transcriptOf(args, result);
    expectStream(result.stdout, stdout, transcript);
    expectStream(result.stderr, stderr, transcript);
    return result;
  }

  /** Expects success, whatever is said on stdout. */
  ok(args, options = {}) {
    return this.expect(args, { stdout: ANY, ...options });
  }

  /** Expects exit code 1, and an error that has each of `parts`. */
  fails(args, parts, options = {}) {
    return this.expect(args, { code: 1, stderr: ["error: ", ...parts], ...options });
  }

  /** Runs a shell script in which `"$0"` is the binary. */
  shell(script, options = {}) {
    return this.expect([], { ...options, through: ["/bin/sh", "-c", script] });
  }

  /** The command must exit 0 by the end of the test, unless the test calls `exits(code)`. */
  terminal(args, options = {}) {
    const { through = [], program = BINARY, columns } = options;
    const terminal = new Terminal([...through, program, ...args], {
      ...this.#place(options),
      columns,
    });
    this.#terminals.push(terminal);
    return terminal;
  }

  git(folder, ...args) {
    const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
    const result = Bun.spawnSync(["git", ...identity, ...args], this.#place({ cwd: folder }));
    if (!result.success) throw new Error(`git ${args.join(" ")}: ${result.stderr}`);
    return result.stdout.toString().trim();
  }

  /** Writes `tree` into a repository, which is made if need be, and gives the new commit. */
  commit(folder, tree = {}) {
    mkdirSync(this.path(folder), { recursive: true });
    this.write(tree, folder);
    this.git(folder, "init", "--quiet", "--initial-branch=main");
    this.git(folder, "add", "--all");
    this.git(folder, "commit", "--quiet", "--allow-empty", "--message=Change");
    return this.git(folder, "rev-parse", "HEAD");
  }

  /** Checks the exit code of each terminal that the test left unchecked, and removes the sandbox. */
  async finish() {
    try {
      for (const terminal of this.#terminals) await terminal.checkExit();
    } finally {
      this.remove();
    }
  }

  beforeRemove(cleanUp) {
    this.#cleanUps.push(cleanUp);
  }

  remove() {
    for (const terminal of this.#terminals) terminal.close();
    for (const cleanUp of this.#cleanUps.splice(0).reverse()) cleanUp();
    if (process.getuid() !== 0) Bun.spawnSync(["chmod", "-R", "u+rwX", this.base]);
    rmSync(this.base, { recursive: true, force: true });
  }
}

/** As `stdin`: a pipe that stays open. */
export const OPEN = Symbol("open");

export async function finished(child) {
  const [stdout, stderr, code] = await Promise.all([
    new Response(child.stdout).text(),
    new Response(child.stderr).text(),
    child.exited,
  ]);
  return { code, stdout, stderr };
}

/** A sandbox that is removed when the test ends. */
export function sandbox() {
  const box = new Sandbox();
  onTestFinished(() => box.finish());
  return box;
}

/** A sandbox for one round of a property test. */
export async function inSandbox(work) {
  const box = new Sandbox();
  try {
    await work(box);
  } catch (error) {
    box.remove();
    throw error;
  }
  await box.finish();
}
