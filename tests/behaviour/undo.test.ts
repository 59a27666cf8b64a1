import { describe, expect, test } from "bun:test";
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { cannotCasefold, mountCasefold } from "../support/casefold.ts";
import { exactTree } from "../support/exact-tree.ts";
import { ANY, line, sandbox, UNCHECKED } from "../support/sandbox.ts";
import { executable, FOLDER, link, REMOVED } from "../support/tree.ts";

const NOTHING = ["there is nothing to undo"];
const historyOf = (box) => join(box.home, ".local/state/bootstrap/history");
const historyFiles = (box) =>
  readdirSync(historyOf(box))
    .sort()
    .map((name) => join(historyOf(box), name));

test("restores the exact tree that a forced run overwrote", async () => {
  const big = new Uint8Array(3 * 2 ** 20).map((_, index) => index % 251);
  const box = sandbox()
    .spec("x", {
      template: {
        a: "new",
        big: "new",
        toLink: link("a"),
        fromLink: "new",
        "old/new": "n",
        "new/deep/f": executable("f"),
        "empty/": FOLDER,
        same: "same",
      },
    })
    .write({
      a: executable("mine"),
      big,
      toLink: "mine",
      fromLink: link("nowhere"),
      "old/": FOLDER,
      same: "same",
    });
  chmodSync(box.path("a"), 0o4710);
  chmodSync(box.path("toLink"), 0o400);
  const before = exactTree(box.cwd);
  await box.ok(["x", "--force"]);
  await box.ok(["undo"], {
    stdout: ["  restore   a\n", "  remove    empty/\n", "4 restored, 3 removed.\n"],
  });
  expect(exactTree(box.cwd)).toEqual(before);
  await box.fails(["undo"], NOTHING);
  expect(historyFiles(box)).toEqual([]);
});

test("goes back through updates, one at a time, to before the destination existed", async () => {
  const box = sandbox();
  const versions = [
    { text: "1\n2\n3\n4\n", "gone/deep/file": "g", tool: "t", swap: "file", "empty/": FOLDER },
    { text: "1\n2\n3\nfour\n", "swap/inner": "folder", tool: executable("t") },
    { text: "conflict\n2\n3\nfour\n", swap: "file again" },
  ];
  const trees = [];
  for (const [index, template] of versions.entries()) {
    rmSync(join(box.root, "x"), { recursive: true, force: true });
    box.spec("x", { template });
    trees.push(exactTree(box.cwd));
    await box.run([index === 0 ? "x" : "update", "-o", "new/p"], { code: index === 2 ? 1 : 0 });
    if (index > 0) continue;
    box.write({ "new/p/text": "mine\n2\n3\n4\n" });
    chmodSync(box.path("new/p/gone/deep"), 0o750);
  }
  for (const tree of [trees[2], trees[1]]) {
    await box.ok(["undo", "-o", "new/p"]);
    expect(exactTree(box.cwd)).toEqual(tree);
  }
  await box.fails(["undo", "-o", "new/p"], ["text (edited since)"]);
  box.write({ "new/p/text": versions[0].text });
  await box.ok(["undo", "-o", "new/p"], { stdout: ["removed too"] });
  expect(box.tree()).toEqual({});
  await box.fails(["undo", "-o", "new/p"], NOTHING);
  expect(box.tree()).toEqual({});
});

test("an update can be made again after it was undone, and still merges", async () => {
  const box = sandbox().spec("x", { template: { a: "1\n2\n3\n4\n" } });
  await box.ok(["x"]);
  box.write({ a: "mine\n2\n3\n4\n" }).spec("x", { template: { a: "1\n2\n3\nnew\n" } });
  for (const command of ["update", "update", "undo"]) await box.ok([command]);
  expect(box.read("a")).toBe("mine\n2\n3\n4\n");
  await box.ok(["update"]);
  expect(box.read("a")).toBe("mine\n2\n3\nnew\n");
});

describe("after the project changed", () => {
  async function updated() {
    const box = sandbox().spec("x", {
      template: { changed: "1\n", "sub/gone": "g\n", "sub/stays": "" },
    });
    await box.ok(["x"]);
    const before = box.tree();
    box.spec("x", { template: { changed: "2\n", "sub/gone": REMOVED, "new/deep/added": "a\n" } });
    await box.ok(["update"]);
    return { box, before };
  }

  test.each([
    [{ changed: "mine" }, "changed (edited since)"],
    [{ changed: executable("2\n") }, "changed (edited since)"],
    [{ changed: REMOVED, "changed/inner": "mine" }, "changed (edited since)"],
    [{ "new/deep/added": "mine" }, "new/deep/added (edited since)"],
    [{ "new/deep/added": link("a") }, "new/deep/added (edited since)"],
    [{ "sub/gone": "mine" }, "sub/gone (created since)"],
    [{ sub: link("../home") }, "sub/gone (a folder above it is now"],
    [{ ".bootstrap.json": "{}" }, ".bootstrap.json (edited since)"],
    [{ ".bootstrap.json": REMOVED }, ".bootstrap.json (deleted since)"],
  ])("%j is listed, and nothing changes", async (edit, listed) => {
    const { box } = await updated();
    const edited = box.write(edit).tree();
    for (const more of [[], ["--dry-run"]]) await box.fails(["undo", ...more], [listed]);
    expect(box.tree()).toEqual(edited);
  });

  test.each([[{ changed: REMOVED, new: REMOVED }], [{ changed: "1\n", "sub/gone": "g\n" }]])(
    "%j loses nothing, so undo goes ahead",
    async (edit) => {
      const { box, before } = await updated();
      await box.write(edit).ok(["undo"]);
      expect(box.tree()).toEqual(before);
    },
  );

  test("files that were added in generated folders stay", async () => {
    const { box, before } = await updated();
    await box
      .write({ "new/deep/mine": "m" })
      .ok(["undo"], { stdout: ["  keep      new/deep/ (", "1 kept"] });
    expect(box.tree()).toEqual({ ...before, "new/deep/mine": "m" });
  });
});

