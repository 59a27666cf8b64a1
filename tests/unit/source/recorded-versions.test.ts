// What an update asks about a recorded git source. Each question gets a process with an empty memory.
import { expect, onTestFinished, test } from "bun:test";
import { rmSync } from "node:fs";
import { remote, withGitScript, withLocalHosts } from "../../support/git-remotes.ts";
import { REPOSITORY, sandbox } from "../../support/sandbox.ts";

const SCRIPT = `
  import { Locator } from ${JSON.stringify(`${REPOSITORY}/src/source/locate.ts`)};
  import { exit } from ${JSON.stringify(`${REPOSITORY}/src/process/lifecycle.ts`)};
  const { method, origin, network } = JSON.parse(process.env.QUESTION);
  console.log(JSON.stringify(await new Locator(undefined, network)[method](origin)));
  exit(0);`;

function withHistory() {
  const box = withLocalHosts(sandbox());
  const folder = remote("spec");
  const commits = ["v1.0.0", "", "v1.1.0", "v2.0.0-rc.1"].map((tag, index) => {
    const commit = box.commit(folder, { "template/a": `${index}` });
    if (tag) box.git(folder, "tag", "--annotate", "--message=Release", tag);
    return commit;
  });
  const ask = async (method, given, { network = "online", env = {} } = {}) => {
    const origin = {
      kind: "git",
      url: "https://github.com/acme/spec",
      subdir: "",
      ref: "",
      ...given,
    };
    const QUESTION = JSON.stringify({ method, origin, network });
    const options = { program: process.execPath, env: { ...env, QUESTION } };
    return JSON.parse((await box.ok(["-e", SCRIPT], options)).stdout);
  };
  return { box, folder, commits, ask };
}

test("the spec at a recorded commit is fetched, and then cached", async () => {
  const { box, commits, ask } = withHistory();
  const origin = { ref: "main", commit: commits[1] };
  expect(await ask("specAtCommit", origin, { network: "offline" })).toMatchObject({
    reason: "offline",
  });
  const { source } = await ask("specAtCommit", origin);
  expect(source.origin).toMatchObject(origin);
  expect(box.read(`${source.directory}/template/a`)).toBe("1");
  rmSync(box.path("../remote"), { recursive: true });
  expect(await ask("specAtCommit", origin)).toEqual({ source });
});

test("each reason for not getting it is told apart", async () => {
  const { box, commits, ask } = withHistory();
  const [commit] = commits;
  const reasonFor = async (...question) => (await ask("specAtCommit", ...question)).reason;
  expect(await reasonFor({ commit }, { env: withGitScript(box, "exit 1") })).toBe("no-git");
  expect(await reasonFor({ commit: "1".repeat(40) })).toBe("commit-gone");
  expect(await reasonFor({ commit, url: "https://github.com/acme/nope" })).toBe("failed");
  expect(await reasonFor({ commit, subdir: "nope" })).toBe("failed");
  expect(await reasonFor({ commit: "main" })).toBe("failed");
});

test("a ref is a branch, a tag or a commit, and a pin may have a newer release", async () => {
  const { box, folder, commits, ask } = withHistory();
  box.git(folder, "config", "uploadpack.allowFilter", "true");
  const cases = [
    ["", 3, { kind: "branch" }],
    ["main", 3, { kind: "branch" }],
    ["v1.0.0", 0, { kind: "tag", newerTag: "v1.1.0" }],
    ["v1.1.0", 2, { kind: "tag" }],
    [commits[1].slice(0, 8), 1, { kind: "commit", newerTag: "v1.1.0" }],
  ];
  for (const [ref, index, status] of cases) {
    expect(await ask("refStatus", { ref, commit: commits[index] })).toEqual(status);
  }
  const commit = box.commit(folder);
  expect(await ask("refStatus", { ref: commit, commit })).toEqual({ kind: "commit" });
  const pinned = { ref: "v1.0.0", commit: commits[0] };
  expect(await ask("refStatus", pinned, { network: "offline" })).toEqual({ kind: "unknown" });
});

test("a server that never answers does not hold up the question of a newer release", async () => {
  const { commits, ask } = withHistory();
  const server = Bun.listen({ hostname: "127.0.0.1", port: 0, socket: { data() {} } });
  onTestFinished(() => server.stop(true));
  const origin = {
    url: `http://127.0.0.1:${server.port}/spec`,
    ref: commits[0],
    commit: commits[0],
  };
  expect(await ask("refStatus", origin)).toEqual({ kind: "commit" });
});
