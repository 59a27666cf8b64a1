// In a template of hundreds of files, the later ones are staged by other threads.
import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { cannotCasefold, mountCasefold } from "../support/casefold.ts";
import { cannot } from "../support/machine.ts";
import { finished, sandbox } from "../support/sandbox.ts";
import { until } from "../support/terminal.ts";
import { executable, link } from "../support/tree.ts";

/** These sort before the files that each test is about. */
const MANY = Object.fromEntries(
  Array.from({ length: 600 }, (_, index) => [`0/${index % 7}/${index}`, `file ${index}\n`]),
);

test("every kind of file arrives, and is recorded as it is on disk", async () => {
  const files = { ...MANY, empty: "", large: "x".repeat(70_000), l: link("run") };
  const template = { ...files, run: executable("r"), "text.liquid": "{{ 'a' | upcase }}" };
  const box = sandbox().spec("x", { template });
  await box.ok(["x"]);
  expect(box.files()).toEqual({ ...files, run: executable("r"), text: "A" });
  await box.expect(["status"], { stdout: ["No generated file has changed"] });
});

test("a later spec replaces and adds to an earlier one's files, and a runner sees them", async () => {
  const box = sandbox()
    .spec("base", { template: { ...MANY, list: "a\n", other: "old" } })
    .spec("x", {
      json: { $use: ["../base"], $files: { list: "merge" } },
      template: { list: "b\n", other: "new" },
      runner: executable('#!/bin/sh\ncat "$OUT/list" "$OUT/other" > "$OUT/seen"\n'),
    });
  await box.ok(["x"]);
  expect(box.files()).toEqual({ ...MANY, list: "a\nb\n", other: "new", seen: "a\nb\nnew" });
});

test.each([
  ["a mistake in a template", { "z.liquid": "{% if %}" }, "z.liquid"],
  ["two files of one name", { z: "", "z.liquid": "" }, "both make"],
  ["a name that is too long", { "{{ 'z' | append: long }}": "" }, "too long"],
])("%s leaves nothing behind", async (_, last, message) => {
  const json = { long: { type: "computed", value: "z".repeat(300) } };
  const box = sandbox().spec("x", { json, template: { ...MANY, ...last } });
  await box.fails(["x"], [message]);
  expect([box.tree(), readdirSync(box.tmp)]).toEqual([{}, []]);
});

test.skipIf(cannot("unshare", "-rm", "true"))("a full temporary folder is reported", async () => {
  const box = sandbox().spec("x", { template: MANY });
  const script = 'mount -t tmpfs -o size=2m none ../tmp && "$0" x; echo "exit $?"; ls -A . ../tmp';
  await box.expect([], {
    through: ["unshare", "-rm", "sh", "-c", script],
    stdout: "exit 1\n.:\n\n../tmp:\n",
    stderr: ["cannot stage", "no space is left"],
  });
});

test.skipIf(cannotCasefold)("names that the temporary folder confuses are refused", async () => {
  const template = { ...MANY, README: "1", readme: "2" };
  const box = mountCasefold(sandbox().spec("x", { template }), "folded");
  const env = { TMPDIR: box.path("folded") };
  await box.fails(["x", "-o", "p"], ['"README"', '"readme"', "are the same name"], { env });
  expect(box.tree("p")).toBeUndefined();
});

test("a signal leaves nothing behind", async () => {
  const template = { "{% each item in (1..100000) %}{{ item }}": "text" };
  const box = sandbox().spec("x", { template });
  const run = box.start(["x"]);
  await until(() => readdirSync(box.tmp, { recursive: true }).length > 600);
  run.kill("SIGTERM");
  expect(await finished(run)).toEqual({ code: 143, stdout: "", stderr: "" });
  expect([box.tree(), readdirSync(box.tmp)]).toEqual([{}, []]);
});