test.each(["true", "input"])(
  "a fresh checkout with core.autocrlf=%s is no edit",
  async (autocrlf) => {
    const template = { lf: "a\nb\n", crlf: "a\r\nb\r\n", mixed: "a\r\nb\n", mine: "new\n" };
    const box = sandbox().spec("x", { template }).write({ mine: "old\n" });
    await box.ok(["x", "--force"]);
    box.git("", "init", "--quiet");
    box.git("", "config", "core.autocrlf", autocrlf);
    box.commit("");
    await box.shell("rm lf crlf mixed mine .bootstrap.json && git checkout --quiet .");
    expect(box.read("mixed")).not.toBe(template.mixed);
    await box.ok(["undo"]);
    expect(readdirSync(box.cwd).sort()).toEqual([".git", "mine"]);
    expect(box.read("mine")).toBe("old\n");
  },
);

test("--dry-run, --diff and --json describe the undo", async () => {
  const box = sandbox()
    .spec("x", { template: { a: "new\n", b: "b\n" } })
    .write({ a: "mine\n" });
  await box.ok(["x", "--force"]);
  const after = box.tree();
  await box.ok(["undo", "-n"], {
    stdout: ["  restore   a\n  remove    b\n", "Nothing was written"],
  });
  await box.ok(["undo", "--diff"], { stdout: ["-new\n+mine\n", "+++ /dev/null"] });
  const json = async (args, code) =>
    JSON.parse((await box.run(["undo", "--json", ...args], { code })).stdout);
  expect((await json(["--diff"])).files[0].diff).toContain("-new\n+mine\n");
  expect(box.tree()).toEqual(after);
  box.write({ b: "edited" });
  expect(await json([], 1)).toMatchObject({
    undone: false,
    files: [{ path: "b", action: "conflict", reason: "edited" }],
  });
  box.write({ b: "b\n" });
  expect(await json([])).toMatchObject({
    version: 1,
    undone: true,
    files: [
      { path: "a", action: "restore" },
      { path: "b", action: "remove" },
    ],
  });
  expect(box.tree()).toEqual({ a: "mine\n" });
});

test("a spec without a record can be undone", async () => {
  const box = sandbox()
    .spec("x", { json: { $record: false }, template: { a: "new", b: "b" } })
    .write({ a: "mine" });
  await box.ok(["x", "--force"]);
  expect(box.tree()).toEqual({ a: "new", b: "b" });
  await box.ok(["undo"]);
  expect(box.tree()).toEqual({ a: "mine" });
});

describe("history follows the folder", () => {
  const generated = async () => {
    const box = sandbox().spec("x", { template: { a: "a" } });
    await box.ok(["x", "-o", "p"]);
    return box;
  };

  test("when it is moved, and not to another that takes its name", async () => {
    const box = await generated();
    if (!(statSync(box.cwd).birthtimeMs > 0)) return;
    renameSync(box.path("p"), box.path("q"));
    await box.write({ "p/": FOLDER }).fails(["undo", "-o", "p"], NOTHING);
    await box.ok(["undo", "-o", "q"]);
    expect(box.tree()).toEqual({ "p/": FOLDER });
  });

  test("when it is reached through a symlink, or from inside", async () => {
    const box = (await generated()).write({ l: link("p") });
    await box.ok(["undo", "-n", "-o", "l"], { stdout: ["remove    a"] });
    await box.ok(["undo"], { cwd: "p" });
    expect(existsSync(box.path("p"))).toBe(false);
  });

  test("but not into a project that was deleted and generated again", async () => {
    const box = (await generated()).write({ p: REMOVED });
    await box.ok(["x", "-o", "p"]);
    await box.write({ "p/mine": "m" }).ok(["undo", "-o", "p"]);
    await box.write({ "p/a": "a" }).fails(["undo", "-o", "p"], NOTHING);
  });
});

