import { counted } from "../../base/format.ts";
import { print } from "../../terminal/output.ts";
import { command } from "../command.ts";
import { fetchArgs } from "../options.ts";
import { printProblems } from "../report/problems.ts";

export const check = command({
  name: "check",
  description: "Find mistakes in specs without running them. Default: every spec in the root",
  operands: "[SPEC...]",
  args: fetchArgs,
  async run(args, { locator, commandNames }) {
    const { checkSpecs } = await import("../../operations/check.ts");
    let [specs, errors, warnings] = [0, 0, 0];
    for await (const problems of checkSpecs(args._, locator, commandNames)) {
      printProblems(problems);
      specs++;
      errors += problems.filter((problem) => !problem.warning).length;
      warnings += problems.filter((problem) => problem.warning).length;
    }
    print(
      `Checked ${counted(specs, "spec")}: ${counted(errors, "error")}, ${counted(warnings, "warning")}.\n`,
    );
    return errors > 0 ? 1 : 0;
  },
});
