import { expect, test } from "bun:test";
import { line, sandbox } from "../support/sandbox.ts";
import { DOWN, ENTER } from "../support/terminal.ts";
import { link, sh } from "../support/tree.ts";

const asked = (name, keys = {}) => line({ prompt: `<${name}>`, ...keys });
const computed = (value) => ({ type: "computed", value });
const yes = (name) => asked(name, { type: "yes" });

/** Runs with piped answers, and returns the questions in the order in which they came. */
async function questions(box, answers, args = []) {
  const { stdout } = await box.ok(["x", ...args], { stdin: `${answers.join("\n")}\n` });
  return stdout.match(/(?<=<)[\w ]+(?=>)/g);
}

test("used fields are asked where $use stands, and the project records one spec", async () => {
  const box = sandbox()
    .spec("base", {
      json: { b: asked("b", { default: "{{ a }}!" }) },
      template: { "b.liquid": "{{ b }}{{ c }}" },
    })
    .spec("x", {
      json: { a: asked("a"), $use: ["../base"], c: asked("c") },
      template: { "c.liquid": "{{ b }}" },
    });
  expect(await questions(box, ["1", "", "3"])).toEqual(["a", "b", "c"]);
  expect(box.files()).toEqual({ b: "1!3", c: "1!" });
  expect(box.record().specs.map(({ name }) => name)).toEqual(["x"]);
  await box.expect(["x", "--help"], { stdout: ["<b>"] });
  box.spec("base", { template: { "b.liquid": "new {{ b }}" } });
  await box.ok(["update"]);
  expect(box.files()).toEqual({ b: "new 1!", c: "1!" });
});

test.each([
  ["above", { name: computed("fixed"), $use: ["../base"] }],
  ["below", { $use: ["../base"], name: computed("fixed") }],
])("a field %s $use replaces the used one, also for the defaults that read it", async (_, json) => {
  const base = { name: asked("name"), title: asked("title", { default: "{{ name | upcase }}" }) };
  const box = sandbox()
    .spec("base", { json: base, template: { "a.liquid": "{{ name }} {{ title }}" } })
    .spec("x", { json });
  expect(await questions(box, [""])).toEqual(["title"]);
  expect(box.files()).toEqual({ a: "fixed FIXED" });
});

test("a replacing field keeps its own place if nothing above it reads it", async () => {
  const box = sandbox()
    .spec("base", { json: { a: asked("used a"), b: asked("b") }, template: { f: "" } })
    .spec("x", { json: { $use: ["../base"], a: asked("own a") } });
  expect(await questions(box, ["1", "2"])).toEqual(["b", "own a"]);
});

test("a later file replaces an earlier one, and partials come along", async () => {
  const box = sandbox()
    .spec("base", {
      template: { a: "base", "d/b": "base", "c.liquid": "{% render 'head' %}", l: link("a") },
      "head.liquid": "base head",
      "foot.liquid": "base foot",
    })
    .spec("x", {
      json: { $use: ["../base"] },
      template: { "a.liquid": "{% render 'foot' %}", "d/e": "own", l: "own" },
      "head.liquid": "own head",
    });
  await box.ok(["x"]);
  expect(box.files()).toEqual({
    a: "base foot",
    c: "own head",
    "d/b": "base",
    "d/e": "own",
    l: "own",
  });
});

test("merge files are combined, the later value wins, and $files apply in order", async () => {
  const $files = { ".gitignore": "merge", "*.json": "merge", "*.log": "ignore" };
  const box = sandbox()
    .spec("base", {
      json: { $files },
      template: {
        ".gitignore": "a\nb\n",
        "p.json": '{\n  "name": "base",\n  "deps": {\n    "a": "1"\n  }\n}\n',
        "a.log": "",
        "b.log": "",
      },
    })
    .spec("x", {
      json: { $use: ["../base"], $files: { "b.log": "normal" } },
      template: { ".gitignore.liquid": "b\nc\n", "p.json": '{"deps": {"b": "2"}, "name": "own"}' },
    });
  await box.ok(["x"]);
  expect(box.files()).toEqual({
    ".gitignore": "a\nb\nc\n",
    "p.json": '{\n  "name": "own",\n  "deps": {\n    "a": "1",\n    "b": "2"\n  }\n}\n',
    "b.log": "",
  });
  box.spec("x", { template: { "p.json": "[" } });
  await box.fails(["x", "-o", "q"], ["base/template/p.json and", "cannot be combined"]);
});

test("a combined file is secret if either layer read a secret", async () => {
  const box = sandbox()
    .spec("base", {
      json: { key: line({ type: "secret" }) },
      template: { "env.liquid": "{{ key }}\n" },
    })
    .spec("x", { json: { $use: ["../base"], $files: { env: "merge" } }, template: { env: "b\n" } });
  const { stdout } = await box.expect(["x", "--diff", "-s", "key=hunter2"], {
    stdout: ["holds a secret"],
  });
  expect(stdout).not.toContain("hunter2");
});

