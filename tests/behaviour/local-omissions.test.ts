// Local specs that were cloned without their submodules or LFS content.
import { describe, expect, test } from "bun:test";
import { mkdirSync, rmSync } from "node:fs";
import { addSubmodule } from "../support/git-remotes.ts";
import { ANY, sandbox } from "../support/sandbox.ts";

const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${"a".repeat(64)}\nsize 12345\n`;
const RUN = ["./repo/spec", "-o", "p", "--no-input"];

describe.each([
  ["template", {}],
  ["{{cookiecutter.name}}", { "spec/cookiecutter.json": '{"name": "p"}' }],
])("in %s", (folder, files) => {
  const template = `spec/${folder}`;
  const withSpec = () => {
    const box = sandbox();
    return { box, commit: box.commit("repo", { ...files, [`${template}/a`]: "a" }) };
  };

  test("a submodule that is not checked out stops a run, an update and check", async () => {
    const { box, commit } = withSpec();
    addSubmodule(box, "repo", `${template}/vendor`, "../lib", commit);
    box.write({ "vendor/l": "l" }, `repo/${template}`);
    await box.ok(RUN);
    rmSync(box.path(`repo/${template}/vendor/l`));
    const said = ["vendor", "submodule that is not checked out", "git -C repo submodule update"];
    await box.fails(["./repo/spec", "-o", "q", "--no-input"], said);
    await box.fails(["update", "-o", "p"], said);
    await box.fails(["check", "./repo/spec"], said, { stdout: ANY });
    expect(box.files("p")).toEqual({ a: "a", "vendor/l": "l" });
    rmSync(box.path("repo/.git"), { recursive: true });
    await box.fails(["update", "-o", "p"], ["--recurse-submodules"]);
  });

  test("another empty folder is generated, beside a submodule outside the spec", async () => {
    const { box, commit } = withSpec();
    addSubmodule(box, "repo", "vendor", "../lib", commit);
    mkdirSync(box.path(`repo/${template}/vendor`));
    await box.ok(RUN, { stdout: ["vendor/"] });
  });

  test("an LFS pointer gets a warning, and an update brings the content", async () => {
    const { box } = withSpec();
    box.write({ "logo.png": POINTER, same: "x".repeat(POINTER.length) }, `repo/${template}`);
    const stderr = ["warning: ", "Git LFS pointer", "1 file\n    logo.png\n"];
    await box.ok(RUN, { stderr });
    await box.ok(["update", "-o", "p"], { stderr });
    await box.write({ "logo.png": "image" }, `repo/${template}`).ok(["update", "-o", "p"]);
    expect(box.read("p/logo.png")).toBe("image");
  });
});
