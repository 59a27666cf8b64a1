import { expect, test } from "bun:test";
import { createHash } from "node:crypto";
import * as fc from "fast-check";
import { mergeIgnoringLineEnds } from "../../../src/merge/line-ends.ts";
import { mergeLines } from "../../../src/merge/lines.ts";
import {
  fillRandomLines,
  hasRandomLines,
  maskLike,
  maskRandomLines,
} from "../../../src/merge/random-lines.ts";
import { gitMerge, runs, versions } from "./support.ts";

const M = "<bootstrap:random>";

/** In a template, `%1` to `%9` stand for random values. */
const generate = (template, run) =>
  Buffer.from(
    template.replace(/%\d/g, (name) =>
      createHash("md5")
        .update(run + name)
        .digest("hex"),
    ),
  );
const mask = (template) => maskRandomLines(generate(template, "one"), generate(template, "two"));

/** The project's file after an update. `!1` to `!9` stand for the values that it should newly get. */
function expectUpdate(ours, base, theirs, expected) {
  const project = generate(ours, "first");
  const sources = [project, mask(base), generate(theirs, "fresh")];
  const sides = versions(
    project,
    fillRandomLines(mask(base), sources),
    fillRandomLines(mask(theirs), sources),
  );
  const merged = mergeIgnoringLineEnds(sides, (converted) => {
    const bytes = mergeLines(converted);
    return bytes ? { bytes } : gitMerge(converted);
  });
  const kept = `${generate(expected, "first")}`.replace(/!(?=\d)/g, "%");
  expect(`${merged.bytes}`).toBe(`${generate(kept, "fresh")}`);
}

test.each([
  ["SECRET_KEY = 'ab1'\n", "SECRET_KEY = 'ab2'\n", `SECRET_KEY = ${M}\n`],
  ['  "token": "a",\r\n', '  "token": "b",\r\n', `  "token": ${M}\r\n`],
  ["\uFEFFexport KEY=a", "\uFEFFexport KEY=b", `\uFEFFexport KEY= ${M}`],
  ["define( 'SALT', 'a=1' );", "define( 'SALT', 'a=2' );", `define( 'SALT', ${M}`],
  ["<Guid>a</Guid>", "<Guid>b</Guid>", `<Guid> ${M}`],
  ["  abcd==\n", "  abce==\n", `  ${M}\n`],
  ["x=k3j\n", "x=9fa\n", `${M}\n`],
  ["ab:01:02\n", "ab:03:04\n", `${M}\n`],
  ["# Made on 2024-06-13 17:01\n", "# Made on 2024-06-13 17:02\n", `${M}\n`],
  ["a\nr1\nr2\nb\n", "a\nr3\nb\n", `a\n${M}\n${M}\nb\n`],
])("masks %j", (first, second, expected) => {
  const masked = maskRandomLines(Buffer.from(first), Buffer.from(second));
  expect(`${masked}`).toBe(expected);
  expect(hasRandomLines(masked)).toBe(true);
  expect(`${fillRandomLines(masked, [masked, Buffer.from(first)])}`).toBe(first);
  expect(maskLike(Buffer.from(first), masked)).toEqual(masked);
});

test("a mention of the marker is no placeholder", () => {
  expect(hasRandomLines(Buffer.from(`It is written ${M}\n`))).toBe(false);
});

const SETTINGS = "import os\n\n# Keep it secret\nKEY = '%1'\nDEBUG = True\n\nHOSTS = []\n";
const NEXT = SETTINGS.replace("True", "False");
const DB = "db:\n  password: %1\n";
const CACHE = "cache:\n  password: %2\n";

test.each([
  ["nothing", (file) => file],
  ["replaced the line", (file) => file.replace("KEY = '%1'", 'KEY=os.environ["KEY"]')],
  ["converted line ends", (file) => file.replaceAll("\n", "\r\n")],
  ["edited above it", (file) => file.replace("# Keep it secret", "# KEY = 'old'\nOTHER_KEY = 1")],
])("the spec changes the next line, and the user %s", (_, edit) => {
  expectUpdate(edit(SETTINGS), SETTINGS, NEXT, edit(NEXT));
});

test.each([
  ["moved it", (file) => `${file.replace("KEY = '%1'\n", "")}\nKEY = '%1'\n`],
  ["deleted it", (file) => file.replace("KEY = '%1'\n", "")],
  ["put it in a block", (file) => file.replace("KEY =", "if CI:\n    KEY =")],
])("the spec changes another line, and the user %s", (_, edit) => {
  const next = SETTINGS.replace("import os", "import sys");
  expectUpdate(edit(SETTINGS), SETTINGS, next, edit(next));
});

