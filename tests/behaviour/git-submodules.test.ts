import { expect, test } from "bun:test";
import { renameSync } from "node:fs";
import { addSubmodule, remote, withLocalHosts } from "../support/git-remotes.ts";
import { serveRepositories } from "../support/git-server.ts";
import { sandbox } from "../support/sandbox.ts";
import { executable, link, sh } from "../support/tree.ts";

/** `gh:acme/specs` has the specs `web` and `plain`. `gh:acme/lib` has moved on since `lib`. */
function withLibrary(credentials) {
  const box = sandbox();
  const lib = box.commit(remote("lib"), { tool: executable("pinned") });
  box.commit(remote("lib"), { tool: executable("newer") });
  box.commit(remote("specs"), { "web/template/a": "a", "plain/template/b": "b" });
  const { port } = serveRepositories(box.path("../remote"), credentials);
  withLocalHosts(box, `http://127.0.0.1:${port}/`);
  const add = (path, url, commit = lib) => addSubmodule(box, remote("specs"), path, url, commit);
  return { box, lib, add, port };
}

test("submodules arrive at their pinned commits, nested ones too, and follow an update", async () => {
  const { box, lib, add } = withLibrary();
  box.commit(remote("outer"), { o: "o" });
  const outer = addSubmodule(box, remote("outer"), "inner", "../lib", lib);
  add("web/template/vendor", "https://github.com/acme/outer", outer);
  await box.ok(["gh:acme/specs/web"]);
  expect(box.files()).toEqual({
    a: "a",
    "vendor/o": "o",
    "vendor/.gitmodules": box.read(remote("outer/.gitmodules")),
    "vendor/inner/tool": executable("pinned"),
  });

  add("web/template/vendor", "../lib", box.git(remote("lib"), "rev-parse", "HEAD"));
  await box.ok(["update"]);
  expect(box.files()).toEqual({ a: "a", "vendor/tool": executable("newer") });
});

test("a spec may be a submodule of a root", async () => {
  const { box, add } = withLibrary();
  add("api", "../api", box.commit(remote("api"), { "template/api": "api" }));
  await box.ok(["api", "-d", "gh:acme/specs"]);
  expect(box.files()).toEqual({ api: "api" });
});

test.each(["file://", ""])(
  "a submodule at a local %s path needs the user's protocol.file.allow",
  async (scheme) => {
    const { box, add } = withLibrary();
    add("web/template/vendor", scheme + box.path(remote("lib")));
    await box.fails(
      ["gh:acme/specs/web"],
      ["web/template/vendor", "submodule", "protocol.file.allow"],
    );
    expect(box.tree()).toEqual({});
    box.git("", "config", "--global", "protocol.file.allow", "always");
    await box.ok(["gh:acme/specs/web"]);
    expect(box.read("vendor/tool")).toBe("pinned");
  },
);

test.each([
  ["ext::sh -c touch% RAN", "not allowed"],
  ["--upload-pack=touch RAN", "no usable URL"],
  ["../../../../elsewhere", "no usable URL"],
  ["../nope", "cannot fetch"],
])("a submodule at %s stops only the spec that has it", async (url, message) => {
  const { box, add } = withLibrary();
  add("web/template/vendor", url);
  await box.fails(["gh:acme/specs/web"], ["web/template/vendor", message]);
  await box.ok(["gh:acme/specs/plain"]);
  expect(box.files()).toEqual({ b: "b" });
});

test("a submodule that failed is reported from the cache too, and tried again", async () => {
  const { box, add } = withLibrary();
  const commit = add("web/template/vendor", "../later");
  const source = `gh:acme/specs/web#${commit}`;
  await box.fails([source], ["submodule that is missing"]);
  await box.fails([source, "--offline"], ["submodule that is missing"]);
  renameSync(box.path(remote("lib")), box.path(remote("later")));
  await box.ok([source, "-o", "online"]);
  await box.ok([source, "-o", "offline", "--offline"]);
  expect(box.read("offline/vendor/tool")).toBe("pinned");
});

test("a missing submodule is an error behind a symlink, and a warning outside the template", async () => {
  const { box, add } = withLibrary();
  add("plain/docs/theme", "../nope");
  add("shared", "../nope");
  box.commit(remote("specs"), { "linked/template": link("../shared") });
  await box.fails(["gh:acme/specs/linked"], ["shared in", "submodule"]);
  await box.ok(["gh:acme/specs/plain"], { stderr: ["warning: plain/docs/theme"] });
  expect(box.files()).toEqual({ b: "b" });
});

test("a submodule is fetched only for a spec that can reach it", async () => {
  const { box, add } = withLibrary();
  add("web/template/vendor", "../lib");
  add("base", "../base", box.commit(remote("base"), { "template/base": "base" }));
  box.commit(remote("specs"), {
    alias: link("web"),
    "user/spec.json": JSON.stringify({ $use: ["../base"] }),
    "code/runner": sh('cp ../base/template/base "$OUT"'),
  });
  const cachedFiles = () =>
    Object.keys(box.tree(box.home)).filter((path) => /\/(tool|base\/.+)$/.test(path));
  await box.ok(["gh:acme/specs/plain", "-o", "plain"]);
  expect(cachedFiles()).toEqual([]);
  await box.fails(["gh:acme/specs/web", "--offline"], ["vendor", "not in the cache"]);
  await box.ok(["gh:acme/specs/alias", "-o", "web"]);
  expect(box.read("web/vendor/tool")).toBe("pinned");
  expect(cachedFiles()).toHaveLength(1);
  for (const name of ["user", "code"]) {
    const env = name === "code" ? { XDG_CACHE_HOME: box.path("cache") } : {};
    await box.ok([`gh:acme/specs/${name}`, "-o", name, "--trust"], { env });
    expect(box.files(name)).toEqual({ base: "base" });
  }
  await box.ok(["gh:acme/specs/web", "-o", "again", "--offline"]);
});

test("a commit that the submodule's repository lacks is named", async () => {
  const { box, add } = withLibrary();
  add("web/template/vendor", "../lib", "1".repeat(40));
  await box.fails(["gh:acme/specs/web"], ["1".repeat(40), "Push that commit"]);
});

test("a relative submodule gets the URL's credentials, which are not shown or stored", async () => {
  const { box, add, port } = withLibrary("user:s3cr3t");
  add("web/template/vendor", "../lib");
  add("web/notes", "../nope");
  const source = `http://user:s3cr3t@127.0.0.1:${port}/acme/specs//web`;
  const output = await box.ok([source], { stderr: ["warning: web/notes"] });
  expect(box.read("vendor/tool")).toBe("pinned");
  expect(JSON.stringify([output, box.tree(box.base)])).not.toContain("s3cr3t");
});