test("runners and hooks run in order, and a spec that is used twice is applied once", async () => {
  const programs = (name) => ({
    runner: sh(`echo "$(basename "$PWD") $A" >> "$OUT/runners"`),
    finish: sh(`echo ${name} >> hooks`),
  });
  const box = sandbox()
    .spec("base", { json: { $staged: true, a: asked("a") }, ...programs("base") })
    .spec("left", { json: { $use: ["../base"] }, ...programs("left") })
    .spec("right", { json: { $use: ["../left/../base/"] }, finish: sh("echo right >> hooks") })
    .spec("x", { json: { $use: ["../left", "../right", "../base"] }, ...programs("x") });
  expect(await questions(box, ["1"])).toEqual(["a"]);
  expect(box.files()).toEqual({
    runners: "base 1\nleft 1\nx 1\n",
    hooks: "base\nleft\nright\nx\n",
  });
});

test.each([
  ["above", (use) => ({ ci: yes("ci"), $use: use })],
  ["below", (use) => ({ $use: use, ci: yes("ci") })],
])("when switches a used spec off, with its field %s $use", async (_, json) => {
  const box = sandbox()
    .spec("deep", { template: { deep: "" } })
    .spec("ci", {
      json: { $use: ["../deep"], $files: { a: "ignore" }, os: asked("os") },
      template: { "ci.liquid": "{{ os }}" },
      finish: sh(": > finished"),
    })
    .spec("x", {
      json: json([{ spec: "../ci", when: "ci" }]),
      template: { "a.liquid": "[{{ os }}]" },
    });
  expect(await questions(box, ["n"], ["-o", "off"])).toEqual(["ci"]);
  expect(box.files("off")).toEqual({ a: "[]" });
  expect(await questions(box, ["y", "linux"], ["-o", "on"])).toEqual(["ci", "os"]);
  expect(box.files("on")).toEqual({ ci: "linux", deep: "", finished: "" });
});

test("of two used specs that define a field and a partial, the one that applies is taken", async () => {
  const database = (name, json) => ({
    json,
    template: { "db.liquid": "{% render 'driver' %}:{{ port }}" },
    "driver.liquid": name,
  });
  const box = sandbox()
    .spec("pg", database("pg", { port: line({ default: "5432" }) }))
    .spec(
      "my",
      database("my", { first: line({ default: "33" }), port: line({ default: "{{ first }}06" }) }),
    )
    .spec("x", {
      json: {
        db: line(),
        $use: ["pg", "my"].map((db) => ({ spec: `../${db}`, when: `db == '${db}'` })),
      },
    });
  for (const db of ["pg", "my"]) await box.ok(["x", "--no-input", "-s", `db=${db}`, "-o", db]);
  expect([box.read("pg/db"), box.read("my/db")]).toEqual(["pg:5432", "my:3306"]);
});

test("a spec can use a built-in", async () => {
  const box = sandbox().spec("x", {
    json: { $use: ["builtin:go"], git: computed("") },
    template: { "README.md": "own" },
  });
  await box.ok(["x", "--no-input", "-o", "shop"]);
  expect(box.read("shop/README.md")).toBe("own");
  expect(box.read("shop/go.mod")).toContain("module ");
});

test.each([
  ["../base", "must be a list"],
  [[1], "names no spec"],
  [[{ when: "true" }], "names no spec"],
  [[{ spec: "../base", if: "true" }], 'unknown key "if"'],
  [[{ spec: "../base", when: true }], "must be a string"],
  [[{ spec: "../base", when: "nmae" }], 'unknown variable "nmae"'],
  [[{ spec: "../base", when: "b" }], 'reads "b", which is not answered before'],
  [["../missing"], "does not exist"],
  [["template"], "is not a spec"],
  [["builtin:rusty"], 'Did you mean "rust"?'],
  [["/etc"], "neither a relative path nor a built-in"],
  [["gh:a/b"], "neither a relative path nor a built-in"],
  [["."], /cycle: \S+x -> \S+x\n/],
  [["../loop"], /loop\/spec\.json:3:5: "\$use" forms a cycle: \S+x -> \S+loop -> \S+x\n/],
  [["../upper"], 'fields "name" and "NAME" would both set NAME'],
  [["../broken"], /broken\/spec\.json:3:13: .*unknown type "lien"/],
])("$use %j is an error for check and for a run", async ($use, message) => {
  const box = sandbox()
    .spec("base", { json: { b: line() } })
    .spec("loop", { json: { $use: ["../x"] } })
    .spec("upper", { json: { NAME: line() } })
    .spec("broken", { json: { b: line({ type: "lien" }) } })
    .spec("x", { json: { name: line(), $use }, template: { a: "" } });
  await box.fails(["x"], [message]);
  const { stdout, stderr } = await box.run(["check", "x"], { code: 1 });
  expect(stdout + stderr).toMatch(message);
});

