// A project that a supplied spec has generated, and the commands that its user would run in it.
import { expect } from "bun:test";
import { join } from "node:path";
import { ANY, sandbox } from "../support/sandbox.ts";

export const LANGUAGE_SPECS = [
  "clang",
  "go",
  "jekyll",
  "mix",
  "nodejs",
  "poetry",
  "python",
  "rust",
];
export const PROJECT_SPECS = [...LANGUAGE_SPECS, "postgres"];

/** Text that ends or escapes a string in one or another of the formats that we write. */
export const AWKWARD = '"été" l\'un \\n \\ ${a} \\${b} #{c} {{ d }} $(e) `f` <g> & h: # 日本語 \\';

/** Characters that an answer can hold, and that most formats refuse unless they are escaped. */
export const CONTROLS = "a\x01b\x08c\x0cd\x1be\x7ff\x85g\u2028h\ti";

export const COMMIT = "git -c user.name=Test -c user.email=test@example.invalid commit -qm Change";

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

  /** Runs the steps of the project's workflow that have these names. */
  async runWorkflow(names, expected = {}) {
    const { steps } = Bun.YAML.parse(this.read(".github/workflows/ci.yml")).jobs.test;
    for (const name of names) await this.sh(steps.find((step) => step.name === name).run, expected);
  }

  /**
   * Commits the project through its hook. Then expects the hook and the workflow to refuse
   * `untidy` in a new file, until the command `fix` has formatted it.
   */
  async expectFormattingChecked(file, untidy, fix) {
    await this.sh(`git add --all; ${COMMIT}`);
    await this.runWorkflow(["Check formatting"]);
    this.write({ [file]: untidy });
    await this.sh(`git add --all; ${COMMIT}`, { code: 1, stderr: [`not formatted: ${file}`] });
    await this.runWorkflow(["Check formatting"], { code: [1, 123] });
    await this.sh(`${fix}; git add --all; ${COMMIT}`);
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

export const withWorkflow = (spec) => generate(spec, { workflow: "yes" });

/** Answers that leave every default of a language spec. */
export const unusual = (name) => ({ name, description: AWKWARD, author: AWKWARD, nix: "no" });
