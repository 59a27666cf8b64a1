import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { isLinux } from "../support/machine.ts";
import { finished, line, OPEN, sandbox } from "../support/sandbox.ts";
import { CTRL_C, until } from "../support/terminal.ts";
import { sh } from "../support/tree.ts";

// Notes each signal, and lingers after the first so that a second would be seen.
const counting = sh(`cd "$OUT"
for signal in INT TERM HUP; do trap "echo $signal >> got" $signal; done
: > ready
until [ -e got ]; do sleep 0.02 & wait; done
for _ in 1 2 3 4 5 6 7 8; do sleep 0.03 & wait; done
echo tidied >> got
exit 42`);

async function started(box, options) {
  const child = box.start(["x"], { detached: true, ...options });
  await until(() => existsSync(box.path("ready")));
  return child;
}

for (const [whom, sign] of [
  ["us alone", 1],
  ["our process group", -1],
]) {
  test.each(["INT", "TERM", "HUP"])(
    `SIG%s to ${whom} reaches the runner once, and we wait`,
    async (name) => {
      const box = sandbox().spec("x", { runner: counting });
      const child = await started(box);
      process.kill(sign * child.pid, `SIG${name}`);
      expect(await child.exited).toBe(42);
      expect(box.read("got")).toBe(`${name}\ntidied\n`);
    },
  );
}

test("Ctrl-C on a terminal reaches the runner once, after questions too", async () => {
  const box = sandbox().spec("x", { json: { name: line() }, runner: counting });
  const terminal = box.terminal(["x"]);
  await terminal.answer("?", "a\r");
  await until(() => existsSync(box.path("ready")));
  terminal.type(CTRL_C);
  await terminal.exits(42);
  expect(box.read("got")).toBe("INT\ntidied\n");
});

test("a runner without a trap dies of the signal, and we exit 128 + N", async () => {
  const box = sandbox().spec("x", { runner: sh(': > "$OUT/ready"; exec sleep 30') });
  const child = await started(box);
  child.kill("SIGTERM");
  expect(await finished(child)).toEqual({ code: 143, stdout: "", stderr: "" });
});

test.skipIf(!isLinux)("under nohup, SIGHUP is ignored by us and by the runner", async () => {
  const runner = sh('cd "$OUT"; : > ready; until [ -e go ]; do sleep 0.02; done; echo lived');
  const box = sandbox().spec("x", { runner });
  const child = await started(box, { through: ["nohup"] });
  process.kill(-child.pid, "SIGHUP");
  box.write({ go: "" });
  expect(await finished(child)).toEqual({ code: 0, stdout: "lived\n", stderr: "" });
});

test.skipIf(!isLinux)(
  "an ignored SIGHUP does not hide a later SIGTERM from the runner",
  async () => {
    const box = sandbox().spec("x", { runner: sh(': > "$OUT/ready"; exec sleep 30') });
    const child = await started(box, { through: ["nohup"] });
    process.kill(-child.pid, "SIGHUP");
    child.kill("SIGTERM");
    expect(await child.exited).toBe(143);
  },
);

test.each([
  ["that waits", "sleep 5"],
  ["that is refused for ever", "yes maybe"],
])("SIGTERM gets through while reading from a pipe %s", async (_, writer) => {
  const box = sandbox().spec("x", { json: { a: line({ type: "yes" }) }, runner: sh("") });
  const script = `mkfifo pipe; ${writer} > pipe 2>&- & exec "$0" x < pipe 2> /dev/null`;
  const child = box.start([], { through: ["/bin/sh", "-c", script] });
  await child.stdout.getReader().read();
  child.kill("SIGTERM");
  await child.exited;
  expect(child.exitCode).toBe(143);
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s at a plain question exits %d", async (signal, code) => {
  const box = sandbox().spec("x", { json: { name: line() }, runner: sh(': > "$OUT/ran"') });
  const child = box.start(["x"], { stdin: OPEN });
  await child.stdout.getReader().read();
  child.kill(signal);
  await child.exited;
  expect(child.exitCode).toBe(code);
  expect(box.tree()).toEqual({});
});
