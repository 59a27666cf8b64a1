import { command } from "../command.ts";
import { fetching } from "../options.ts";

export const check = command({
  name: "check",
  description: "Find mistakes in specs, all of the root by default. Runs nothing",
  operands: "[SPEC...]",
  args: fetching,
  async run(args, { locator, commandNames }) {
    const { checkSpecs } = await import("../../flows/check.ts");
    return checkSpecs(args._, locator, commandNames);
  },
});
