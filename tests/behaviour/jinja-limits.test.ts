// The rendering limits and signals, for the Jinja of cookiecutter templates.
import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { RUN, withTemplate } from "../support/cookiecutter.ts";
import { isLinux } from "../support/machine.ts";
import { finished } from "../support/sandbox.ts";

test("a value that is too large is reported at its place", async () => {
  const box = withTemplate({}, { a: "\n{{ 'x' * 10**9 }}" });
  await box.fails(RUN, ["a:2:8", "more memory than the limit of 32 MiB"]);
  expect([box.tree(), readdirSync(box.tmp)]).toEqual([{}, []]);
});

test("many strings that are each within the limit exceed the memory of the process", async () => {
  const box = withTemplate({}, { a: "{{ (['x' * 10**7] * 999)|map('upper')|list|length }}" });
  await box.fails(RUN, ["more memory than the limit of 512 MiB"]);
  expect([box.tree(), readdirSync(box.tmp)]).toEqual([{}, []]);
});

test("a large file that starts again in a second process changes the context only once", async () => {
  const box = withTemplate(
    { _list: [] },
    {
      a: "{{ cookiecutter._list.append(1) }} {{ ('x' * 10**6)|length }}",
      b: "{{ cookiecutter._list }}",
    },
  );
  await box.ok(RUN);
  expect([box.read("demo/a"), box.read("demo/b")]).toEqual(["None 1000000", "[1]"]);
});

test.skipIf(!isLinux)("a signal ends a render that is stuck in one filter", async () => {
  const box = withTemplate({}, { a: "{{ range(10**12)|sum }}" });
  const run = box.start(RUN, { detached: true });
  while (!readFileSync(`/proc/${run.pid}/task/${run.pid}/children`, "utf8")) await Bun.sleep(10);
  process.kill(run.pid, "SIGTERM");
  expect((await finished(run)).code).toBe(143);
  expect([box.tree(), readdirSync(box.tmp)]).toEqual([{}, []]);
});
