import { expect, test } from "bun:test";
import { ANY, line, sandbox, showing } from "../support/sandbox.ts";

const choices = [
  "red",
  { value: "g", label: "Light Green" },
  { value: "b", label: "Blue, deep", hint: "sea" },
];
const select = line({ type: "select", choices });
const multiselect = line({ type: "MultiSelect", choices });
const number = (keys = {}) => line({ type: "number", ...keys });
const asking = (a) => sandbox().spec("x", { json: { a }, runner: showing("A") });

/** The same text by each way in, which must all agree. */
function waysToAnswer(box, text) {
  box.write({ "answers.json": JSON.stringify({ a: text }) });
  return [
    [["x"], { stdin: `${text}\n` }],
    [["x", "--set", `a=${text}`], {}],
    [["x", "--answers", "answers.json"], {}],
  ];
}

test.each([
  [select, "RED", "red"],
  [select, " light green ", "g"],
  [select, "G", "g"],
  [multiselect, "b, RED", "red\nb"],
  [multiselect, "blue, deep,g,g", "g\nb"],
  [{ ...multiselect, required: false, default: ["g"] }, ",", ""],
  [{ ...multiselect, default: ["b", "red"] }, "", "red\nb"],
  [{ ...select, choices: ["a", "A"] }, "A", "A"],
  [{ ...select, choices: [{ value: "", label: "None" }, "a"], default: "a" }, "none", ""],
  [number(), "-1.50", "-1.5"],
  [number({ min: 0, max: 7, integer: true }), "007", "7"],
  [number({ min: 0, default: 5 }), "0", "0"],
  [number({ default: 0 }), "", "0"],
  [number({ required: false }), "", ""],
  [line({ type: "yes", default: true }), "", "1"],
  [line({ type: "yes", default: false }), "", ""],
  [line({ type: "secret" }), " spaces kept ", " spaces kept "],
  [line({ pattern: "a|b+" }), "bb", "bb"],
  [line({ pattern: "\\p{L}+" }), "été", "été"],
  [line({ pattern: "[\\w\\-\\_]+" }), "a-_", "a-_"],
  [line({ pattern: "x", required: false }), "", ""],
])("%j takes %j", async (field, text, value) => {
  const box = asking(field);
  for (const [args, options] of waysToAnswer(box, text)) {
    const { stdout } = await box.ok(args, options);
    expect(stdout).toEndWith(`A=[${value}]\n`);
  }
});

test.each([
  [select, "re", '"re" is not a choice. Choose red, g or b.'],
  [multiselect, "red, pink", '"pink" is not a choice'],
  [multiselect, ",", "at least one"],
  [number(), "0x10", "Give a number."],
  [number(), "Infinity", "Give a number."],
  [number(), "1,5", "Give a number."],
  [number(), "12345678901234567890", "too large"],
  [number({ integer: true }), "1.5", "a whole number"],
  [number({ min: 1, max: 3 }), "4", "from 1 to 3"],
  [line({ pattern: "a|b" }), "ab", "must match the pattern a|b"],
  [line({ pattern: "[a-z]+", error: "Small letters" }), "a1", "Small letters"],
  [line({ type: "yes" }), "1", "yes or no"],
])("%j refuses %j", async (field, text, reason) => {
  const box = asking(field);
  for (const [args, options] of waysToAnswer(box, text)) {
    const { stdout } = await box.fails(args, [reason], { ...options, stdout: ANY });
    expect(stdout).not.toContain("A=");
  }
});

test("plain mode lists the choices and the help", async () => {
  await asking({ ...select, help: "Pick well" }).expect(["x"], {
    stdin: "b\n",
    stdout: "Pick well\nOne of:\n  red\n  g    Light Green\n  b    Blue, deep (sea)\n? A=[b]\n",
  });
});

test("templates get strings, booleans, numbers and arrays", async () => {
  const json = { Name: line(), ok: line({ type: "yes" }), n: number(), all: multiselect };
  const template = {
    "t.liquid": "{{ Name | json }} {{ ok | json }} {{ n | json }} {{ all | json }}",
  };
  const box = sandbox().spec("x", { json, template });
  await box.ok(["x"], { stdin: "7\nn\n7\ng,red\n" });
  expect(box.read("t")).toBe('"7" false 7 ["red","g"]');
});
