import { expect, test } from "bun:test";
import { line, sandbox, showing } from "../support/sandbox.ts";
import { CTRL_C, CTRL_D, DOWN, ENTER, UP } from "../support/terminal.ts";
import { sh } from "../support/tree.ts";

const ask = (prompt, keys = {}) => line({ prompt, ...keys });
const many = Array.from({ length: 30 }, (_, index) => `item-${index}`);

/** Types each step's keys once its text is on the screen, and gives what the runner got. */
async function converse(json, steps, options) {
  const names = Object.keys(json).map((name) => name.toUpperCase());
  const box = sandbox().spec("x", { json, runner: showing(...names) });
  const terminal = box.terminal(["x"], options);
  for (const [text, keys] of steps) await terminal.answer(text, keys);
  await terminal.exits(0);
  const values = [...terminal.text.matchAll(/^[A-Z]+=\[([^\]]*)\]$/gm)].map(([, value]) => value);
  return { values, terminal };
}

test("clack asks, and shows which fields are optional, the help and the default", async () => {
  const json = {
    a: ask("First?", { help: "Some help" }),
    b: ask("Second?", { required: false }),
    c: ask("Third?", { default: "d" }),
  };
  const steps = [
    ["Some help", ` é日本 ${ENTER}`],
    ["Second? (optional)", ENTER],
    ["Third? (default: d)", ENTER],
  ];
  const { values, terminal } = await converse(json, steps);
  expect(values).toEqual(["é日本", "", "d"]);
  expect(terminal.text).not.toContain("First? (optional)");
});

test.each(["yes", "y", "no", "n"])(
  "%s + Enter answers one question and spills nothing",
  async (word) => {
    const json = { a: ask("First?", { type: "yes" }), b: ask("Second?") };
    const { values } = await converse(json, [
      ["First?", word + ENTER],
      ["Second?", `b${ENTER}`],
    ]);
    expect(values).toEqual([word.startsWith("y") ? "1" : "", "b"]);
  },
);

test.each(["\r", "\n"])("several answers can be pasted at once, separated by %j", async (end) => {
  const json = {
    a: ask("First?"),
    b: ask("B?", { type: "yes" }),
    c: ask("C?", { type: "secret" }),
    d: ask("D?"),
  };
  const { values } = await converse(json, [
    ["First?", ["one", "yes", "two", "three", ""].join(end)],
  ]);
  expect(values).toEqual(["one", "1", "two", "three"]);
});

test("keys typed ahead reach the runner, which then owns the terminal", async () => {
  const runner = sh('read -r one; echo "got $one"; read -r two; echo "got $two"');
  const terminal = sandbox()
    .spec("x", { json: { a: ask("Name?") }, runner })
    .terminal(["x"]);
  await terminal.answer("Name?", `a${ENTER}early${ENTER}`);
  await terminal.answer("got early", `late${ENTER}`);
  await terminal.sees("got late");
  await terminal.exits(0);
});

test("a refused answer says why, and can be retyped or edited", async () => {
  const json = {
    a: ask("First?", { pattern: "[a-z]+", error: "Small letters only" }),
    b: ask("Second?", { type: "number", max: 9 }),
  };
  const steps = [
    ["First?", ENTER],
    ["required", `A${ENTER}`],
    ["Small letters only", `ok${ENTER}`],
    ["Second?", `12${ENTER}`],
    ["Give a number", `\x7f${ENTER}`],
  ];
  expect((await converse(json, steps)).values).toEqual(["ok", "1"]);
});

test("lists start at the default, and an optional one can be left empty", async () => {
  const choices = ["a", { value: "b", label: "Bee", hint: "buzzes" }, "c"];
  const json = {
    one: ask("One?", { type: "select", choices, default: "b" }),
    none: ask("None?", { type: "select", choices, default: "a", required: false }),
    some: ask("Some?", { type: "multiselect", choices, default: ["c"] }),
    zero: ask("Zero?", { type: "multiselect", choices, default: ["a"], required: false }),
  };
  const steps = [
    ["buzzes", DOWN + ENTER],
    ["(none)", UP + ENTER],
    ["Some?", `${DOWN} ${ENTER}`],
    ["Zero?", ` ${ENTER}`],
  ];
  const { values } = await converse(json, steps);
  expect(values).toEqual(["c", "", "b\nc", ""]);
});

test("long lists are searched by typing", async () => {
  const json = {
    a: ask("One?", { type: "select", choices: many }),
    b: ask("Some?", { type: "multiselect", choices: many }),
  };
  const steps = [
    ["Search:", `nothing${ENTER}`],
    ["Nothing matches", `m-27${ENTER}`],
    ["Some?", `29\t\x7f\x7f13\t${ENTER}`],
  ];
  expect((await converse(json, steps)).values).toEqual(["item-27", "item-13\nitem-29"]);
});

