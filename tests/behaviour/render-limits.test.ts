// The time and memory limits of rendering, and signals during a render.
import { expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isLinux } from "../support/machine.ts";
import { finished, inSandbox, line, sandbox } from "../support/sandbox.ts";
import { until } from "../support/terminal.ts";

const GENERATE = ["x", "--no-input", "-o", "p"];
const TIME = "the limit of 10 seconds";
const MEMORY = "more memory than the limit";

const repeat = (count, body) => `{% for i in (1..${count}) %}${body}{% endfor %}`;
/** Defines `name` as `text`, 2 ** `count` times over. */
const doubled = (name, text, count) =>
  `{% assign ${name} = '${text}' %}${repeat(count, `{% assign ${name} = ${name} | append: ${name} %}`)}`;
const inFile = (text) => ({ template: { "a.liquid": text } });

const SLOW_FILTER = `(1..200000) | find_exp: "i", "(1..200000) contains 0"`;
const SLOW = {
  "nested loops": inFile(
    "{% assign r = (1..3000) %}{% for i in r %}{% for j in r %}{% for k in r %}{% endfor %}{% endfor %}{% endfor %}",
  ),
  "one filter call": inFile(`{% assign r = (1..200000) %}{{ r | find_exp: "i", "r contains 0" }}`),
  "a comment": inFile(`{% # a${"\n".repeat(1_000_000)}# %}`),
  "a default": {
    json: {
      a: line({ default: `{% assign r = (1..200000) %}{{ r | has_exp: "i", "r contains 0" }}` }),
    },
    template: { a: "" },
  },
};

function childrenOf(pid) {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
}

function isRunning(pid) {
  try {
    return !/^State:\s*Z/m.test(readFileSync(`/proc/${pid}/status`, "utf8"));
  } catch {
    return false;
  }
}

test("the time limit ends a render, also inside one built-in call", async () => {
  const cases = [SLOW["a default"], SLOW["one filter call"]];
  await Promise.all(
    cases.map((spec) =>
      inSandbox(async (box) => {
        await box.spec("x", spec).fails(GENERATE, [TIME, /x\/(spec\.json|template\/a\.liquid)/]);
        expect([box.tree(), readdirSync(box.tmp)]).toEqual([{}, []]);
      }),
    ),
  );
});

const SIGNALS = [
  ["SIGTERM", 143],
  ["SIGINT", 130],
  ["SIGHUP", 129],
];

test.skipIf(!isLinux).each(Object.keys(SLOW).map((name, at) => [name, ...SIGNALS[at % 3]]))(
  "a signal ends a render that is stuck in %s, and leaves nothing behind",
  async (name, signal, code) => {
    const box = sandbox().spec("x", SLOW[name]);
    const run = box.start(GENERATE, { detached: true });
    const isRenderer = (pid) =>
      existsSync(`/proc/${pid}`) && readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("render");
    await until(() => childrenOf(run.pid).some(isRenderer));
    const children = childrenOf(run.pid);
    // Ctrl-C goes to the whole process group.
    process.kill(signal === "SIGINT" ? -run.pid : run.pid, signal);
    expect(await finished(run)).toEqual({ code, stdout: "", stderr: "" });
    expect([box.tree(), readdirSync(box.tmp)]).toEqual([{}, []]);
    await until(() => !children.some(isRunning));
  },
);

test.each([
  [
    "capture",
    inFile(`{% assign s = 'x' %}${repeat(29, "{% capture s %}{{ s }}{{ s }}{% endcapture %}")}`),
  ],
  ["append", inFile(doubled("s", "x", 40))],
  ["a filter that expands", inFile(`${doubled("s", "é", 23)}{{ s | url_encode | size }}`)],
  [
    "a list that holds itself many times",
    inFile(
      `${doubled("s", "x", 20)}{% assign a = s | split: ',' %}${repeat(12, "{% assign a = a | push: a %}")}{{ a | upcase | size }}`,
    ),
  ],
  [
    "many large captures",
    inFile(
      `${doubled("s", "x", 23)}{% assign a = '' | split: ',' %}${repeat(200, "{% capture t %}{{ s }}{{ i }}{% endcapture %}{% if t contains '0' %}{% endif %}{% assign a = a | push: t %}")}`,
    ),
  ],
  ["a range too high to count in", inFile("{{ ('1e17'..'1.000000000000001e17') }}")],
  [
    "includes",
    {
      ...inFile(repeat(400, "{% include 'part' %}")),
      "part.liquid": "x".repeat(100_000),
    },
  ],
  ["a name", { template: { "{{ (1..99999999) }}": "" } }],
  ["a default", { json: { a: line({ default: doubled("s", "x", 40) }) }, template: { a: "" } }],
  [
    "a condition",
    { json: { a: line({ when: SLOW_FILTER.replace("200000", "99999999") }) }, template: { a: "" } },
  ],
])("the memory limit holds for %s", async (_, spec) => {
  const box = sandbox().spec("x", spec);
  await box.fails(GENERATE, [MEMORY]);
  expect([box.tree(), readdirSync(box.tmp)]).toEqual([{}, []]);
});

test("a render that moves to a child process sees the same answers, facts and partials", async () => {
  const body = "{{ name }} {{ token | size }} {{ bootstrap.folder }} {% render 'part' %}";
  const box = sandbox().spec("x", {
    json: { name: line({ default: "é" }), token: line({ type: "secret" }) },
    template: {
      "small.liquid": body,
      "large.liquid": `{% assign r = (1..300000) %}${body}`,
      "public.liquid": "{% assign r = (1..300000) %}{{ name }}",
    },
    "part.liquid": "<{{ name }}>",
  });
  const args = [...GENERATE, "-s", "token=hunter2"];
  const { stdout } = await box.ok([...args, "--diff"]);
  expect(stdout).toContain("+é\n");
  expect(stdout).not.toContain("é 7");
  await box.ok(args);
  expect(box.files("p")).toEqual({ small: "é 7 p <é>", large: "é 7 p <é>", public: "é" });
});

test("a mistake at the end of a large file is found, with its line", async () => {
  const text = `${"{% if name %}{{ name }}{% endif %}\n".repeat(30_000)}  {{ nmae }}`;
  const box = sandbox().spec("x", { json: { name: line({ default: "a" }) }, ...inFile(text) });
  const parts = ["a.liquid:30001:6:", 'Did you mean "name"?'];
  await box.fails(["check", "x"], parts, { stdout: ["1 error"] });
  await box.fails(GENERATE, parts);
});
