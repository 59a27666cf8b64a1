// These call git in this process, as no command shows the results on their own.
import { expect, test } from "bun:test";
import { chownSync, existsSync, mkdirSync } from "node:fs";
import { runGit, tryGit } from "../../../src/process/git.ts";
import { workTreeAt } from "../../../src/process/git-work-tree.ts";
import { isRoot } from "../../support/machine.ts";
import { sandbox } from "../../support/sandbox.ts";

const ABSENT = "1".repeat(40);

/** A config with which git runs a command as soon as an object is missing. */
const promisorConfig = (box) =>
  `[core]\nrepositoryformatversion = 1\n[extensions]\npartialClone = origin\n[remote "origin"]\nurl = file://${box.base}\npromisor = true\nuploadpack = "touch ${box.path("RAN")}; false"\n`;

function layOutBareRepository(box, folder) {
  const files = { HEAD: "ref: refs/heads/main\n", "objects/keep": "", "refs/keep": "" };
  box.write({ ...files, config: promisorConfig(box), "sub/file": "" }, folder);
}

test("a folder that looks like a bare repository is not used, even with an empty .git", () => {
  const box = sandbox();
  layOutBareRepository(box, "p");
  for (const folder of ["p", "p/sub"]) {
    const directory = box.path(folder);
    expect(tryGit(["config", "remote.origin.url"], { directory })).toBeUndefined();
    expect(runGit(["cat-file", "blob", ABSENT], { directory }).status).toBe(128);
    expect(workTreeAt(directory)).toMatchObject({ reason: "no-repository" });
    mkdirSync(box.path("p/.git"), { recursive: true });
  }
  expect(existsSync(box.path("RAN"))).toBe(false);
});

test("such a folder does not hide the real repository around it", () => {
  const box = sandbox();
  layOutBareRepository(box, "p");
  box.commit("", { ".gitignore": "/p/sub/ignored\n" });
  const directory = box.path("p/sub");
  expect(workTreeAt(directory)).toMatchObject({ isUsable: true, top: box.cwd });
  const ignored = tryGit(["check-ignore", "--stdin"], { directory, input: "kept\nignored\n" });
  expect(ignored.toString()).toBe("ignored\n");
});

test("a real repository fetches no missing object, and starts no monitor", () => {
  const box = sandbox();
  box.commit("p", { a: "" });
  const monitor = `[core]\nfsmonitor = "touch ${box.path("RAN")}; false"\n`;
  box.write({ "p/.git/config": promisorConfig(box) + monitor });
  // As on a git that does not know this variable.
  const call = { directory: box.path("p"), variables: { GIT_NO_LAZY_FETCH: "0" } };
  expect(runGit(["cat-file", "blob", ABSENT], call).status).toBe(128);
  expect(runGit(["status"], call).status).toBe(0);
  expect(existsSync(box.path("RAN"))).toBe(false);
});

test("a work tree says where its top is, and whether it is shallow", () => {
  const box = sandbox();
  box.git("", "init", "--quiet", "full");
  box.commit("full");
  box.commit("full");
  box.git("", "clone", "--quiet", "--depth=1", `file://${box.path("full")}`, "shallow");
  expect(workTreeAt(box.path("full/not/yet"))).toEqual({
    isUsable: true,
    top: box.path("full"),
    isShallow: false,
  });
  expect(workTreeAt(box.path("shallow"))).toMatchObject({ isShallow: true });
});

test.skipIf(!isRoot).each(["plain", "HEAD"])(
  "another user's repository with a %s file is refused",
  (name) => {
    const box = sandbox();
    box.commit("p", { [name]: "" });
    chownSync(box.path("p"), 65534, 65534);
    const hint = expect.stringContaining(`safe.directory ${box.path("p")}`);
    expect(workTreeAt(box.path("p"))).toMatchObject({ reason: "unsafe-directory", hint });
    expect(tryGit(["rev-parse", "HEAD"], { directory: box.path("p") })).toBeUndefined();
  },
);