test("an error in a used template has that template's file and line", async () => {
  const box = sandbox()
    .spec("base", { template: { "a.liquid": "one\n{{ nmae }}" } })
    .spec("x", { json: { $use: ["../base"], name: line({ default: "a" }) } });
  await box.fails(["x", "--no-input"], ["/base/template/a.liquid:2:4: unknown variable"]);
  const { stdout, stderr } = await box.run(["check", "x"], { code: 1 });
  expect(stdout + stderr).toContain("/base/template/a.liquid:2:4: unknown variable");
});

test("specs that multiply their uses are stopped at a limit", async () => {
  const box = sandbox().spec("s30", { template: { a: "" } });
  for (let index = 0; index < 30; index++) {
    box.spec(`s${index}`, { json: { $use: Array(2).fill(`../s${index + 1}`) } });
  }
  await box.fails(["s0"], ["limit of 1,000"]);
});

function fetched(files) {
  const box = sandbox().write({ "outside/template/a": "outside" });
  box.commit("repo", files);
  return { box, url: `file://${box.path("repo")}//x` };
}

const using = (...$use) => ({ "x/spec.json": JSON.stringify({ $use }) });

test("a fetched spec uses its own repository without consent, if there is no code", async () => {
  const { box, url } = fetched({ ...using("../base"), "base/template/a": "base" });
  await box.ok([url, "-o", "p"]);
  expect(box.files("p")).toEqual({ a: "base" });
});

test("a fetched spec cannot use anything outside its repository", async () => {
  const { box, url } = fetched({});
  for (const use of [`${"../".repeat(30)}${box.path("outside").slice(1)}`, "../out"]) {
    box.commit("repo", { ...using(use), out: link(box.path("outside")) });
    await box.fails([url, "-o", "p", "--trust"], ["is outside the repository"]);
  }
  expect(box.tree("p")).toBeUndefined();
});

test("consent covers the code of used specs, which runs in a copy of the repository", async () => {
  const runner = sh('echo run >> log; cp log "$OUT"');
  const { box, url } = fetched({ ...using("../base"), "base/runner": runner });
  await box.fails([url, "-o", "p"], ["(../base/runner)", "--trust"]);
  await box.ok([url, "-o", "p", "--trust"]);
  await box.ok([url, "-o", "q"]);
  expect(box.files("q")).toEqual({ log: "run\n" });
  box.commit("repo", using("builtin:touch"));
  await box.fails([url, "-o", "r"], ["(builtin:touch/runner)", "--trust"]);
});

test("consent for a recorded local spec ends when a spec that it uses changes", async () => {
  const box = sandbox().write({ ...using("../base"), "base/runner": sh('echo 1 > "$OUT/a"') });
  await box.ok(["./x", "-o", "p"]);
  await box.ok(["update", "-o", "p", "--trust"]);
  await box.ok(["update", "-o", "p"]);
  box.write({ "base/runner": sh('echo 2 > "$OUT/a"') });
  await box.fails(["update", "-o", "p"], ["needs your consent"]);
  expect(box.read("p/a")).toBe("1\n");
});

test("an update that switches a used spec on asks for its fields, and off removes its files", async () => {
  const box = sandbox()
    .spec("ci", { json: { os: asked("os") }, template: { "ci.liquid": "{{ os }}" } })
    .spec("x", {
      json: { ci: yes("ci"), $use: [{ spec: "../ci", when: "ci" }] },
      template: { a: "" },
    });
  await box.ok(["x", "-s", "ci=no"]);
  await box.ok(["update", "-s", "ci=yes"], { stdin: "linux\n", stdout: ["<os>"] });
  expect(box.files()).toEqual({ a: "", ci: "linux" });
  await box.ok(["update", "-s", "ci=no"]);
  expect(box.files()).toEqual({ a: "" });
});

test("a part named with _ passes check without a template, but cannot be run", async () => {
  const box = sandbox().spec("_part", { json: { a: line() }, finish: sh("") });
  await box.ok(["check", "_part"]);
  await box.fails(["_part"], ["runner is missing"]);
});

test("the consent prompt shows the code of every used spec", async () => {
  const { box, url } = fetched({
    ...using("builtin:touch", "../base"),
    "base/runner": sh("# base code"),
  });
  const terminal = box.terminal([url, "-o", "p"]);
  await terminal.answer("Show the code", DOWN + ENTER);
  await terminal.sees("builtin:touch/runner");
  await terminal.sees("# base code");
  await terminal.answer("Show the code", ENTER);
  await terminal.exits(1);
});
