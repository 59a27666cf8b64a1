import { expect, test } from "bun:test";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { Liquid } from "liquidjs";
import { asOrdinaryUser } from "../support/machine.ts";
import { line, sandbox } from "../support/sandbox.ts";
import { executable, FOLDER, link, sh } from "../support/tree.ts";

const json = { name: line({ default: "app" }), extra: line({ type: "yes", default: false }) };
const withTemplate = (template, files = {}) => sandbox().spec("x", { json, template, ...files });
const GENERATE = ["x", "--no-input", "-o", "new/project"];

/** The error comes before anything is written, and leaves no staging folder. */
async function refuses(box, parts, ...args) {
  await box.fails([...GENERATE, ...args], parts);
  expect(box.tree()).toEqual({});
  expect(readdirSync(box.tmp)).toEqual([]);
}

test("only .liquid files are rendered, and everything else survives as it is", async () => {
  const kept = {
    ".gitignore": "dist\n",
    ".github/ci.yml": "run: ${{ matrix.os }} {% broken",
    "logo.png": Buffer.from([0x89, 0x50, 0, 0x7b, 0x7b, 0xff]),
    "bin/run": executable("#!/bin/sh\n"),
    "bin/up": link("../logo.png"),
    "empty/inner/": FOLDER,
    nothing: "",
  };
  const box = withTemplate({
    ...kept,
    "{{ name }}/{{ name | upcase }}.txt.liquid": "\ufeff{{ name }}\r\nno end",
    "tool.liquid": executable("{% if name %}{{ name }}{% endif %}\r\n"),
    current: link("{{ name }}"),
  });
  await box.ok(GENERATE);
  expect(box.files("new/project")).toEqual({
    ...kept,
    "app/APP.txt": "\ufeffapp\r\nno end",
    tool: executable("app\r\n"),
    current: link("app"),
  });
  expect(readdirSync(box.tmp)).toEqual([]);
});

test("a name that comes out empty is left out, with all below it", async () => {
  const box = withTemplate({
    "{% if extra %}docs{% endif %}/a.liquid": "{{ name }}",
    "{% if extra %}b{% endif %}.liquid": "{{ name }}",
    "{% if extra %}c.liquid{% endif %}": "{{ name }}",
    "{% if extra %}d{% else %}e{% endif %}": "",
  });
  await box.ok(["x", "--no-input", "-o", "without"]);
  await box.ok(["x", "--no-input", "-o", "with", "-s", "extra=y"]);
  expect(box.files("without")).toEqual({ e: "" });
  expect(box.files("with")).toEqual({ "docs/a": "app", b: "app", c: "app", d: "" });
});

test("slashes in an answer make folders, and .liquid in an answer renders nothing", async () => {
  const box = withTemplate({ "src/{{ name }}": "{{ name }}" });
  await box.ok(["x", "--no-input", "-s", "name=com/acme/a.liquid"]);
  expect(box.files()).toEqual({ "src/com/acme/a.liquid": "{{ name }}" });
});

test("plain outputs come out the same with and without other Liquid around them", async () => {
  const body =
    "{{name}}|{{ name | upcase }}|{{ extra }}|{{ nil }}|{{ name.size }}|} }} {{ bootstrap.folder }}| {{- name -}} |{{ '}}' }}";
  const parts = body.split("|{").map((part, index) => (index === 0 ? part : `{${part}`));
  const box = withTemplate(
    Object.fromEntries(
      parts.flatMap((part, index) => [
        [`fast/${index}.liquid`, part],
        [`full/${index}.liquid`, `{% raw %}{% endraw %}${part}`],
      ]),
    ),
  );
  await box.ok(["x", "--no-input", "-s", "name=$& {{ é"]);
  expect(box.tree("fast")).toEqual(box.tree("full"));
  expect(box.read("fast/1")).toBe("$& {{ É");
});

// The release build drops whatever it cannot see being used.
test("every filter of LiquidJS works in the binary as it does in the library", async () => {
  const library = new Liquid({ strictVariables: true, jsTruthy: true, locale: "en-US" });
  const inputs = ["'Été <b> 2.5'", "'2020-02-03 04:05:06Z'", "'é,B,a' | split: ','", "7.5"];
  const calls = Object.keys(library.filters)
    .filter((name) => !/^(sample|raw|.*sha256)$/.test(name))
    .flatMap((name) =>
      inputs.flatMap((input) =>
        ["", ": 2", ": '%A %B %c %Z', 'Asia/Tokyo'"].map(
          (rest) => `{{ ${input} | ${name}${rest} | json }}`,
        ),
      ),
    );
  const results = await Promise.all(
    calls.map((call) => library.parseAndRender(call).catch(() => undefined)),
  );
  const working = calls.flatMap((call, index) =>
    results[index]?.isWellFormed() ? [[call, results[index]]] : [],
  );
  expect(working.length).toBeGreaterThan(500);
  const box = withTemplate({ "a.liquid": working.map(([call]) => call).join("\n") });
  await box.ok(["x", "--no-input"], { env: { TZ: "UTC" } });
  expect(box.read("a")).toBe(working.map(([, result]) => result).join("\n"));
});

