import { test } from "bun:test";
import { join } from "node:path";
import { ANY, REPOSITORY, sandbox } from "../support/sandbox.ts";

test("the workflow's summary lists the skipped tests of a real report, and no others", async () => {
  const box = sandbox().write({
    "sample.test.js": `
      import { describe, test } from "bun:test";
      test("runs", () => {});
      test.skip("needs <a tool>", () => {});
      describe.skip("group", () => test("inner", () => {}));`,
  });
  const program = process.execPath;
  await box.ok(["test", "--reporter=junit", "--reporter-outfile=report"], { program, stderr: ANY });
  await box.expect([join(REPOSITORY, ".github/list-skipped.ts"), "report"], {
    program,
    stdout: [
      "### Skipped tests: 2\n",
      "- sample.test.js: needs &lt;a tool&gt;\n",
      "- sample.test.js: group: inner\n",
    ],
    stderr: ["::warning::Skipped tests: 2"],
  });
});
