import { expect, test } from "bun:test";
import { importProblems, importsIn } from "../../../src/build/check-imports.ts";

const problemsOf = (graph) => importProblems(new Map(Object.entries(graph)));

test.each([
  ["a lower layer", { "cli/a.ts": ["base/b.ts", "plan/c.ts"] }],
  ["the same layer", { "plan/a.ts": ["plan/deep/b.ts"] }],
  ["a restricted module, where allowed", { "cli/a.ts": ["terminal/output.ts"] }],
  [
    "one file by two routes",
    { "plan/a.ts": ["plan/b.ts", "plan/c.ts"], "plan/b.ts": ["plan/c.ts"] },
  ],
])("importing %s is fine", (_, graph) => {
  expect(problemsOf(graph)).toEqual([]);
});

test.each([
  [{ "base/a.ts": ["cli/b.ts"] }, "base/a.ts imports cli/b.ts, which is in a higher layer"],
  [{ "cli/a.ts": ["main.ts"] }, "which is in a higher layer"],
  [
    { "misc/a.ts": ["base/b.ts", "base/c.ts"] },
    "misc/a.ts is in a folder that LAYERS does not list",
  ],
  [{ "misc/a.ts": [] }, "misc/a.ts is in a folder that LAYERS does not list"],
  [{ "operations/a.ts": ["terminal/output.ts"] }, "which is only for"],
  [{ "plan/a.ts": ["template/jinja/b.ts"] }, "which is only for"],
  [{ "plan/a.ts": ["plan/a.ts"] }, "import cycle: plan/a.ts -> plan/a.ts"],
  [
    { "plan/a.ts": ["plan/b.ts"], "plan/b.ts": ["plan/c.ts"], "plan/c.ts": ["plan/b.ts"] },
    "import cycle: plan/b.ts -> plan/c.ts -> plan/b.ts",
  ],
])("%j has one problem", (graph, message) => {
  expect(problemsOf(graph)).toEqual([expect.stringContaining(message)]);
});

test.each([
  ['import { a } from "./b.ts";', ["plan/b.ts"]],
  ['import type { A } from "../base/b.ts";', ["base/b.ts"]],
  ['import "./b.ts";', ["plan/b.ts"]],
  ['export { a } from "./b.ts";', ["plan/b.ts"]],
  ['await import(\n  "./b.ts"\n);', ["plan/b.ts"]],
  ['import { a } from "node:fs"; const name = "./b.ts";', []],
])("%j imports %j", (text, expected) => {
  expect(importsIn("plan/a.ts", text)).toEqual(expected);
});
