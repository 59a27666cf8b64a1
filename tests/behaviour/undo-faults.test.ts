import { describe, expect, test } from "bun:test";
import { chmodSync, readdirSync } from "node:fs";
import { cannotCasefold, mountCasefold } from "../support/casefold.ts";
import { exactTree } from "../support/exact-tree.ts";
import { cannotTrace, injecting, stepsOf } from "../support/faults.ts";
import { ANY, sandbox, UNCHECKED } from "../support/sandbox.ts";
import { executable, link, REMOVED, sh } from "../support/tree.ts";

const NOTHING = "there is nothing to undo";

/** Each makes the run to undo. The update's has an earlier run behind it. */
const SCENARIOS = {
  "a run into a new folder": async (box) => {
    await box.spec("x", { template: { a: "a", "sub/b": "b" } }).ok(["x", "-o", "p"]);
  },
  "an update": async (box) => {
    box.spec("x", { template: { changed: "old", "gone/file": "g", tool: "t", z: link("a") } });
    await box.ok(["x", "-o", "p"]);
    box.write({ "p/tool": "my tool" });
    chmodSync(box.path("p/gone"), 0o750);
    const template = {
      changed: "new",
      gone: REMOVED,
      tool: executable("t"),
      "added/file": "a",
      z: link("b"),
    };
    await box.spec("x", { template }).ok(["update", "-o", "p"]);
  },
};

const EXIT_CODES = { "error=EIO": 1, "signal=TERM": 143, "signal=KILL": 137 };
const UNDO = ["undo", "-o", "p"];

/** A spec that fails shows what recovery alone does. */
const recover = (box) =>
  box
    .spec("failing", { json: { $staged: true }, runner: sh("exit 3") })
    .expect(["failing", "-o", "p"], { code: 3, stderr: ANY });

/** The record has the date, which may change between two sandboxes. */
const withoutDate = (tree) => JSON.parse(JSON.stringify(tree).replace(/\d{4}-\d\d-\d\d/g, ""));
const treeOf = (box) => withoutDate(exactTree(box.cwd));

/** The project, the store and the temporary folder. */
const stateOf = (box) => [box.cwd, box.home, box.tmp].map((folder) => exactTree(folder));

/**
 * Injects a fault at each step that `args` makes in the project or in the history, and calls `check`.
 * A fault that leaves no trace gives the same state as any other such fault. Only the first of those
 * needs the check; after the others, the sandbox is used again for the next step.
 */
async function atEveryStep({ prepare, args, fault, touching = /\/cwd\b|\/history\b/ }, check) {
  const prepared = async () => {
    const box = sandbox();
    await prepare(box);
    return { box, before: treeOf(box), state: stateOf(box) };
  };
  const { box: clean } = await prepared();
  const steps = await stepsOf(clean, args, touching);
  const after = treeOf(clean);
  expect(steps.length).toBeGreaterThan(4);
  const outcomes = new Set();
  let untouched;
  let hasCheckedUntouched = false;
  for (const step of steps) {
    const { box, before, state } = untouched ?? (await prepared());
    const result = await box.run(args, { through: injecting(box, step, fault), code: UNCHECKED });
    const context = `${fault} at ${step}: ${JSON.stringify(result)}`;
    if (fault === "signal=KILL") {
      expect(result.code, context).toBe(EXIT_CODES[fault]);
      await recover(box);
    } else expect(readdirSync(box.tmp), context).toEqual([]);
    untouched = Bun.deepEquals(stateOf(box), state) ? { box, before, state } : undefined;
    if (untouched) expect(result.code, context).toBe(EXIT_CODES[fault]);
    if (untouched && hasCheckedUntouched) continue;
    hasCheckedUntouched ||= untouched !== undefined;
    untouched = undefined;
    outcomes.add(await check({ box, before, after, result, context }));
  }
  return [...outcomes].sort();
}

const FAULTS = Object.entries(EXIT_CODES);

describe.skipIf(cannotTrace).each(Object.entries(SCENARIOS))("undoing %s", (_, prepare) => {
  test.each(FAULTS)(
    "is all or nothing with %s at any step",
    async (fault, code) => {
      const outcomes = await atEveryStep(
        { prepare, args: UNDO, fault },
        async ({ box, before, after, result, context }) => {
          const isUndone = !Bun.deepEquals(treeOf(box), before);
          if (fault !== "signal=KILL") expect(result.code, context).toBe(isUndone ? 0 : code);
          // The history agrees with the project: a run that is still there is the next to be undone.
          if (!isUndone) await box.ok(UNDO);
          // Removing the emptied destination comes after the commit.
          const isEmptied = isUndone && Bun.deepEquals(box.tree("p"), {});
          if (!isEmptied) expect(treeOf(box), context).toEqual(after);
          const { stdout, stderr } = await box.run([...UNDO, "--dry-run"], { code: [0, 1] });
          expect(stdout + stderr, context).toContain(after.p ? "tool (edited since)" : NOTHING);
          return isUndone;
        },
      );
      expect(outcomes).toEqual([false, true]);
    },
    120_000,
  );
});

describe.skipIf(cannotTrace)("a fault at any step of a run", () => {
  // Without a record, nothing but the history tells the two runs apart.
  const prepare = async (box) => {
    for (const name of ["a", "b"]) {
      box.spec(name, { json: { $record: false }, template: { [name]: name } });
    }
    await box.write({ "p/b": "mine" }).ok(["a", "-o", "p"]);
  };

  test.each(FAULTS)(
    "(%s) never makes undo revert the wrong run",
    async (fault) => {
      const outcomes = await atEveryStep(
        { prepare, args: ["b", "--force", "-o", "p"], fault },
        async ({ box, result, context }) => {
          const isApplied = box.read("p/b") === "b";
          const isKept = !(isApplied && result.stderr.includes("cannot be undone"));
          await box.run(UNDO, { code: isKept ? 0 : 1 });
          const undone = isApplied ? { a: "a", b: "mine" } : { b: "mine" };
          expect(box.tree("p"), context).toEqual(isKept ? undone : { a: "a", b: "b" });
          return isApplied;
        },
      );
      expect(outcomes).toEqual([false, true]);
    },
    120_000,
  );
});

describe.skipIf(cannotTrace || cannotCasefold)("a rename that only changes case", () => {
  const old = { "Readme.md": "same", "Src/a": "same" };
  const renamed = { "README.md": "same", "src/a": "same" };
  const update = ["update", "-o", "p"];
  const generate = async (box) => {
    await mountCasefold(box).spec("x", { template: old }).ok(["x", "-o", "p"]);
    box.spec("x", { template: { "Readme.md": REMOVED, Src: REMOVED, ...renamed } });
  };
  const generateAndUpdate = async (box) => {
    await generate(box);
    await box.ok(update);
  };

  test.each([
    ["update", generate, update, "src/a"],
    ["undo", generateAndUpdate, UNDO, "Src/a"],
  ])(
    "is rolled back after a kill at any step of %s",
    async (_, prepare, args, wanted) => {
      await atEveryStep(
        { prepare, args, fault: "signal=KILL", touching: /\/p\/(readme|src)/i },
        ({ box, before, after, context }) => {
          expect(treeOf(box), context).toEqual(before);
          expect(Object.keys(after)).toContain(`p/${wanted}`);
        },
      );
    },
    240_000,
  );
});
