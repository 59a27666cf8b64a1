// A project that a supplied spec has generated, and the commands that its user would run in it.
import { expect } from "bun:test";
import { join } from "node:path";
import { ANY, sandbox } from "../support/sandbox.ts";

export const LANGUAGE_SPECS = ["clang", "go", "jekyll", "mix", "nodejs", "poetry", "rust"];
export const PROJECT_SPECS = [...LANGUAGE_SPECS, "postgres"];

/** Text that ends or escapes a string in one or another of the formats that we write. */
export const AWKWARD = '"été" l\'un \\n \\ ${a} \\${b} #{c} {{ d }} $(e) `f` <g> & h: # 日本語 \\';

export class Project {
  constructor(box, folder) {
    this.box = box;
    this.folder = folder;
    // The system's own toolchains come first: they are the oldest that we support.
    this.options = { cwd: folder, env: { PATH: `/usr/bin:${process.env.PATH}` } };
  }

  read(name) {
    return this.box.read(join(this.folder, name));
  }

  write(tree) {
    this.box.write(tree, this.folder);
  }

  /** Runs a shell command and expects success, unless `expected` says otherwise. */
  sh(command, expected = {}) {
    const { through = [], ...options } = this.options;
    const launch = { ...options, through, program: "/bin/sh" };
    return this.box.expect(["-ec", command], { stdout: ANY, stderr: ANY, ...launch, ...expected });
  }

  /** Breaks the greeting in `file`, to show that the project's own test can fail. */
  async expectTestToCatchBug(file, command, code = 1) {
    this.write({ [file]: this.read(file).replace(/Hello(?=, (%s|[#$]?\{name|" \+))/, "Bye") });
    await this.sh(command, { code });
  }

  /** Expects that git would take nothing that the tools have made, but for `lockFiles`. */
  async expectOutputIgnored(...lockFiles) {
    const { stdout } = await this.sh("git ls-files -z --cached --others --exclude-standard");
    const generated = Object.keys(this.box.record(this.folder).specs[0].files);
    const isExpected = (path) => [...generated, ".bootstrap.json", ""].includes(path);
    expect(stdout.split("\0").filter((path) => !isExpected(path))).toEqual(lockFiles);
  }
}

export const settings = (answers) =>
  Object.entries(answers).flatMap(([name, value]) => ["--set", `${name}=${value}`]);

export async function generate(spec, answers = {}, folder = "My App-2", box = sandbox()) {
  await box.ok([spec, "--no-input", `--out=${folder}`, ...settings(answers)]);
  return new Project(box, folder);
}

/** Answers that leave every default of a language spec. */
export const unusual = (name) => ({ name, description: AWKWARD, author: AWKWARD, nix: "no" });
