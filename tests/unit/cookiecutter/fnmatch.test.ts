import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { fnmatchAny } from "../../../src/generators/cookiecutter/fnmatch.ts";
import { lacks } from "../../support/machine.ts";

test.each([
  ["*.html", "a/b/c.html", true],
  ["docs", "docs/a", false],
  ["{{cookiecutter.name}}/*", "{{cookiecutter.name}}/a", true],
  ["{a,b}", "a", false],
  ["[!a-c]?", "d😀", true],
  ["[]]", "]", true],
  ["[a", "[a", true],
  ["\\*", "\\x", true],
  [`${"*a".repeat(30)}b`, "a".repeat(200), false],
])("%s against %s is %p", (pattern, path, expected) => {
  expect(fnmatchAny([pattern])(path)).toBe(expected);
});

test.skipIf(lacks("python3"))("random patterns match as in Python", async () => {
  const text = (characters, maxLength) =>
    fc.string({ unit: fc.constantFrom(...characters), maxLength });
  const cases = await fc.sample(fc.tuple(text("ab/*?[]!-", 6), text("ab/]!-", 3)), {
    seed: 1,
    numRuns: 5000,
  });
  const script =
    "import fnmatch, json, sys; print(json.dumps([fnmatch.fnmatch(b, a) for a, b in json.load(sys.stdin)]))";
  const python = Bun.spawnSync(["python3", "-c", script], {
    stdin: Buffer.from(JSON.stringify(cases)),
  });
  expect(python.exitCode).toBe(0);
  const expected = JSON.parse(python.stdout.toString());
  const wrong = cases.filter(([pattern, path], at) => fnmatchAny([pattern])(path) !== expected[at]);
  expect(wrong).toEqual([]);
});
