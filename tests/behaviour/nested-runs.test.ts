// A staged runner that calls bootstrap for another spec.
import { expect, test } from "bun:test";
import { BINARY, line, sandbox } from "../support/sandbox.ts";
import { sh } from "../support/tree.ts";

test("the inner run gives the same files on another day, for another person", async () => {
  const box = sandbox()
    .spec("outer", {
      json: { $staged: true },
      runner: sh('"$BINARY" inner -o "$OUT" --no-input > /dev/null'),
    })
    .spec("inner", {
      json: { licence: line({ default: "MIT" }) },
      template: { "f.liquid": "{{ licence }} {{ bootstrap.git_name }} {{ bootstrap.date }}" },
    });
  // The two zones are 26 hours apart, so their dates always differ.
  box.write({ ".gitconfig": "[user]\nname = First\n" }, box.home);
  await box.ok(["outer"], { env: { BINARY, TZ: "Etc/GMT+12" } });
  expect(box.read("f")).toBe(`MIT First ${box.record().specs[0].bootstrap.date}`);

  const personal = { ".config/bootstrap/defaults.json": '{"licence": "ISC"}' };
  box.write({ ".gitconfig": "[user]\nname = Second\n", ...personal }, box.home);
  const env = { BINARY, TZ: "Etc/GMT-14" };
  await box.ok(["update", "--check"], { env, stdout: ["up to date"] });
});
