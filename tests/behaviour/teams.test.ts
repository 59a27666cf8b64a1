// Updates in clones, each made by someone with an empty store and cache.
import { describe, expect, test } from "bun:test";
import { chownSync } from "node:fs";
import { join } from "node:path";
import { isRoot } from "../support/machine.ts";
import { line, sandbox } from "../support/sandbox.ts";
import { below, link, REMOVED, sh } from "../support/tree.ts";
import { BASE, crlf, MERGED, OURS, THEIRS } from "../support/versions.ts";

/** Clones `origin`, and returns the options that run a command there as a new teammate. */
function teammate(box, origin, name, ...options) {
  box.git("", "clone", "--quiet", ...options, `file://${box.path(origin)}`, name);
  return { cwd: name, env: { HOME: join(box.base, `home-${name}`) } };
}

/** A spec in a repository, so that it can be used from git, from a root and by its path. */
function withSpec(files, env = {}) {
  const box = sandbox();
  Object.assign(box.env, env, { BOOTSTRAP_ROOT_DIR: box.root });
  const publish = (changes) => box.commit("../specs/x", changes);
  publish(files);
  return { box, publish, url: `file://${box.root}/x` };
}

const rendered = (text) => ({ "template/f.liquid": `${text}{{ "end" }}\n` });

describe.each([
  ["git", (url) => url, [], {}],
  ["git, in shallow clones", (url) => url, ["--depth=1"], {}],
  ["a root", () => "x", [], {}],
  ["a path", (url) => new URL(url).pathname, [], {}],
  ["a root, in SHA-256 repositories", () => "x", [], { GIT_DEFAULT_HASH: "sha256" }],
  ["a root, with autocrlf", () => "x", ["--config=core.autocrlf=true"], {}],
])("from %s", (title, sourceOf, cloneOptions, env) => {
  test("three teammates update an edited file in turn", async () => {
    const { box, publish, url } = withSpec(rendered(BASE), env);
    await box.ok([sourceOf(url), "-o", "p0"]);
    box.commit("p0");
    box.commit("p0", { f: `${OURS}end\n` });
    let added = "";
    for (const round of [1, 2, 3]) {
      added += `round ${round}\n`;
      publish(rendered(BASE + added));
      await box.ok(["update"], teammate(box, `p${round - 1}`, `p${round}`, ...cloneOptions));
      const expected = `${OURS}${added}end\n`;
      expect(box.read(`p${round}/f`)).toBe(title.includes("autocrlf") ? crlf(expected) : expected);
      box.commit(`p${round}`);
    }
  });
});

