import { describe, expect, test } from "bun:test";
import { chmodSync, mkdtempSync, readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { cannotTrace, injecting, stepsOf } from "../support/faults.ts";
import { asOrdinaryUser, cannot, isLinux } from "../support/machine.ts";
import { ANY, inSandbox, line, sandbox, UNCHECKED } from "../support/sandbox.ts";
import { executable, FOLDER, link, REMOVED, sh } from "../support/tree.ts";

const template = {
  a: "new a",
  "sub/b": "new b",
  "sub/c": "c",
  "fresh/deep/d": executable("d"),
  "fresh/l": link("deep"),
  z: link("a"),
};
const mine = { a: "my a", "sub/b": "my b", keep: "k", z: link("keep") };

const SCENARIOS = {
  "generating into a new folder": async (box) => {
    box.spec("x", { template });
    return ["x", "-o", "new/project"];
  },
  "overwriting files": async (box) => {
    box.spec("x", { template }).write(mine);
    return ["x", "--force"];
  },
  "overwriting by copying": async (box) => {
    box.spec("x", { template }).write(mine);
    return ["x", "--force", "--keep-failed"];
  },
  updating: async (box) => {
    box.spec("x", {
      template: { merged: "1\n2\n3\n4\n", "gone/file": "g", tool: "t", changed: "old" },
    });
    await box.ok(["x"]);
    box.write({ merged: "mine\n2\n3\n4\n", tool: "my tool" });
    box.spec("x", {
      template: {
        merged: "1\n2\n3\ntheirs\n",
        gone: REMOVED,
        tool: executable("t"),
        changed: "new",
        "added/file": "a",
      },
    });
    return ["update"];
  },
};

const withoutWork = (tree) =>
  Object.fromEntries(Object.entries(tree).filter(([path]) => !path.includes(".bootstrap-apply-")));

/** Calls `check` with a fresh sandbox for each step of the scenario's apply. */
async function atEveryStep(scenario, fault, check) {
  const clean = sandbox();
  const steps = await stepsOf(clean, await scenario(clean), clean.cwd);
  const after = clean.tree();
  expect(steps.length).toBeGreaterThan(8);
  const outcomes = new Set();
  for (const step of steps) {
    await inSandbox(async (box) => {
      const args = await scenario(box);
      const before = box.tree();
      const result = await box.run(args, { through: injecting(box, step, fault), code: UNCHECKED });
      const context = `${fault} at ${step}: ${JSON.stringify(result)}`;
      outcomes.add(await check({ box, args, before, after, result, context }));
    });
  }
  return outcomes;
}

const leftInTmp = (box) =>
  readdirSync(box.tmp).filter((name) => !name.startsWith("bootstrap-failed-"));

describe.skipIf(cannotTrace).each(Object.entries(SCENARIOS))("%s", (_, scenario) => {
  test("an error at any step leaves the destination wholly old, or wholly new", async () => {
    const outcomes = await atEveryStep(
      scenario,
      "error=EIO",
      ({ box, before, after, result, context }) => {
        expect(box.tree(), context).toEqual(result.code === 0 ? after : before);
        expect(result.stderr, context).toMatch(
          result.code === 0 ? /^$/ : /error: cannot .*input\/output/,
        );
        expect(leftInTmp(box)).toEqual([]);
        return result.code;
      },
    );
    expect([...outcomes].filter((one) => one !== 0)).toEqual([1]);
  });

  test.each([
    ["INT", 130],
    ["TERM", 143],
  ])("SIG%s at any step does too", async (signal, code) => {
    const outcomes = await atEveryStep(
      scenario,
      `signal=${signal}`,
      ({ box, before, after, result, context }) => {
        expect(box.tree(), context).toEqual(result.code === code ? before : after);
        expect(leftInTmp(box)).toEqual([]);
        return result.code;
      },
    );
    expect([...outcomes].filter((one) => one !== 0)).toEqual([code]);
  });

  test("after SIGKILL at any step no file is half written, and the next run recovers", async () => {
    const outcomes = await atEveryStep(
      scenario,
      "signal=KILL",
      async ({ box, args, before, after, result, context }) => {
        expect(result.code, context).toBe(137);
        for (const [path, content] of Object.entries(withoutWork(box.tree()))) {
          if (content !== FOLDER)
            expect([before[path], after[path]], context).toContainEqual(content);
        }
        // A spec that fails shows what recovery alone does.
        box.spec("failing", { json: { $staged: true }, runner: sh("exit 3") });
        const { stderr } = await box.expect(
          ["failing", ...(args.includes("-o") ? args.slice(1) : [])],
          { code: 3, stderr: ANY },
        );
        const hasOnlyFolders = Object.values(box.tree()).every((content) => content === FOLDER);
        if (stderr.includes("Recovered")) expect(box.tree(), context).toEqual(before);
        else if (!hasOnlyFolders) expect([before, after], context).toContainEqual(box.tree());
        await box.ok(args);
        expect(box.tree(), context).toEqual(after);
        expect(leftInTmp(box)).toEqual([]);
        return stderr.includes("Recovered");
      },
    );
    expect(outcomes).toContain(true);
  });
});

describe.skipIf(cannotTrace)("when the last rename of an overwrite is reached", () => {
  async function interrupted(fault, code, everyLater = "") {
    const [clean, box] = [sandbox(), sandbox()];
    const steps = await stepsOf(
      clean,
      await SCENARIOS["overwriting files"](clean),
      ".bootstrap.json",
    );
    const [name, nth] = steps.at(-1);
    const args = await SCENARIOS["overwriting files"](box);
    const result = await box.run(args, {
      through: injecting(box, [name, nth + everyLater], fault),
      code,
    });
    return { box, result };
  }

  test("and the undo fails too, the old files wait for the next run", async () => {
    const { box, result } = await interrupted("error=EIO", 1, "+");
    expect(result.stderr).toContain("No file is lost");
    await box.fails(["x"], ["Recovered", "3 conflicts"]);
    expect(box.tree()).toEqual(mine);
  });

  test("and we are killed, the user's later edits survive the recovery", async () => {
    const { box } = await interrupted("signal=KILL", 137);
    box.write({ a: "edited since", "fresh/deep/d": "edited too", "fresh/own": "own" });
    await box.ok(["x", "--dry-run"], { stderr: ["was interrupted"] });
    await box.fails(["x"], ["Recovered", "a.bootstrap-old"]);
    expect(box.tree()).toEqual({
      ...mine,
      a: "edited since",
      "a.bootstrap-old": "my a",
      "fresh/deep/d": "edited too",
      "fresh/own": "own",
    });
  });
});

test("a journal that came with the project cannot reach outside it", async () => {
  const box = sandbox()
    .spec("x", { template: { a: "" } })
    .write({ victim: "" }, "../home");
  const id = box.git("", "hash-object", "../home/victim");
  const changes = ["../home/victim", join(box.home, "victim"), "out/victim", ".git/config"].map(
    (path) => ({ kind: "add", path, id }),
  );
  const work = ".bootstrap-apply-0-0-1-1";
  box.write({
    out: link("../home"),
    ".git/config": "",
    [`${work}/journal.json`]: JSON.stringify({ version: 1, changes }),
  });
  utimesSync(box.path(work), 0, 0);
  await box.ok(["x"], { stderr: ["Recovered"] });
  expect(box.read("../home/victim")).toBe("");
  expect(box.files()).toEqual({ a: "", out: link("../home"), ".git/config": "" });
});

test.skipIf(cannot("unshare", "-rm", "true")).each(["cwd", "tmp"])(
  "a full disk at %s changes nothing",
  async (folder) => {
    const box = sandbox().spec("x", { template: { a: "new", big: "\0".repeat(2 ** 20) } });
    const script = `mount -t tmpfs -o size=256k none ../${folder} && cd ../cwd && echo old > a && "$0" x --force; echo "exit $?"; ls -A . ../tmp; cat a`;
    await box.expect([], {
      through: ["unshare", "-rm", "sh", "-c", script],
      stdout: "exit 1\n.:\na\n\n../tmp:\nold\n",
      stderr: ["no space is left"],
    });
  },
);

test("an unwritable subfolder undoes the rest", async () => {
  const box = sandbox().spec("x", { template }).write(mine);
  const user = asOrdinaryUser(box);
  chmodSync(box.path("sub"), 0o555);
  await box.fails(["x", "--force"], ["cannot write sub/c: permission denied"], user);
  expect(box.tree()).toEqual(mine);
  await box.fails(["x", "-o", "sub/new"], ["cannot write in sub/new: permission denied"], user);
  expect(readdirSync(box.tmp)).toEqual([]);
});

test.skipIf(!isLinux)("staging may be on another file system", async () => {
  const box = sandbox()
    .spec("x", { template: { ...template, big: "x".repeat(2 ** 21), "empty/": FOLDER } })
    .write(mine);
  const TMPDIR = mkdtempSync("/dev/shm/bootstrap-test-");
  try {
    expect(statSync(TMPDIR).dev).not.toBe(statSync(box.cwd).dev);
    await box.ok(["x", "--force"], { env: { TMPDIR } });
    expect(box.files()).toEqual({ ...mine, ...box.tree(join(box.root, "x/template")) });
    expect(readdirSync(TMPDIR)).toEqual([]);
  } finally {
    rmSync(TMPDIR, { recursive: true });
  }
});

test("runs at once into one destination take turns", async () => {
  const many = Object.fromEntries(
    Array.from({ length: 150 }, (_, index) => [`f${index}.liquid`, "{{ who }}"]),
  );
  const box = sandbox().spec("x", { json: { who: line() }, template: many });
  const race = (...args) =>
    Promise.all(
      ["a", "b", "c", "d"].map((who) =>
        box.run(["x", "-o", "p", "-s", `who=${who}`, ...args], { code: UNCHECKED }),
      ),
    );
  const authors = () => [
    ...new Set([...Object.values(box.files("p")), box.record("p").specs[0].answers.who]),
  ];
  expect((await race()).map(({ code }) => code).sort()).toEqual([0, 1, 1, 1]);
  expect(authors()).toHaveLength(1);
  expect((await race("--force")).map(({ code }) => code)).toEqual([0, 0, 0, 0]);
  expect(authors()).toHaveLength(1);
  expect(readdirSync(box.path("p"))).toHaveLength(151);
});

test("different specs at once all end up in the record", async () => {
  const box = sandbox();
  const names = ["a", "b", "c", "d"];
  for (const name of names) box.spec(name, { template: { [name]: name } });
  await Promise.all(names.map((name) => box.ok([name], { stderr: ANY })));
  expect(box.record().specs.map(({ name }) => name)).toEqual(names);
});