test("output is writable and follows the umask, even from a read-only spec", async () => {
  const runner = sh('cp -Rp template "$OUT/copied"');
  const box = withTemplate({ "a/b": "", "c.liquid": "", d: executable("") }, { runner });
  box.spec("x", { json: { $staged: true } });
  const { through = [], program } = asOrdinaryUser(box);
  Bun.spawnSync(["chmod", "-R", "a=rX", box.root]);
  await box.ok(["x"], { program, through: [...through, "sh", "-c", 'umask 027; exec "$0" "$@"'] });
  const modes = ["a", "a/b", "c", "d", ".bootstrap.json", "copied/a", "copied/a/b"].map((name) =>
    (statSync(box.path(name)).mode & 0o777).toString(8),
  );
  expect(modes).toEqual(["750", "640", "640", "750", "640", "755", "644"]);
});

test("include and render reach the spec's own files, and see the answers", async () => {
  const box = withTemplate(
    {
      "a/b.liquid":
        "{% include 'parts/one' %} {% render 'parts/one.liquid' %} {% include './near' %}",
      "a/near": "near",
    },
    { "parts/one.liquid": "<{{ name }}>" },
  );
  await box.ok(["x", "--no-input"]);
  expect(box.read("a/b")).toBe("<app> <app> near");
});

test.each(["include", "render", "layout"])("%s reaches nothing outside the spec", async (tag) => {
  const box = withTemplate({}, { leak: link("../x-private/file") });
  box.write({ "x-private/file": "private" }, box.root);
  for (const path of [
    "../x-private/file",
    "../../x-private/file",
    join(box.root, "x-private/file"),
    "leak",
  ]) {
    await refuses(box.spec("x", { template: { "a.liquid": `{% ${tag} '${path}' %}` } }), [
      "a.liquid:1:1",
      "no file",
    ]);
  }
});

test.each([
  [
    "an unknown variable",
    { "a/b.liquid": "ok\n  {{ nmae }}" },
    ["template/a/b.liquid:2:6:", 'Did you mean "name"?'],
  ],
  [
    "an unknown filter",
    { "a.liquid": "{{ name | upcas }}" },
    ["a.liquid:1:1:", 'Did you mean "upcase"?'],
  ],
  ["an open tag", { "a.liquid": "\n{% if name %}" }, ["a.liquid:2:1:", "not closed"]],
  [
    "a workflow's own braces",
    { "a.liquid": "os: ${{ matrix.os }}" },
    ["a.liquid:1:9:", "{% raw %}"],
  ],
  ["a bad name", { "{{ nope }}": "" }, ["template/{{ nope }}:", "unknown variable"]],
  ["a template that is not text", { "a.liquid": Buffer.from([0xff]) }, ["not UTF-8"]],
  ["two entries for one path", { app: "", "{{ name }}.liquid": "" }, ['both make "app"']],
  ["a file and a folder", { app: "", "{{ name }}/inner": "" }, ['both make "app"']],
  ["an absolute symlink", { a: link("/etc/passwd") }, ["template/a:", "points outside"]],
  ["a symlink that climbs out", { "a/b": link("../../spec.json") }, ["points outside"]],
  [
    "symlinks that climb out together",
    { "a/up": link(".."), b: link("a/up/..") },
    ['"b" points outside'],
  ],
  ["a .git folder", { "sub/.GIT/config": "" }, ["git's own folder"]],
  ["the record's name", { ".bootstrap.json": "" }, ["own record"]],
  ["a huge template", { "a.liquid": "x".repeat(16 * 2 ** 20 + 1) }, ["16 MiB"]],
  [
    "a huge range",
    { "a.liquid": "{% for i in (1..9999999999) %}{% endfor %}" },
    ["more memory than the limit"],
  ],
  [
    "a huge output",
    { "a.liquid": `{% for i in (1..999) %}${"x".repeat(99999)}{% endfor %}` },
    ["more memory than the limit"],
  ],
  ["a file that includes itself", { "a.liquid": "{% include 'a' %}" }, ["includes itself"]],
])("%s is an error before anything is written", async (_, template, parts) => {
  await refuses(withTemplate({ "0-first": "", ...template }), parts);
});

test.each([
  ["../outside", "leaves the destination"],
  ["a/../../outside", "leaves the destination"],
  ["/absolute", "leaves the destination"],
  [".git/hooks/pre-commit", "git's own folder"],
  ["x".repeat(300), "too long"],
])("the answer %j cannot become a name", async (answer, message) => {
  await refuses(withTemplate({ "{{ name }}": "" }), [message], "-s", `name=${answer}`);
});

test("a template folder that is a symlink out of the spec is refused", async () => {
  const box = sandbox()
    .spec("x", { json })
    .write({ "x/template": link("../other"), "other/a": "" }, "../specs");
  await refuses(box, ["leaves the spec"]);
});

test("a large file is copied whole", async () => {
  const big = Buffer.alloc(3 * 2 ** 20 + 7, "0123456789");
  const box = withTemplate({ big });
  await box.ok(["x", "--no-input"]);
  expect(box.record().specs[0].files.big.id).toBe(
    box.git("", "hash-object", join(box.root, "x/template/big")),
  );
  expect(box.read("big") === big.toString()).toBe(true);
});
