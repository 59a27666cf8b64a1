// Real generators behind a staged runner, and a generator that adds to a project.
import { expect, test } from "bun:test";
import { existsSync, readdirSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { lacks } from "../support/machine.ts";
import { line, sandbox } from "../support/sandbox.ts";
import { sh } from "../support/tree.ts";

const SETTINGS = "shop/settings.py";
const KEY_LINE = /^SECRET_KEY = .*/m;

const django = (zone) => ({
  json: { $staged: true, $files: { "settings.py": "random" } },
  runner: sh(`django-admin startproject shop "$OUT" && cd "$OUT" &&
    sed -i.bak "s|^TIME_ZONE = .*|TIME_ZONE = '${zone}'|" ${SETTINGS} && rm ${SETTINGS}.bak`),
});

test.skipIf(lacks("django-admin"))(
  "Django's SECRET_KEY survives updates, also in a clone",
  async () => {
    const box = sandbox().spec("x", django("UTC"));
    await box.ok(["x", "-o", "p"]);
    const [key] = KEY_LINE.exec(box.read(`p/${SETTINGS}`));
    expect(box.read("p/.bootstrap.json")).not.toContain(key.slice(-20));
    box.commit("p");
    box.git("", "clone", "--quiet", "p", "clone");
    box.spec("x", django("Asia/Tokyo"));
    for (const [project, env] of [
      ["p", {}],
      ["clone", { HOME: box.path("teammate") }],
    ]) {
      const path = `${project}/${SETTINGS}`;
      await box.ok(["update", "-o", project], { env });
      expect(box.read(path)).toContain(key);
      expect(box.read(path)).toContain("Asia/Tokyo");
      const edited = box.read(path).replace(KEY_LINE, 'SECRET_KEY = os.environ["KEY"]');
      await box
        .write({ [path]: edited })
        .ok(["update", "-o", project], { env, stdout: ["up to date"] });
      expect(box.read(path)).toBe(edited);
    }
  },
);

test.skipIf(lacks("cargo"))("cargo init's repository moves into a new project only", async () => {
  const box = sandbox().spec("x", { json: { $staged: true }, runner: sh('cargo init -q "$OUT"') });
  const env = { RUSTUP_HOME: process.env.RUSTUP_HOME ?? join(homedir(), ".rustup") };
  await box.ok(["x", "-o", "shop"], { env });
  expect(box.git("shop", "rev-parse", "--show-toplevel")).toBe(box.path("shop"));
  expect(box.read("shop/Cargo.toml")).toContain('name = "shop"');
  const { stdout } = await box.run(["update", "-o", "shop"], { env });
  expect(stdout).toContain("up to date");
  const inner = await box.run(["x", "-o", "shop/inner"], { env });
  expect(inner.stdout + inner.stderr).toMatch(/\.git|repository/);
  expect(existsSync(box.path("shop/inner/.git"))).toBe(false);
});

test("what is ignored reaches neither the record nor the store", async () => {
  const box = sandbox().spec("x", {
    json: { $staged: true, $files: { node_modules: "ignore" } },
    runner: sh(
      'cd "$OUT"; mkdir node_modules; echo a > a; seq 500000 | sed "s/$/$$/" > node_modules/big.js',
    ),
  });
  await box.ok(["x"]);
  expect(box.files()).toEqual({ a: "a\n" });
  const stored = readdirSync(box.home, { recursive: true });
  expect(Math.max(...stored.map((name) => statSync(join(box.home, name)).size))).toBeLessThan(
    10_000,
  );
});

test("a file that the spec starts to ignore stays in the project", async () => {
  const template = { a: "", "lock.txt": "1" };
  const box = sandbox().spec("x", { template });
  await box.ok(["x"]);
  await box.spec("x", { json: { $files: { "lock.txt": "ignore" } } }).ok(["update"]);
  expect(box.files()).toEqual(template);
  expect(Object.keys(box.record().specs[0].files)).toEqual(["a"]);
});

const component = (body, exported, dependencies) => ({
  json: {
    $staged: true,
    $instance: "name",
    $files: { "/package.json": "merge", "/index.ts": "edit" },
    name: line(),
  },
  template: { "{{ name }}.ts.liquid": body, "package.json": JSON.stringify({ dependencies }) },
  runner: sh(`grep -qsxF "${exported}" "$OUT/index.ts" || echo "${exported}" >> "$OUT/index.ts"`),
});

test("three components share index.ts and package.json, and all of them update", async () => {
  const names = ["A", "B", "C"];
  const box = sandbox()
    .spec("x", component("old {{ name }}\n", "export $NAME", { one: "1" }))
    .write({ "index.ts": "// mine\n", "package.json": '{ "name": "app" }\n' });
  for (const name of names) await box.ok(["x", "-s", `name=${name}`]);
  expect(box.read("index.ts")).toBe("// mine\nexport A\nexport B\nexport C\n");

  box.spec("x", component("new {{ name }}\n", "type $NAME", { one: "1", two: "2" }));
  await box.ok(["update"]);
  const index = "// mine\nexport A\nexport B\nexport C\ntype A\ntype B\ntype C\n";
  expect(box.read("index.ts")).toBe(index);
  expect(names.map((name) => box.read(`${name}.ts`))).toEqual(["new A\n", "new B\n", "new C\n"]);
  const manifest = { name: "app", dependencies: { one: "1", two: "2" } };
  expect(JSON.parse(box.read("package.json"))).toEqual(manifest);
  await box.ok(["update"], { stdout: ["up to date"] });

  box.spec("x", {
    json: { $staged: true, $instance: "name", name: line() },
    runner: sh('rm "$OUT/package.json"'),
  });
  await box.ok(["update"]);
  expect([box.read("index.ts"), JSON.parse(box.read("package.json"))]).toEqual([index, manifest]);
});
