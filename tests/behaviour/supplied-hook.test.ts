// The pre-commit hook of the supplied specs. tests/toolchains/ runs it with each real formatter.
import { expect, test } from "bun:test";
import { line, sandbox } from "../support/sandbox.ts";
import { link, REMOVED } from "../support/tree.ts";
import { COMMIT, Project } from "../toolchains/project.ts";

const computed = (value) => ({ type: "computed", value });
const ADD_AND_COMMIT = `git add --all; ${COMMIT}`;

/** A project in which a .txt file is formatted if it has no capital letter. */
async function lowerCaseProject(program = "tr") {
  const box = sandbox().spec("x", {
    json: {
      name: line({ default: "x" }),
      format_files: computed("*.txt"),
      format_program: computed(program),
      format_filter: computed("tr A-Z a-z"),
      format_fix: computed("make lower"),
      format_install: computed("Get it from the shop."),
      $use: ["builtin:_language", "builtin:_format"],
    },
  });
  await box.ok(["x", "--no-input", "-o", "p"]);
  return new Project(box, "p");
}

test("it judges what is staged, not the working tree, and changes neither", async () => {
  const project = await lowerCaseProject();
  await project.sh("echo BAD >a.txt; git add --all; echo good >a.txt");
  await project.sh(COMMIT, { code: 1, stderr: ["not formatted: a.txt", '"make lower"'] });
  await project.sh("git show :a.txt; cat a.txt", { stdout: "BAD\ngood\n" });
  await project.sh(`git add a.txt; echo BAD >a.txt; ${COMMIT}`);
  await project.sh(`${COMMIT} --all`, { code: 1, stderr: ["not formatted: a.txt"] });
});

test("it copes with any file name", async () => {
  const project = await lowerCaseProject();
  const names = ["a b", "-n", "été", "a\nb", 'it\'s "$x" \\', "*", "[a]", ":(top)", "1:a", "d/e"];
  const files = (text) => Object.fromEntries(names.map((name) => [`${name}.txt`, text]));
  project.write(files("BAD\n"));
  const stderr = names.map((name) => `not formatted: ${name}.txt\n`);
  await project.sh(ADD_AND_COMMIT, { code: 1, stderr });
  project.write(files("good\n"));
  await project.sh(ADD_AND_COMMIT, { stderr: "" });
});

test("it skips symlinks, deletions and other kinds of file, and checks renamed files", async () => {
  const project = await lowerCaseProject();
  project.write({ "gone.txt": "GONE\n", "old.txt": "OLD\n" });
  await project.sh(`${ADD_AND_COMMIT} --no-verify`);
  project.write({ "gone.txt": REMOVED, "link.txt": link("README.md"), "a.md": "CAPITALS\n" });
  await project.sh(ADD_AND_COMMIT, { stderr: "" });
  await project.sh(`git mv old.txt new.txt; ${COMMIT}`, { code: 1, stderr: ["new.txt"] });
});

test("it works in a linked work tree", async () => {
  const project = await lowerCaseProject();
  await project.sh(`${ADD_AND_COMMIT}; git worktree add ../other`);
  const command = `cd ../other; echo BAD >a.txt; ${ADD_AND_COMMIT}`;
  await project.sh(command, { code: 1, stderr: ["not formatted: a.txt"] });
});

test("a missing formatter stops only a commit that needs it, and the hook says what to do", async () => {
  const project = await lowerCaseProject("no-such-formatter");
  await project.sh(ADD_AND_COMMIT, { stderr: "" });
  project.write({ "a.txt": "good\n" });
  const stderr = ["no-such-formatter is not installed", "Get it from the shop.", "--no-verify"];
  await project.sh(ADD_AND_COMMIT, { code: 1, stderr });
  expect(project.box.git("p", "rev-list", "--count", "HEAD")).toBe("1");
});