test("a built-in spec merges in a clone, after an earlier merge", async () => {
  const box = sandbox();
  await box.ok(["builtin:rust", "--no-input", "-o", "p0", "-s", "name=zero", "-s", "git=no"]);
  box.commit("p0");
  box.commit("p0", { "Cargo.toml": `${box.read("p0/Cargo.toml")}# mine\n` });
  for (const [round, name] of ["one", "two"].entries()) {
    await box.ok(["update", "-s", `name=${name}`], teammate(box, `p${round}`, `p${round + 1}`));
    box.commit(`p${round + 1}`);
  }
  expect(box.read("p2/Cargo.toml")).toMatch(/name = "two".*# mine/s);
});

describe("a file that was edited before its first commit", () => {
  async function edited(source, files = rendered(BASE), flags = []) {
    const { box, publish, url } = withSpec(files);
    await box.ok([source ?? url, "-o", "p", ...flags]);
    box.commit("p", { f: `${OURS}end\n` });
    return { box, publish, options: teammate(box, "p", "c") };
  }

  test("is merged from the recorded commit of a git spec", async () => {
    const { box, publish, options } = await edited();
    publish(rendered(THEIRS));
    await box.ok(["update"], options);
    expect(box.read("c/f")).toBe(`${MERGED}end\n`);
  });

  test("is merged from a local spec's own history, if it is copied unchanged", async () => {
    const { box, publish, options } = await edited("x", { "template/f": `${BASE}end\n` });
    publish({ "template/f": `${THEIRS}end\n` });
    await box.ok(["update"], options);
    expect(box.read("c/f")).toBe(`${MERGED}end\n`);
  });

  test("has its old runner run only with consent", async () => {
    const runner = sh(`touch "$HOME/old-ran"; printf '${BASE}end\n' > "$OUT/f"`);
    const { box, publish, options } = await edited(
      undefined,
      { "spec.json": '{"$staged": true}', runner },
      ["--trust"],
    );
    publish({ runner: REMOVED, ...rendered(THEIRS) });
    await box.expect(["update"], { ...options, code: 1, stdout: ["consent", "--trust", "undo"] });
    expect(box.tree(options.env.HOME)["old-ran"]).toBeUndefined();
    await box.ok(["undo"], options);
    await box.ok(["update", "--trust"], options);
    expect(box.read("c/f")).toBe(`${MERGED}end\n`);
  });

  test("has no base if that commit is gone, and the report says so", async () => {
    const { box, options } = await edited();
    box.commit("../specs/x", { ".git": REMOVED, ...rendered(THEIRS) });
    await box.expect(["update"], {
      ...options,
      code: 1,
      stdout: ["no base", "before its first commit", /again: .*commit/],
    });
    expect(box.read("c/f")).toBe(`${OURS}end\n`);
  });
});

describe("a missing base names its cause", () => {
  async function behind(...cloneOptions) {
    const { box, publish } = withSpec(rendered(BASE));
    await box.ok(["x", "-o", "p"]);
    box.commit("p");
    box.commit("p", { f: `${OURS}end\n` });
    publish(rendered(THEIRS));
    return [box, teammate(box, "p", "c", ...cloneOptions)];
  }

  test("in a shallow clone, and the remedy works", async () => {
    const [box, options] = await behind("--depth=1");
    const { stdout } = await box.ok(["update", "--dry-run", "--json"], options);
    expect(JSON.parse(stdout).missingBases).toMatchObject([{ reason: "shallow-clone" }]);
    await box.expect(["update"], {
      ...options,
      code: 1,
      stdout: ["shallow clone", "git fetch --unshallow"],
    });
    await box.ok(["undo"], options);
    box.git("c", "fetch", "--quiet", "--unshallow");
    await box.ok(["update"], options);
    expect(box.files("c").f).toBe(`${MERGED}end\n`);
  });

  test.skipIf(!isRoot)("in a repository that git refuses", async () => {
    const [box, options] = await behind();
    chownSync(box.path("c"), 65534, 65534);
    await box.expect(["update"], { ...options, code: 1, stdout: ["safe.directory"] });
  });
});

test.each([
  ["core.autocrlf", BASE, {}, ["--config=core.autocrlf=true"], crlf],
  ["eol=crlf", BASE, { ".gitattributes": "* text eol=crlf\n" }, [], crlf],
  ["text=auto", crlf(BASE), { ".gitattributes": "* text=auto\n" }, [], (text) => text],
  [
    "text=auto on mixed line ends",
    BASE.replace("2\n", "2\r\n"),
    { ".gitattributes": "* text=auto\n" },
    [],
    (text) => text,
  ],
])("what %s converts is no edit", async (_, text, attributes, cloneOptions, asCheckedOut) => {
  const changed = text + (text === crlf(BASE) ? "new\r\n" : "new\n");
  const template = { changed: text, edited: text, removed: `${text}x\n`, same: text };
  const box = sandbox().spec("x", { template });
  await box.ok(["x", "-o", "p"]);
  box.commit("p", attributes);
  box.commit("p", { edited: OURS });
  const options = teammate(box, "p", "c", ...cloneOptions);
  await box.expect(["status"], { ...options, stdout: [/root\n +edited +edited\n$/] });
  box.spec("x", { template: { changed, edited: changed, removed: REMOVED } });
  await box.expect(["update"], { ...options, stdout: ["1 updated, 1 merged, 1 removed"] });
  expect([box.read("c/changed"), box.read("c/edited")]).toEqual([THEIRS, MERGED].map(asCheckedOut));
  await box.expect(["update", "--check"], { ...options, stdout: ["up to date"] });
});

test("the record carries no base that is secret, git-ignored or unedited", async () => {
  const template = {
    ".gitignore": "local*\n",
    "local.txt": "ignored text\n",
    "key.liquid": "secret text {{ token }}\n",
    untouched: "untouched text\n",
    latin: Buffer.from("caf\xe9\n", "latin1"),
    f: BASE,
  };
  const box = sandbox().spec("x", { json: { token: line({ type: "secret" }) }, template });
  box.write({ "local.txt": "a", key: "b", latin: "c", f: "the user's text" });
  await box.ok(["x", "--adopt", "-s", "token=hunter2"]);
  expect(Object.values(box.record().specs[0].bases)).toEqual(
    expect.arrayContaining([BASE, { base64: template.latin.toString("base64") }]),
  );
  expect(box.read(".bootstrap.json")).not.toMatch(/ text/);
});

test("the record of an unedited project carries no base, wherever its files are", async () => {
  const files = (text) => ({ top: text, "new/f": text, "new/deep/f": text, "link/new/f": text });
  const box = sandbox().spec("x", { template: files(BASE) });
  box.write({ "real/mine": "", link: link("real") });
  await box.ok(["x"]);
  expect(box.record().specs[0].bases).toBeUndefined();
  box.spec("x", { template: { ...files(THEIRS), "later/f": OURS } });
  await box.expect(["update"], { stdout: ["1 created, 4 updated"] });
  expect(box.record().specs[0].bases).toBeUndefined();
});

test("a pinned project is told so, and of a newer tag", async () => {
  const { box, publish, url } = withSpec(below("template/", { f: BASE }));
  box.git("../specs/x", "tag", "v1.9.0");
  await box.ok([`${url}#v1.9.0`]);
  await box.expect(["update"], { stdout: [/pinned to the tag v1\.9\.0\. `/] });
  const commit = publish(below("template/", { f: THEIRS }));
  box.git("../specs/x", "tag", "v1.10.0");
  await box.expect(["update", "--check"], { stdout: ["bootstrap update --ref v1.10.0"] });
  await box.expect(["update", "--ref", commit], { stdout: ["pinned to the commit"] });
  await box.expect(["update", "--ref", "main"], { stdout: [/changed\.\n$/] });
});

test("--source follows a spec to a path, to git and to a name", async () => {
  const { box, url } = withSpec(below("template/", { f: THEIRS }));
  await box.write({ "../old/template/f": BASE }).ok(["../old"]);
  box.write({ f: OURS, "../old": REMOVED });
  for (const [source, kind] of [
    [`${box.root}/x`, "path"],
    [url, "git"],
    ["x", "root"],
  ]) {
    await box.ok(["update", "--source", source]);
    await box.expect(["update", "x"], { stdout: "Already up to date with x.\n" });
    expect([box.read("f"), box.record().specs[0].source.kind]).toEqual([MERGED, kind]);
  }
  await box.spec("y", { template: { g: "" } }).ok(["y"]);
  await box.fails(["update", "--source", "x"], ["ambiguous"]);
  await box.fails(["update", "y", "--source", "x"], ["tracks x already"]);
});

test("a deleted file stays deleted in a clone, after the spec changes it and then renames it", async () => {
  const { box, publish } = withSpec({ "template/anchor": "", ...rendered(BASE) });
  await box.ok(["x", "-o", "p"]);
  box.commit("p");
  publish(rendered(THEIRS));
  await box.write({ "p/f": REMOVED }).ok(["update", "-o", "p"]);
  box.commit("p");
  publish({ "template/f.liquid": REMOVED, "template/g": `${THEIRS}more\nend\n` });
  await box.expect(["update"], { ...teammate(box, "p", "c"), stdout: ["stays deleted"] });
});
