import { describe, expect, test } from "bun:test";
import { lchownSync } from "node:fs";
import { exactTree } from "../support/exact-tree.ts";
import { asOrdinaryUser, isRoot } from "../support/machine.ts";
import { sandbox } from "../support/sandbox.ts";
import { link, REMOVED, sh } from "../support/tree.ts";

const ownersIn = (folder) =>
  Object.fromEntries(
    Object.entries(exactTree(folder)).map(([path, about]) => [path, about.split(" ")[1]]),
  );

describe.skipIf(!isRoot)("when root writes", () => {
  test.each([[[]], [["--keep-failed"]]])(
    "an update %j keeps owners, and so does its undo",
    async (more) => {
      const template = {
        a: "1",
        merged: "1\n2\n3\n4\n",
        l: link("a"),
        "sub/b": "b",
        "gone/c": "c",
      };
      const box = sandbox().spec("x", { template });
      await box.ok(["x"]);
      await box.shell("sed -i s/1/mine/ merged && chown -hR 1000:1001 .");
      for (const path of ["a", "sub", "gone", "gone/c"]) lchownSync(box.path(path), 2000, 2001);
      const before = exactTree(box.cwd);
      box.spec("x", {
        template: {
          a: "2",
          merged: "1\n2\n3\nnew\n",
          l: link("b"),
          gone: REMOVED,
          "sub/new/d": "d",
          top: link("a"),
        },
      });
      await box.ok(["update", ...more]);
      const [project, other] = ["1000:1001", "2000:2001"];
      expect(ownersIn(box.cwd)).toEqual({
        ".bootstrap.json": project,
        a: other,
        merged: project,
        l: project,
        top: project,
        sub: other,
        "sub/b": project,
        "sub/new": other,
        "sub/new/d": other,
      });
      await box.ok(["undo"]);
      expect(exactTree(box.cwd)).toEqual(before);
    },
  );

  test("the repository that a runner made belongs to the project's owner", async () => {
    const runner = sh('git init --quiet "$OUT"; : > "$OUT/a"');
    const box = sandbox().spec("x", { json: { $staged: true }, runner });
    lchownSync(box.cwd, 1000, 1001);
    await box.ok(["x", "-o", "p"]);
    const owners = ownersIn(box.cwd);
    expect(owners).toHaveProperty(["p/.git/HEAD"]);
    expect(new Set(Object.values(owners))).toEqual(new Set(["1000:1001"]));
  });

  test("a new destination belongs to the owner of the folder that it is in", async () => {
    const box = sandbox().spec("x", { template: { "a/b/c": "", l: link("a") } });
    lchownSync(box.cwd, 1000, 1001);
    await box.ok(["x", "-o", "new/p"]);
    expect(new Set(Object.values(ownersIn(box.cwd)))).toEqual(new Set(["1000:1001"]));
  });
});

test.skipIf(!isRoot)("another user's file becomes yours when you overwrite it", async () => {
  const box = sandbox()
    .spec("x", { template: { a: "new" } })
    .write({ a: "theirs" });
  const user = asOrdinaryUser(box);
  lchownSync(box.path("a"), 2000, 2001);
  await box.ok(["x", "--force"], user);
  expect(ownersIn(box.cwd).a).toBe("65534:65534");
  await box.ok(["undo"], user);
  expect(box.tree()).toEqual({ a: "theirs" });
});
