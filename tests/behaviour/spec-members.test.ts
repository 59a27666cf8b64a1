// `$message` and `$instance`.
import { expect, test } from "bun:test";
import { line, sandbox } from "../support/sandbox.ts";

test("$message is printed after a first run only, with secrets masked", async () => {
  const box = sandbox().spec("x", {
    json: {
      $message: "Next: cd {{ bootstrap.folder }} {{ token | upcase }}",
      token: line({ type: "secret" }),
    },
    template: { a: "1" },
  });
  const args = ["-o", "p", "-s", "token=hunter2"];
  expect((await box.ok(["x", "--dry-run", ...args])).stdout).not.toContain("Next");
  await box.ok(["x", ...args], { stdout: ["Next: cd p ********\n"] });
  box.spec("x", { template: { a: "2" } });
  expect((await box.ok(["update", ...args])).stdout).not.toContain("Next");
});

test.each([
  [{ $message: 1 }, "must be a string"],
  [{ $message: "{{ nmae }}" }, 'in "$message": unknown variable "nmae"'],
  [{ $instance: "nmae" }, 'Did you mean "name"?'],
  [{ $instance: "key", key: line({ type: "secret" }) }, "is a secret"],
  [{ $instance: "parts", parts: line({ type: "list" }) }, "holds several values"],
  [{ $instance: "out", out: line() }, "is the destination"],
])("%j is an error for check, and for a run before any question", async (json, message) => {
  const box = sandbox().spec("x", { json: { name: line(), ...json }, template: { a: "" } });
  await box.fails(["x"], [message, "spec.json:"]);
  const { stdout, stderr } = await box.run(["check", "x"], { code: 1 });
  expect(stdout + stderr).toContain(message);
});

test.each([
  [line({ required: false }), "cannot be blank"],
  [line({ default: "{{ key }}" }), "cannot be made from a secret"],
])("the value of the instance field %j is refused", async (name, message) => {
  const json = { $instance: "name", key: line({ type: "secret" }), name };
  const box = sandbox().spec("x", { json, template: { a: "" } });
  await box.fails(["x", "--no-input", "-s", "key=hunter2"], [message]);
  expect(box.tree()).toEqual({});
});
