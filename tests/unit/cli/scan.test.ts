import { expect, test } from "bun:test";
import { canonical, scan, valuesOf } from "../../../src/cli/scan.ts";

const options = [
  { long: "--out", short: "-o", valueHint: "DIR" },
  { long: "--set", short: "-s", valueHint: "NAME=VALUE" },
  { long: "--dry-run", short: "-n" },
  { long: "--help", short: "-h" },
  { long: "--force" },
];

test.each([
  [[], ["--"]],
  [
    ["x", "-n", "y"],
    ["--dry-run", "--", "x", "y"],
  ],
  [
    ["-o", "a b"],
    ["--out=a b", "--"],
  ],
  [["-oa"], ["--out=a", "--"]],
  [["--set=a=b=c"], ["--set=a=b=c", "--"]],
  [["-nhoa"], ["--dry-run", "--help", "--out=a", "--"]],
  [
    ["-no", "a"],
    ["--dry-run", "--out=a", "--"],
  ],
  [["--out=--x"], ["--out=--x", "--"]],
  [["-o--x"], ["--out=--x", "--"]],
  [
    ["-o", "-"],
    ["--out=-", "--"],
  ],
  [
    ["-o", "-1"],
    ["--out=-1", "--"],
  ],
  [["-"], ["--", "-"]],
  [
    ["--", "--force", "--"],
    ["--", "--force", "--"],
  ],
])("%j is read as %j", (argv, expected) => {
  const { uses, words, errors } = scan(argv, options);
  expect(errors).toEqual([]);
  expect(canonical(uses, words)).toEqual(expected);
});

test.each([
  [["--dry"], ["--dry unknown"]],
  [["--token=hunter2"], ["--token unknown"]],
  [["-nz"], ["-z unknown"]],
  [["--force=yes"], ["--force takes no value"]],
  [["--force="], ["--force takes no value"]],
  [["-n=1"], ["-n takes no value"]],
  [["-n-force"], ["-n takes no value"]],
  [["-o"], ["-o needs a value"]],
  [["-o", ""], ["-o needs a value"]],
  [["--out=", "x"], ["--out needs a value"]],
  [["-o", "-n"], ["-o needs a value"]],
  [["-o", "--"], ["-o needs a value"]],
  [["-o", "--set=a=b"], ["-o needs a value"]],
  [
    ["-o", "--dryrun"],
    ["-o needs a value", "--dryrun unknown"],
  ],
])("%j has the errors %j", (argv, expected) => {
  expect(scan(argv, options).errors.map(({ name, kind }) => `${name} ${kind}`)).toEqual(expected);
});

test("every value of a repeated option is kept, in order", () => {
  const scanned = scan(["-sa=1", "-o", "x", "--set", "b=2", "--set=a=3"], options);
  expect(valuesOf(scanned, "--set")).toEqual(["a=1", "b=2", "a=3"]);
});
