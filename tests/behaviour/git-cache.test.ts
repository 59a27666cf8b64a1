import { expect, test } from "bun:test";
import { readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { cannotCasefold, mountCasefold } from "../support/casefold.ts";
import { remote, withLocalHosts } from "../support/git-remotes.ts";
import { serveRepositories } from "../support/git-server.ts";
import { sandbox } from "../support/sandbox.ts";
import { until } from "../support/terminal.ts";

const cacheOf = (box) => join(box.home, ".cache/bootstrap/git");
const clonesIn = (box) => readdirSync(cacheOf(box)).filter((name) => name.startsWith("bootstrap-"));
const digest = (text) => Bun.SHA256.hash(text, "hex").slice(0, 32);

test("the clone of a killed fetch is removed by the next use of any repository", async () => {
  const box = withLocalHosts(sandbox());
  box.commit(remote("slow"), { "template/a": "a" });
  box.commit(remote("other"), { "template/b": "b" });
  const server = serveRepositories(box.path("../remote"));
  const release = server.stallFetches();
  const child = box.start([`http://127.0.0.1:${server.port}/acme/slow`]);
  await until(() => server.requests.join().includes("command=fetch"));
  await box.ok(["gh:acme/other", "-o", "one"]);
  expect(clonesIn(box)).toHaveLength(1);
  child.kill("SIGKILL");
  expect(await child.exited).toBe(137);
  await box.ok(["gh:acme/other", "-o", "two", "--offline"]);
  expect(clonesIn(box)).toEqual([]);
  release();
});

test("a clone from before a reboot is removed once it is a day old", async () => {
  const box = withLocalHosts(sandbox());
  box.commit(remote("spec"), { "template/a": "a" });
  const [old, recent] = ["bootstrap-0-1-1-oldold", "bootstrap-0-1-1-recent"];
  box.write({ [`${old}/git/HEAD`]: "", [`${recent}/git/HEAD`]: "" }, cacheOf(box));
  utimesSync(join(cacheOf(box), old), 0, 0);
  await box.ok(["gh:acme/spec"]);
  expect(clonesIn(box)).toEqual([recent]);
});

test("a checkout that version 0.1.0 cached is used, unless it may lack something", async () => {
  const box = withLocalHosts(sandbox());
  const [folder, commit] = [
    join(cacheOf(box), digest("https://github.com/acme/spec")),
    "a".repeat(40),
  ];
  box.write({ [`${commit}/template/a`]: "a", [`ref-${digest("")}`]: commit }, folder);
  await box.ok(["gh:acme/spec", "--offline"]);
  expect(box.files()).toEqual({ a: "a" });
  box.write({ [`${commit}/.gitmodules`]: "" }, folder);
  await box.fails(["gh:acme/spec", "--offline"], ["not in the cache"]);
});

function withFoldingCache() {
  const box = withLocalHosts(sandbox());
  return mountCasefold(box, join(box.home, ".cache"));
}

test.skipIf(cannotCasefold)(
  "URLs and refs that differ only by case stay apart",
  async () => {
    const box = withFoldingCache();
    box.commit(remote("Spec"), { "template/a": "other repository" });
    const first = box.commit(remote("spec"), { "template/a": "upper" });
    box.git(remote("spec"), "branch", "Fix");
    box.commit(remote("spec"), { "template/a": "lower" });
    box.git(remote("spec"), "branch", "fix");
    box.git(remote("spec"), "branch", "FIX/more");
    const cases = [
      [`spec#${first.slice(0, 8)}`, "upper"],
      ["spec#Fix", "upper"],
      ["spec#fix", "lower"],
      ["spec", "lower"],
      ["Spec", "other repository"],
    ];
    for (const options of [[], ["--offline"]]) {
      for (const [index, [source, content]] of cases.entries()) {
        const out = `p${index}${options}`;
        await box.ok([`gh:acme/${source}`, "-o", out, ...options]);
        expect(box.read(`${out}/a`)).toBe(content);
      }
    }
  },
  60_000,
);

const COLLIDING = {
  "case/template/README": "upper",
  "case/template/readme": "lower",
  "accent/template/caf\u00e9/a": "composed",
  "accent/template/cafe\u0301/b": "decomposed",
  "Twin/template/a": "upper",
  "twin/template/b": "lower",
  "sound/template/a": "a",
};

test.skipIf(cannotCasefold)(
  "names that collide in the cache stop the spec that has them",
  async () => {
    const box = withFoldingCache();
    box.commit(remote("specs"), COLLIDING);
    await box.fails(["gh:acme/specs/case"], ["case/template/README", "case/template/readme"]);
    await box.fails(["gh:acme/specs/accent"], ["the same name"]);
    await box.fails(["gh:acme/specs/twin"], ["the same name as"]);
    await box.ok(["gh:acme/specs/SOUND"]);
    expect(box.files()).toEqual({ a: "a" });
    expect(box.record().specs[0]).toMatchObject({ name: "sound", source: { subdir: "sound" } });
  },
  60_000,
);

test.skipIf(process.platform !== "linux")(
  "those names are fine where the disk minds case",
  async () => {
    const box = withLocalHosts(sandbox());
    box.commit(remote("specs"), COLLIDING);
    await box.ok(["gh:acme/specs/twin"]);
    expect(box.files()).toEqual({ b: "lower" });
  },
);

test.skipIf(cannotCasefold)("a local spec is recorded as the disk spells it", async () => {
  const box = sandbox();
  mountCasefold(box, box.root).spec("team/Caf\u00e9", { template: { a: "a" } });
  await box.ok(["TEAM/cafe\u0301", "-o", "named"]);
  expect(box.record("named").specs[0].source).toEqual({ kind: "root", name: "team/Caf\u00e9" });
  await box.ok(["../specs/Team/CAF\u00c9", "-o", "by-path"], { env: { BOOTSTRAP_ROOT_DIR: "" } });
  expect(box.record("by-path").specs[0].source.path).toEndWith("specs/team/Caf\u00e9");
});
