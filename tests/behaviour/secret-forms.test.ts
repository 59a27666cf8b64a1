// Less obvious ways in which a secret could reach the output or the record.
import { expect, test } from "bun:test";
import { line, sandbox } from "../support/sandbox.ts";
import { sh } from "../support/tree.ts";

const token = line({ type: "secret" });

test.each(["hunter2!", "a-long-token-0123456789-abcdefghijklmnop"])(
  "%s is found inside longer base64, and in UTF-16",
  async (secret) => {
    const users = ["a", "ab", "abc", "u".repeat(30)];
    const script = [
      'cd "$OUT"; echo other:text | base64 > public',
      `for user in ${users.join(" ")}; do printf '%s:%s@host' "$user" "$TOKEN" | base64 > "$user"; done`,
      'printf "x=%s" "$TOKEN" | iconv -f UTF-8 -t UTF-16LE > wide',
    ].join("\n");
    const box = sandbox().spec("x", { json: { $staged: true, token }, runner: sh(script) });
    await box.ok(["x", "-s", `token=${secret}`]);
    const { files } = box.record().specs[0];
    expect(Object.keys(files).filter((path) => files[path].private)).toEqual([...users, "wide"]);
    expect(files.public.id).toBeString();
  },
);

test.each([
  ["default", line({ default: "{{ token }}" })],
  ["computed value", { type: "computed", value: "{{ token }}" }],
])("a destination whose %s reads a secret is refused, unless -o replaces it", async (_, out) => {
  const box = sandbox().spec("x", { json: { token, out }, template: { f: "" } });
  const args = ["x", "--no-input", "-s", "token=hunter2"];
  const { stderr } = await box.fails(args, ["cannot be made from a secret"]);
  expect([stderr.includes("hunter2"), box.tree()]).toEqual([false, {}]);
  await box.ok([...args, "-o", "p"]);
  expect(box.read("p/.bootstrap.json")).not.toContain("hunter2");
});
