import { expect, test } from "bun:test";
import { cpSync } from "node:fs";
import { RUN, template, UPDATE, withTemplate } from "../support/cookiecutter.ts";
import { sandbox } from "../support/sandbox.ts";

const lines = (...parts) => `${parts.join("\n\n\n")}\n`;

test("an update merges the template's changes with the user's, and can be undone", async () => {
  const box = sandbox();
  box.commit(
    "../t",
    template({}, { a: lines("{{ cookiecutter.name }}", "old", "end"), gone: "x" }),
  );
  await box.ok([`file://${box.base}/t`, "--no-input"]);
  box.write({ "demo/a": lines("demo", "old", "mine") });
  const edited = box.files("demo");
  box.git("../t", "rm", "--quiet", "{{cookiecutter.name}}/gone");
  box.commit("../t", template({ x: "new" }, { a: lines("demo", "{{ cookiecutter.x }}", "end") }));
  await box.ok(UPDATE);
  expect(box.files("demo")).toEqual({ a: lines("demo", "new", "mine") });
  await box.ok(["undo", "-o", "demo"]);
  expect(box.files("demo")).toEqual(edited);
});

test("the time, the paths and random values stay as they were, in any clone", async () => {
  const variables = { id: "{{ uuid4() }}", __id: "{{ uuid4() }}", pick: ["{{ uuid4() }}", "b"] };
  const stable = "{% now 'utc', '%H:%M:%S.%f' %} {{ cookiecutter | jsonify }}";
  const box = sandbox();
  box.commit(
    "../t",
    template(variables, { a: stable, b: lines("one", "key = {{ random_ascii_string(20) }}") }),
  );
  await box.ok([`file://${box.base}/t`, "--no-input"]);
  const before = box.tree("demo");
  await box.ok(UPDATE);
  expect(box.tree("demo")).toEqual(before);

  cpSync(box.path("demo"), box.path("elsewhere/clone"), { recursive: true });
  box.commit(
    "../t",
    template(variables, { c: stable, b: lines("two", "key = {{ random_ascii_string(20) }}") }),
  );
  await box.ok(["update", "--no-input"], { cwd: "elsewhere/clone", env: { HOME: box.tmp } });
  const expected = { a: before.a, b: before.b.replace("one", "two"), c: before.a };
  expect(box.files("elsewhere/clone")).toEqual(expected);
});

test("local time stays in the time zone of the first run", async () => {
  const box = withTemplate({}, { a: "{% now 'local', '%z %F %H %s' %}" });
  await box.ok(RUN, { env: { TZ: "Pacific/Kiritimati" } });
  const before = box.tree("demo");
  expect(before.a).toStartWith("+1400");
  await box.ok(UPDATE, { env: { TZ: "America/Los_Angeles" } });
  expect(box.tree("demo")).toEqual(before);
});

test("the record does not depend on where the update is started", async () => {
  const box = withTemplate({}, { a: "{{ 'text' }}" });
  await box.ok(["./t", "--no-input"], { cwd: ".." });
  const before = box.record("../demo");
  await box.ok(UPDATE, { cwd: ".." });
  await box.ok(["update"], { cwd: "../demo" });
  expect(box.record("../demo")).toEqual(before);
});

test("no path of this machine is recorded unless a file has it", async () => {
  const box = withTemplate({}, { a: "" });
  await box.ok([box.path("../t"), "--no-input"]);
  await box.ok(UPDATE);
  expect(box.read("demo/.bootstrap.json")).not.toContain(box.base);
});

test("a random password is kept, but never in the record", async () => {
  const variables = {
    password: "{{ random_ascii_string(20) }}",
    url: "db://{{ cookiecutter.password }}@host",
    __key: "{{ random_ascii_string(20) }}",
  };
  const secrets = "url = {{ cookiecutter.url }}\nkey = {{ cookiecutter.__key }}";
  const box = sandbox();
  box.commit("../t", template(variables, { a: lines("one", secrets, "end") }));
  await box.ok([`file://${box.base}/t`, "--no-input"]);
  const made = box.read("demo/a");
  box.write({ "demo/a": made.replace("end", "mine") });
  cpSync(box.path("demo"), box.path("clone"), { recursive: true });
  box.commit(
    "../t",
    template(variables, { a: lines("two", secrets, "end"), b: lines("one", secrets, "end") }),
  );
  const merged = made.replace("one\n", "two\n").replace("end\n", "mine\n");

  await box.ok(UPDATE);
  expect(box.files("demo")).toEqual({ a: merged, b: made });
  const options = { env: { HOME: box.tmp }, stderr: ['"b" has a new random value for "__key"'] };
  await box.ok(["update", "-o", "clone", "--no-input"], options);
  expect(box.read("clone/a")).toBe(merged);
  for (const secret of made.match(/[a-zA-Z]{20}/g)) {
    for (const folder of ["demo", "clone"]) {
      expect(box.read(`${folder}/.bootstrap.json`)).not.toContain(secret);
    }
  }
});

test("a template that only the record names needs consent to generate a git repository", async () => {
  const box = withTemplate({}, { a: "a" });
  await box.ok(RUN);
  const layout = { HEAD: "ref: refs/heads/main\n", "objects/keep": "", "refs/keep": "" };
  box.write(layout, "../t/{{cookiecutter.name}}");
  await box.fails(UPDATE, ["look like a git repository", "--trust"]);
  await box.ok([...UPDATE, "--trust"], { stdout: ["3 created"] });
});
