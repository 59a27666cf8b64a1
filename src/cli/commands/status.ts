import { resolve } from "node:path";
import { command } from "../command.ts";
import { generateArgs } from "../options.ts";

export const status = command({
  name: "status",
  description: "Show a project's specs, and which of their files you have changed",
  operands: "[NAME]",
  args: {
    out: generateArgs.out,
    diff: { type: "boolean", description: "Show your edits as unified diffs" },
    json: generateArgs.json,
  },
  async run(args) {
    const { projectStatus } = await import("../../operations/status.ts");
    const { printStatus } = await import("../report/status.ts");
    const showsDiffs = args.diff === true;
    const request = { name: args._[0], withDiffs: showsDiffs };
    const outcome = await projectStatus(resolve(args.out ?? "."), request);
    await printStatus(outcome, { showsDiffs, isJson: args.json === true });
    return 0;
  },
});
