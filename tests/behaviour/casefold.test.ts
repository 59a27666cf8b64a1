// Other tests rely on the case-folding file system, so its own behaviour is checked here.
import { describe, expect, test } from "bun:test";
import { chmodSync, linkSync, mkdirSync, renameSync, rmSync, statSync, utimesSync } from "node:fs";
import { cannotCasefold, mountCasefold } from "../support/casefold.ts";
import { sandbox } from "../support/sandbox.ts";
import { executable, link } from "../support/tree.ts";

describe.skipIf(cannotCasefold)("a file system that ignores case", () => {
  test("keeps a name, and finds it by any spelling", () => {
    const box = mountCasefold(sandbox()).write({ "Docs/Caf\u00e9": "text" });
    expect(box.read("DOCS/cafe\u0301")).toBe("text");
    expect(() => mkdirSync(box.path("docs"))).toThrow("EEXIST");
    expect(box.tree()).toEqual({ "Docs/Caf\u00e9": "text" });
    renameSync(box.path("Docs"), box.path("docs"));
    expect(box.tree()).toEqual({ "docs/Caf\u00e9": "text" });
    rmSync(box.path("docs/CAF\u00c9"));
    expect(() => box.read("DOCS/cafe\u0301")).toThrow("ENOENT");
  });

  test("has modes, times, hard links and symbolic links", async () => {
    const box = mountCasefold(sandbox()).write({ a: "text", soft: link("A") });
    linkSync(box.path("A"), box.path("hard"));
    expect(() => linkSync(box.path("a"), box.path("HARD"))).toThrow("EEXIST");
    chmodSync(box.path("HARD"), 0o755);
    utimesSync(box.path("soft"), 1, 2);
    await box.shell("touch -m -d @3 a");
    const { ino } = statSync(box.path("hard"));
    expect(statSync(box.path("a"))).toMatchObject({ ino, nlink: 2, atimeMs: 1000, mtimeMs: 3000 });
    expect(box.tree()).toEqual({
      a: executable("text"),
      hard: executable("text"),
      soft: link("A"),
    });
  });

  test("holds a git repository", () => {
    const box = mountCasefold(sandbox());
    box.commit("", { README: "text" });
    box.git("", "gc", "--quiet");
    box.git("", "fsck");
    expect(box.git("", "config", "core.ignorecase")).toBe("true");
    expect(box.git("", "status", "--porcelain")).toBe("");
  });

  test("does not let a spec overwrite a file that is spelt differently", async () => {
    const box = mountCasefold(sandbox())
      .spec("x", { template: { README: "new" } })
      .write({ readme: "mine" });
    await box.fails(["x"], ["conflict"]);
    expect(box.tree()).toEqual({ readme: "mine" });
  });
});