test.each(["xterm", "dumb"])("a secret is not echoed (TERM=%s)", async (TERM) => {
  const box = sandbox().spec("x", {
    json: { a: ask("Token?", { type: "secret" }) },
    runner: sh('printf %s "$A" > "$OUT/got"'),
  });
  const terminal = box.terminal(["x"], { env: { TERM } });
  await terminal.answer("Token?", `zqx jkw${ENTER}`);
  await terminal.exits(0);
  expect(box.read("got")).toBe("zqx jkw");
  expect(terminal.text).not.toMatch(/[zqxjw]/);
});

test("TERM=dumb asks in plain text", async () => {
  const { values, terminal } = await converse({ a: ask("Name? ") }, [["Name? ", `a${ENTER}`]], {
    env: { TERM: "dumb" },
  });
  expect(values).toEqual(["a"]);
  expect(terminal.raw).not.toContain("\x1b");
});

test("with stdout piped, the question is plain though stdin is a terminal", async () => {
  const box = sandbox().spec("x", { json: { a: ask("Name? ") }, runner: showing("A") });
  const terminal = box.terminal([], {
    through: ["/bin/sh", "-c", '{ "$0" x; echo "exit $?"; } | cat'],
  });
  await terminal.answer("Name? ", `a${ENTER}`);
  await terminal.sees("A=[a]\nexit 0\n");
  await terminal.exits(0);
  expect(terminal.raw).not.toContain("\x1b");
});

test("without colour, a multiselect still shows the current row, and insists on a choice", async () => {
  const json = { a: ask("Some?", { type: "multiselect", choices: ["one", "two"] }) };
  const steps = [
    ["> ◻ one", ENTER],
    ["at least one", DOWN],
    ["> ◻ two", ` ${ENTER}`],
  ];
  expect((await converse(json, steps, { env: { NO_COLOR: "1" } })).values).toEqual(["two"]);
});

test("so does a multiselect that is searched, and it names what was chosen", async () => {
  const json = { a: ask("Some?", { type: "multiselect", choices: many }) };
  const steps = [
    ["Search:", ENTER],
    ["at least one", "nothing"],
    ["Nothing matches", `${"\x7f".repeat(7)}m-27`],
    ["> ◻ item-27", `\t\x7f\x7f13\t${ENTER}`],
  ];
  const { values, terminal } = await converse(json, steps, { env: { NO_COLOR: "1" } });
  expect(values).toEqual(["item-13\nitem-27"]);
  expect(terminal.text).toContain("item-13, item-27");
});

test("NO_COLOR leaves no colour in a question", async () => {
  const { terminal } = await converse(
    { a: ask("Name?", { help: "Help" }) },
    [["Name?", `a${ENTER}`]],
    { env: { NO_COLOR: "1" } },
  );
  expect(terminal.raw).not.toMatch(/\[3\dm|\[90m/);
});

test.each([
  ["an answer", (terminal) => terminal.type(`a${ENTER}`), 0],
  ["Ctrl-C", (terminal) => terminal.type(`half${CTRL_C}`), 130],
  ["Ctrl-D", (terminal) => terminal.type(CTRL_D), 1],
  ["SIGTERM", (_, pid) => process.kill(pid, "SIGTERM"), 143],
  ["SIGHUP", (_, pid) => process.kill(pid, "SIGHUP"), 129],
])("the terminal and the cursor are restored after %s", async (_, act, code) => {
  const box = sandbox().spec("x", {
    json: { a: ask("Name?") },
    runner: sh('stty -g > "$OUT/during"'),
  });
  const script = `stty -g > before; sh -c 'echo $$ > pid; exec "$0" x' "$0"; echo "exit $?"; stty -g > after`;
  const terminal = box.terminal([], { through: ["/bin/sh", "-c", script] });
  await terminal.sees("Name?");
  act(terminal, Number(box.read("pid")));
  await terminal.sees(`exit ${code}\n`);
  await terminal.exits(0);
  const { before, during, after } = box.tree();
  expect(after).toBe(before);
  expect(during).toBe(code === 0 ? before : undefined);
  expect(terminal.raw.lastIndexOf("\x1b[?25h")).toBeGreaterThan(
    terminal.raw.lastIndexOf("\x1b[?25l"),
  );
});

test("with no spec named, a searchable picker shows descriptions and runs the choice", async () => {
  const box = sandbox()
    .spec("alpha", { json: { $description: "The first" }, runner: sh("echo ran alpha") })
    .spec("beta", { json: { $description: "A web service" }, runner: sh("echo ran beta") })
    .spec("broken", { json: "{", runner: sh("") });
  const terminal = box.terminal([]);
  await terminal.answer("A web service", `web${ENTER}`);
  await terminal.sees("ran beta");
  await terminal.exits(0);
});
