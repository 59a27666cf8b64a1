import { resolve } from "node:path";
import { command } from "../command.ts";
import { generateArgs } from "../options.ts";

export const undo = command({
  name: "undo",
  description: "Revert the last staged run or update in a project",
  args: {
    out: generateArgs.out,
    "dry-run": generateArgs["dry-run"],
    diff: generateArgs.diff,
    json: generateArgs.json,
  },
  async run(args) {
    const { undoLastRun } = await import("../../operations/undo.ts");
    const { printUndo } = await import("../report/undo.ts");
    const showsDiffs = args.diff === true;
    const outcome = await undoLastRun(
      resolve(args.out ?? "."),
      showsDiffs || args["dry-run"] === true,
    );
    await printUndo(outcome, { showsDiffs, isJson: args.json === true });
    return 0;
  },
});
