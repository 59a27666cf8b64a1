import { expect, test } from "bun:test";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { line, sandbox } from "../support/sandbox.ts";
import { DOWN, ENTER } from "../support/terminal.ts";
import { sh } from "../support/tree.ts";

const SECRET = "hunter2-Swordfish";
const token = (keys = {}) => line({ type: "secret", ...keys });
const given = ["--no-input", "--set", `token=${SECRET}`];

test.each([
  [["x", "-n", ...given], 0, "TOKEN=********"],
  [["x", "--diff", ...given], 0, "URL=********"],
  [["x", "--no-input", "--set", `token=${SECRET}!`], 1, "from --set is not valid"],
  [["x", "--set", `tokn=${SECRET}`], 1, 'no field "tokn"'],
  [["x", "--set", SECRET], 1, "NAME=VALUE"],
  [["x", `--sett=token=${SECRET}`], 1, "unknown option --sett"],
  [["x", "--set", "token=a", SECRET], 1, "too many arguments"],
  [["x", "--answers", "broken.json"], 1, "broken.json:1:31"],
  [["x", "--answers", "invalid.json"], 1, "invalid.json:1:11"],
  [["staged", "--diff", ...given], 0, "holds a secret"],
  [["staged", ...given], 0, "2 created"],
  [["preset", "--help"], 0, "default: ********"],
  [["preset", "-n"], 0, "TOKEN=********"],
  [["list", "--json"], 0, '"type": "secret"'],
])("a secret is in no output of %j", async (args, code, expected) => {
  const json = {
    token: token({ pattern: "[\\w-]+" }),
    url: line({ default: "db://{{ token | upcase }}" }),
  };
  const box = sandbox()
    .spec("x", { json, runner: sh("") })
    .spec("preset", { json: { token: token({ default: SECRET }) }, runner: sh("") })
    .spec("staged", { json, template: { "a.liquid": "{{ url }}", "{{ token | upcase }}": "" } })
    .write({
      "broken.json": `{"token": "${SECRET}" x}`,
      "invalid.json": `{"token": "${SECRET}!"}`,
    });
  const { stdout, stderr } = await box.run(args, { code });
  expect(code === 0 ? stdout : stderr).toContain(expected);
  expect((stdout + stderr).toLowerCase()).not.toContain("swordfish");
});

test("a conflict's diff does not name a file that is named by a short secret", async () => {
  const box = sandbox()
    .spec("x", { json: { token: token() }, template: { "{{ token }}": "new" } })
    .write({ é1: "mine" });
  const terminal = box.terminal(["x", "--set", "token=é1"]);
  await terminal.answer("Show the diff", DOWN + DOWN + ENTER);
  await terminal.sees("holds a secret");
  await terminal.answer("Show the diff", ENTER);
  await terminal.exits(0);
  expect(terminal.text).not.toContain("é1");
});

test("nothing derived from a secret is in the record, and the store is private", async () => {
  const box = sandbox().spec("x", {
    json: { $staged: true, token: token(), url: line({ default: "db://{{ token }}" }) },
    template: {
      public: "text\n",
      "plain.liquid": "{{ token }}",
      "disguised.liquid": "{{ token | split: '' | reverse | join: '' }}",
      "moved.liquid": "{{ token | slice: 0, 5 }}",
      "derived.liquid": "{{ url | size }}",
      "{{ token }}.txt": "named",
    },
    runner: sh(
      'cd "$OUT"; echo "$TOKEN" > raw; printf %s "$TOKEN" | base64 > encoded; mv moved elsewhere',
    ),
  });
  await box.ok(["x", ...given]);
  const [{ answers, files }] = box.record().specs;
  const hidden = { mode: "100644", private: true };
  expect(answers).toEqual({});
  expect(files).toEqual({
    public: { mode: "100644", id: box.git("", "hash-object", "public") },
    ...Object.fromEntries(
      ["plain", "disguised", "elsewhere", "derived", "raw", "encoded"].map((name) => [
        name,
        hidden,
      ]),
    ),
  });
  expect(box.read(".bootstrap.json")).not.toContain(SECRET);
  const store = join(box.home, ".local/state/bootstrap");
  const stored = readdirSync(store, { recursive: true });
  expect(stored.length).toBeGreaterThan(3);
  for (const name of ["", ...stored]) expect(statSync(join(store, name)).mode & 0o077).toBe(0);
  await box.expect(["update", ...given], { stdout: ["up to date with x.\n"] });
});

test("update asks for a secret again, merges its file, and never blanks it unasked", async () => {
  const env = (last) => ({ ".env.liquid": `TOKEN={{ token }}\n\n\n\n${last}\n` });
  const box = sandbox().spec("x", {
    json: { token: token({ required: false }) },
    template: env("A=1"),
  });
  await box.ok(["x", ...given]);
  box.write({ ".env": `# mine\n${box.read(".env")}` }).spec("x", { template: env("A=2") });
  await box.fails(["update", "--no-input"], ["--set token="]);
  await box.expect(["update", "--diff", ...given], { stdout: [".env holds a secret"] });
  await box.expect(["update"], { stdin: `${SECRET}\n`, stdout: ["1 merged"] });
  expect(box.read(".env")).toBe(`# mine\nTOKEN=${SECRET}\n\n\n\nA=2\n`);
});

test("a teammate with the same secret is up to date, and their record stays as it is", async () => {
  const box = sandbox().spec("x", {
    json: { token: token() },
    template: { "a.liquid": "{{ token }}" },
  });
  await box.ok(["x", ...given]);
  const before = box.tree();
  await box.expect(["update", ...given], {
    env: { HOME: join(box.base, "other") },
    stdout: ["up to date"],
  });
  expect(box.tree()).toEqual(before);
});

test.each([
  ["{% include token %}", 'no file "********"'],
  ["{% assign upper = token | upcase %}{% render upper %}", 'no file "********"'],
  ["{{ bootstrap[token] }}", 'unknown variable "bootstrap.********"'],
  ["{% if token contains 'fish' %}{% include token %}{% endif %}", "value of a secret answer"],
  ["{{ token }} {{ typo }}", 'unknown variable "typo"'],
])("the error of %s does not quote the secret", async (text, expected) => {
  const box = sandbox().spec("x", { json: { token: token() }, template: { "f.liquid": text } });
  const { stderr } = await box.fails(["x", ...given], ["f.liquid:1:", expected]);
  expect(stderr).not.toMatch(/hunter2/i);
});

test.each(["test", "update", "status"])(
  "%s does not repeat a malformed URL's password",
  async (command) => {
    const box = sandbox().spec("x", { template: { a: "" } });
    await box.ok(["x"]);
    for (const address of [
      "https://me:hunter2/x@git.invalid/r",
      "https://git.invalid/r?token=hunter2",
    ]) {
      const { stdout, stderr } = await box.run(
        [command, address, ...(command === "status" ? [] : ["--offline"])],
        { code: 1 },
      );
      expect(stdout + stderr).toContain("https://git.invalid/r");
      expect(stdout + stderr).not.toContain("hunter2");
    }
  },
);