describe("the store", () => {
  const twoRuns = async () => {
    const box = sandbox().write({ b: "precious" });
    for (const name of ["a", "b"])
      box.spec(name, { json: { $record: false }, template: { [name]: name } });
    await box.ok(["a"]);
    return box;
  };

  test("keeps 20 runs of a project, for 30 days, for its owner alone", async () => {
    const box = sandbox().spec("x", {
      json: { n: line(), $record: false },
      template: { "a.liquid": "{{ n }}" },
    });
    await box.ok(["x", "-s", "n=old", "-o", "old"]);
    const [old] = historyFiles(box);
    renameSync(old, old.replace(/history\/\d+/, `history/${Date.now() - 31 * 86_400_000}`));
    for (let n = 0; n < 22; n++) await box.ok(["x", "--force", "-s", `n=${n}`, "-o", "p"]);
    await box.fails(["undo", "-o", "old"], NOTHING);
    expect(historyFiles(box)).toHaveLength(20);
    for (const path of [historyOf(box), ...historyFiles(box)])
      expect(statSync(path).mode & 0o077).toBe(0);
    await box.ok(["undo", "-o", "p"]);
    expect(box.read("p/a")).toBe("20");
  });

  test("says when old content is too large, and undo does not skip that run", async () => {
    const box = await twoRuns();
    truncateSync(box.path("b"), 513 * 2 ** 20);
    await box.ok(["b", "--force"], { stderr: ["warning: ", "cannot be undone", "512 MiB"] });
    await box.fails(["undo"], ["could not be saved"]);
    expect(box.tree()).toEqual({ a: "a", b: "b" });
  });

  test("says when it cannot be written, but only if something is overwritten", async () => {
    const box = await twoRuns();
    const env = { XDG_STATE_HOME: box.path("a") };
    await box.ok(["b", "-o", "fresh"], { env });
    await box.ok(["b", "--force"], {
      env,
      stderr: ["overwrites or removes 1 file", "cannot be undone"],
    });
  });

  test.each([
    ["precious", "poisoned", "is damaged"],
    ['"path":"b"', '"path":"a"', "is damaged"],
    [/\n$/, "", "is damaged"],
    ["bootstrap-undo 1", "bootstrap-undo 2", "newer version"],
  ])("is not believed if %s became %s", async (from, to, message) => {
    const box = await twoRuns();
    await box.ok(["b", "--force"]);
    const file = historyFiles(box).at(-1);
    writeFileSync(file, readFileSync(file, "utf8").replace(from, to));
    await box.fails(["undo"], [message]);
    expect(box.tree()).toEqual({ a: "a", b: "b" });
  });
});

test("undos at once never revert one run twice", async () => {
  const box = sandbox()
    .spec("x", { template: { a: "new" } })
    .write({ a: "mine" });
  await box.ok(["x", "--force"]);
  const results = await Promise.all([1, 2, 3].map(() => box.run(["undo"], { code: UNCHECKED })));
  expect(results.map(({ code }) => code).sort()).toEqual([0, 1, 1]);
  expect(box.tree()).toEqual({ a: "mine" });
});

describe.skipIf(cannotCasefold)("on a disk that ignores case", () => {
  test("overwritten files come back under their own spelling, by any spelling of -o", async () => {
    const mine = {
      "Shop/readme": "mine",
      "Shop/cafe\u0301": link("x"),
      "Shop/docs/link": link("y"),
    };
    const box = mountCasefold(sandbox())
      .spec("x", {
        template: { README: "new", "Caf\u00e9": "new", "Docs/LINK": "new", "Docs/b": "b" },
      })
      .write(mine);
    await box.ok(["x", "--force", "-o", "shop"], { stderr: ANY });
    await box.ok(["undo", "-o", "SHOP"]);
    expect(box.tree()).toEqual(mine);
  });
});

test("folders that differ only in case have their own history", async () => {
  const box = sandbox().spec("x", { template: { a: "a" } });
  await box.ok(["x", "-o", "shop"]);
  if (existsSync(box.path("SHOP"))) return;
  await box.ok(["x", "-o", "SHOP"]);
  await box.ok(["undo", "-o", "shop"]);
  expect(readdirSync(box.cwd)).toEqual(["SHOP"]);
});

test("after a teammate's undo, the update of a file with a secret is offered again", async () => {
  const env = (text) => ({ "env.liquid": `{{ token }} ${text}\n` });
  const box = sandbox().spec("x", {
    json: { token: line({ type: "secret" }) },
    template: env("old"),
  });
  await box.ok(["x", "-s", "token=a-long-secret"]);
  box.spec("x", { template: env("new") });
  const teammate = { env: { XDG_STATE_HOME: join(box.base, "teammate") }, code: [0, 1] };
  const update = async () => {
    await box.run(["update", "-s", "token=a-long-secret"], teammate);
    return box.tree();
  };
  const updated = await update();
  expect(Object.values(updated)).toContain("a-long-secret new\n");
  await box.ok(["undo"], { ...teammate, code: 0 });
  expect(await update()).toEqual(updated);
});