test.each([
  ["adds a section first", DB, CACHE + DB, CACHE.replace("%", "!") + DB],
  ["swaps sections", DB + CACHE, CACHE + DB],
  ["removes a section", DB + CACHE, CACHE],
  ["renames a section", DB + CACHE, DB.replace("db", "sql") + CACHE],
  ["nests a section", DB, "all:\n  db:\n    password: %1\n"],
  [
    "adds an INI section",
    "[a]\nkey = %1\n",
    "[b]\nkey = %2\n[a]\nkey = %1\n",
    "[b]\nkey = !2\n[a]\nkey = %1\n",
  ],
  [
    "adds between adjacent lines",
    "ONE=%1\nTWO=%2\n",
    "ONE=%1\nNEW=%3\nTWO=%2\n",
    "ONE=%1\nNEW=!3\nTWO=%2\n",
  ],
  [
    "appends to equal keys",
    "- id: %1\n- id: %2\n",
    "- id: %1\n- id: %2\n- id: %3\n",
    "- id: %1\n- id: %2\n- id: !3\n",
  ],
  ["exports it", "KEY=%1\n", "export KEY=%1\n"],
  ["edits around lines without keys", "a\n%1\n%2\nb\n", "A\nnew\n%1\n%2\nB\n"],
  ["adds a line without a key", "a\n%1\nb\n", "a\n%1\n%2\nb\n", "a\n%1\n!2\nb\n"],
  ["removes the only one", "a\nKEY=%1\nb\n", "a\nb\n"],
  ["removes one without a key", "a\n%1\nb\n", "a\nb\n"],
])("the spec %s", (...[, base, theirs, expected = theirs]) => {
  expectUpdate(base, base, theirs, expected);
});

test("a new random line does not take the value of the user's own key", () => {
  const mine = "mine:\n  password: hunter2\n";
  expectUpdate(mine + DB, DB, DB + CACHE, mine + DB + CACHE.replace("%", "!"));
});

test("a line without a key keeps what the user put there", () => {
  expectUpdate("a\nmine\nb\nc\n", "a\n%1\nb\nc\n", "a\n%1\nb\nC\n", "a\nmine\nb\nC\n");
});

test("a block that varies in length is filled whole", () => {
  const masked = Buffer.from(`a\n${M}\n${M}\nb\n`);
  for (const fresh of ["a\nr1\nb\n", "a\nr1\nr2\nr3\nb\n"]) {
    expect(`${fillRandomLines(masked, [Buffer.from(fresh)])}`).toBe(fresh);
  }
});

test("maskLike leaves the spec's changes visible", () => {
  expect(maskLike(generate(SETTINGS, "old"), mask(NEXT))).toEqual(mask(SETTINGS));
  expect(maskLike(generate("  KEY=%1\n", "old"), mask("KEY=%1\n"))).toEqual(mask("  KEY=%1\n"));
});

test("any text is masked the same in every run, and filled from the project's lines", () => {
  const line = fc.constantFrom(
    "",
    "a:",
    "b:",
    "  password: x",
    "  password: %",
    "KEY=%",
    "%",
    "  %",
  );
  fc.assert(
    fc.property(fc.array(line, { maxLength: 9 }), fc.nat(), (lines, run) => {
      const template = lines.map((text, index) => `${text.replace("%", `%${index}`)}\n`).join("");
      const project = generate(template, "first");
      const masked = maskRandomLines(project, generate(template, run));
      expect(masked).toEqual(mask(template));
      expect(maskLike(project, masked)).toEqual(masked);
      for (const source of [project, Buffer.from(`# mine\n${project}`.replaceAll("\n", "\r\n"))]) {
        expect(`${fillRandomLines(masked, [source, generate(template, "fresh")])}`).toBe(
          `${project}`,
        );
      }
    }),
    runs(300),
  );
});

test("every value stays with its section when the spec adds, removes and reorders sections", () => {
  const sections = fc.shuffledSubarray([1, 2, 3, 4, 5]);
  fc.assert(
    fc.property(sections, sections, (old, next) => {
      fc.pre(old.every((n) => next.includes(n)) || next.every((n) => old.includes(n)));
      const file = (numbers, sign = () => "%") =>
        numbers.map((n) => `s${n}:\n  user: app\n  password: ${sign(n)}${n}\n`).join("");
      expectUpdate(
        file(old),
        file(old),
        file(next),
        file(next, (n) => (old.includes(n) ? "%" : "!")),
      );
    }),
    runs(200),
  );
});

test("it is a conflict when the spec removes a line that the user replaced with code", () => {
  const ours = Buffer.from(SETTINGS.replace("'%1'", 'os.environ["KEY"]'));
  const theirs = Buffer.from(SETTINGS.replace("KEY = '%1'\n", ""));
  const base = fillRandomLines(mask(SETTINGS), [ours, theirs]);
  expect(gitMerge({ ours, base, theirs }).conflicts).toBe(1);
});
