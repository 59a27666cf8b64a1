import { expect, test } from "bun:test";
import { readdirSync, renameSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { serveRepositories } from "../support/git-server.ts";
import { line, sandbox } from "../support/sandbox.ts";
import { until } from "../support/terminal.ts";
import { executable, link } from "../support/tree.ts";

const specs = (version) => ({
  "web/spec.json": JSON.stringify({ $description: `Web ${version}`, name: line({ default: "n" }) }),
  "web/template/version": version,
});

/** A repository at `remote/acme/specs`, which `gh:` and `gl:` reach through `insteadOf`. */
function withRemote() {
  const box = sandbox();
  const folder = "../remote/acme/specs";
  const first = box.commit(folder, specs("v1"));
  box.git(folder, "tag", "--annotate", "--message=One", "v1");
  box.git(folder, "branch", "stable/1");
  box.commit(folder, specs("v2"));
  const rules = `[url "file://${box.base}/remote/"]\ninsteadOf = https://github.com/\ninsteadOf = https://gitlab.com/\ninsteadOf = git@example.invalid:\ninsteadOf = ssh://git@example.invalid/\n`;
  box.write({ ".gitconfig": rules }, box.home);
  const version = async (source, ...args) => {
    await box.ok([source, "--no-input", "--force", ...args]);
    return box.read("version");
  };
  return { box, folder, first, version, url: `file://${box.path(folder)}` };
}

test("every form of address reaches the spec", async () => {
  const { url, version } = withRemote();
  const sources = [
    `${url}//web`,
    "gh:acme/specs/web",
    "gl:acme/specs//web/",
    "https://github.com/acme/specs//web",
    "git@example.invalid:acme/specs//web",
    "ssh://git@example.invalid/acme/specs//web",
  ];
  for (const source of sources) expect(await version(source)).toBe("v2");
});

test("a ref may be a tag, a branch, a commit or a short commit", async () => {
  const { box, first, version } = withRemote();
  for (const [index, ref] of ["v1", "stable/1", first, first.slice(0, 8)].entries()) {
    box.env.XDG_CACHE_HOME = join(box.base, `cache-${index}`);
    expect(await version(`gh:acme/specs/web#${ref}`)).toBe("v1");
    const url = "https://github.com/acme/specs";
    expect(box.record().specs[0].source).toEqual({
      kind: "git",
      url,
      subdir: "web",
      ref,
      commit: first,
    });
  }
});

test("a git source can be the root, for run, list and check", async () => {
  const { box, version } = withRemote();
  box.env.BOOTSTRAP_ROOT_DIR = "gh:acme/specs#v1";
  expect(await version("web")).toBe("v1");
  await box.expect(["list"], { stdout: "web  Web v1\n" });
  await box.expect(["check"], { stdout: ["1 spec: 0 errors"] });
  await box.expect(["check", "gh:acme/specs/web"], { stdout: ["1 spec: 0 errors"] });
  await box.fails(["wbe"], ['Did you mean "web"?']);
  await box.fails(["web/../../x"], ["leaves the repository"]);
});

test("a branch is looked up on each run; --offline and a cached commit need no remote", async () => {
  const { box, folder, first, version } = withRemote();
  await box.fails(["gh:acme/specs/web", "--offline"], ["not in the cache"]);
  expect(await version("gh:acme/specs/web")).toBe("v2");
  expect(await version("gh:acme/specs/web#v1")).toBe("v1");
  box.commit(folder, specs("v3"));
  expect(await version("gh:acme/specs/web", "--offline")).toBe("v2");
  expect(await version("gh:acme/specs/web")).toBe("v3");
  renameSync(box.path("../remote"), box.path("../away"));
  expect(await version(`gh:acme/specs/web#${first}`)).toBe("v1");
  await box.fails(["gh:acme/specs/web"], ["cannot fetch", "--offline"]);
});

test("completion uses the cache and never fetches", async () => {
  const { box } = withRemote();
  const complete = ["--command", "complete", "--", "bootstrap -d gh:acme/specs w"];
  await box.expect(complete, { stdout: "words\n" });
  await box.ok(["list", "-d", "gh:acme/specs"]);
  await box.expect(complete, { stdout: "words\nweb\n" });
});

test.each([
  ["gh:acme/nope", "cannot fetch the repository https://github.com/acme/nope"],
  ["gh:acme/specs/web#v11", 'Did you mean "v1"?'],
  [`gh:acme/specs/web#${"0".repeat(40)}`, "no branch, tag or commit"],
  ["gh:acme/specs/wbe", 'Did you mean "web"?'],
  ["gh:acme/specs", "Try gh:acme/specs/web"],
  ["gh:acme/specs/web/template", "is not a spec"],
  ["gh:acme", "names no repository"],
  ["gh:acme/..", "names no repository"],
  ["gh:acme/specs/../../..", "leaves the repository"],
  ["gh:acme/specs/web#--upload-pack=touch pwned", "cannot be a git ref"],
  ["gh:acme/specs/web#main:refs/heads/x", "cannot be a git ref"],
  ["ssh://-oProxyCommand=touch%20pwned/x", "not a git URL"],
  ["helper://anything", "not a git URL"],
  ["ext::sh -c touch% pwned", "no built-in spec"],
])("%s is refused", async (source, message) => {
  const { box } = withRemote();
  await box.fails([source, "--no-input"], [message]);
  expect(box.tree()).toEqual({});
});

test("without git, the error says so", async () => {
  await withRemote().box.fails(["gh:acme/specs/web"], ["need git"], { env: { PATH: "/nowhere" } });
});

test("no symlink leads out of the checkout", async () => {
  const { box, folder } = withRemote();
  box.write({ "outside/template/a": "private", "outside/spec.json": "private" }, box.home);
  const outside = join(box.home, "outside");
  box.commit(folder, {
    dir: link(outside),
    "t/template": link(`${outside}/template`),
    "j/template/a": "",
    "j/spec.json": link(`${outside}/spec.json`),
  });
  for (const name of ["dir", "t", "j"]) {
    const { stderr } = await box.fails([`gh:acme/specs/${name}`], ["symlink that leaves"]);
    expect(stderr).not.toContain("private");
  }
  expect((await box.ok(["list", "-d", "gh:acme/specs"])).stdout).not.toMatch(/^dir/m);
});

test("the user's git settings and hook variables change no byte and run no code", async () => {
  const { box, folder } = withRemote();
  const template = { lines: "a\n$Id$\n", tool: executable("t\n"), l: link("lines") };
  box.commit(folder, {
    ".gitattributes": "* text eol=crlf ident filter=mark\n",
    "raw/template/lines": template.lines,
    "raw/template/tool": template.tool,
    "raw/template/l": template.l,
  });
  box.git("", "config", "--global", "core.autocrlf", "true");
  box.git("", "config", "--global", "filter.mark.smudge", "echo filtered");
  await box.ok(["gh:acme/specs/raw"], {
    env: { GIT_DIR: "/nowhere", GIT_INDEX_FILE: box.path("index") },
  });
  expect(box.files()).toEqual(template);
});

test("parallel first fetches all succeed, and leave one checkout", async () => {
  const { box } = withRemote();
  const runs = Array.from({ length: 8 }, (_, index) => [
    "gh:acme/specs/web",
    "--no-input",
    "-o",
    `p${index}`,
  ]);
  await Promise.all(runs.map((args) => box.ok(args)));
  expect(
    Object.keys(box.tree(join(box.home, ".cache"))).filter((path) => path.endsWith("/version")),
  ).toHaveLength(1);
});

test("without a home, a fetch works and leaves nothing", async () => {
  const { box, url } = withRemote();
  await box.ok([`${url}//web`, "--no-input"], { env: { HOME: undefined } });
  expect(box.files()).toEqual({ version: "v2" });
  expect(readdirSync(box.tmp)).toEqual([]);
});

test("over HTTP the fetch is shallow, and credentials are neither printed nor stored", async () => {
  const { box } = withRemote();
  const server = serveRepositories(box.path("../remote"), "user:s3cr3t-token");
  const at = (credentials, path) => `http://${credentials}127.0.0.1:${server.port}/acme/${path}`;
  const outputs = [
    await box.fails([at("", "specs//web")], ["cannot fetch", "credentials"]),
    await box.fails([at("user:wr0ng-token@", "specs//web")], ["cannot fetch"]),
    await box.fails([at("user:s3cr3t-token@", "nope")], ["cannot fetch"]),
    await box.fails([at("user:s3cr3t/token@", "specs")], ["%2F"]),
    await box.ok([at("user:s3cr3t-token@", "specs//web"), "--no-input"]),
  ];
  expect(server.requests.join()).toContain("deepen 1");
  expect(box.record().specs[0].source.url).toBe(at("", "specs"));
  expect(JSON.stringify([outputs, box.tree(box.base)])).not.toMatch(/s3cr3t|wr0ng/);
});

test.each(["SIGKILL", "SIGTERM"])(
  "a fetch that is ended by %s leaves the cache sound",
  async (signal) => {
    const { box } = withRemote();
    const server = serveRepositories(box.path("../remote"));
    const source = [`http://127.0.0.1:${server.port}/acme/specs//web`, "--no-input"];
    const release = server.stallFetches();
    const child = box.start(source);
    await until(() => server.requests.join().includes("command=fetch"));
    child.kill(signal);
    expect(await child.exited).toBe(128 + constants.signals[signal]);
    await box.fails([...source, "--offline"], ["not in the cache"]);
    release();
    await box.ok(source);
    expect(box.read("version")).toBe("v2");
  },
);

test("a terminal can give git a password, unless --no-input says to ask nothing", async () => {
  const { box } = withRemote();
  const server = serveRepositories(box.path("../remote"), "user:token");
  const source = `http://127.0.0.1:${server.port}/acme/specs//web`;
  await box.terminal([source, "--no-input"]).exits(1);
  const terminal = box.terminal([source, "--set", "name=n"]);
  for (const _ of ["to look up the ref", "to fetch it"]) {
    await terminal.answer("Username for", "user\r");
    await terminal.answer("Password for", "token\r");
  }
  await terminal.exits(0);
});

test("a slow fetch shows progress on a terminal", async () => {
  const { box } = withRemote();
  const server = serveRepositories(box.path("../remote"));
  const release = server.stallFetches();
  const terminal = box.terminal([`http://127.0.0.1:${server.port}/acme/specs//web`, "--no-input"]);
  await terminal.sees("Fetching http://127.0.0.1");
  release();
  await terminal.exits(0);
});
