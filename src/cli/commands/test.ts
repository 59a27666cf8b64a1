import { counted } from "../../base/format.ts";
import { Locator } from "../../source/locate.ts";
import { isInteractive, print } from "../../terminal/output.ts";
import { command } from "../command.ts";
import { fetchArgs, generateArgs } from "../options.ts";

export const test = command({
  name: "test",
  description: "Run the test cases of specs. Default: every spec in the root",
  operands: "[SPEC...]",
  args: {
    accept: { type: "boolean", description: "Save each case's result as tests/CASE/ in the spec" },
    trust: generateArgs.trust,
    input: { ...generateArgs.input, negativeDescription: "Do not ask for consent or a password" },
    ...fetchArgs,
  },
  async run(args, { locator, repeated }) {
    const { testSpecs } = await import("../../operations/test/test-specs.ts");
    const { printTestResult } = await import("../report/test.ts");
    const { confirmCode } = await import("../prompts/code.ts");
    const results = testSpecs(args._, {
      locator,
      offlineLocator: new Locator(repeated("--root").at(-1), "offline"),
      accept: args.accept === true,
      trust: args.trust === true,
      confirmCode: args.input && isInteractive() ? confirmCode : undefined,
    });
    let [passed, failed] = [0, 0];
    for await (const result of results) {
      printTestResult(result);
      if (result.failure) failed++;
      else passed++;
    }
    print(`Ran ${counted(passed + failed, "case")}: ${passed} passed, ${failed} failed.\n`);
    return failed > 0 ? 1 : 0;
  },
});
