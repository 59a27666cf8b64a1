import { fail } from "../../errors/failure.ts";
import { runSpec } from "../../flows/run.ts";
import { isInteractive, print, printError } from "../../system/output.ts";
import { command, settingsOf } from "../command.ts";
import { generating } from "../options.ts";

export const run = command({
  name: "run",
  description: "Ask a spec's questions and run it. With no spec, pick one",
  operands: "[SPEC]",
  args: {
    ...generating,
    force: { type: "boolean", description: "Overwrite files that exist and differ" },
    "skip-existing": { type: "boolean", description: "Keep files that exist and differ" },
  },
  async run(args, invocation) {
    const { locator, commandNames } = invocation;
    const [name] = args._;
    if (args.force && args["skip-existing"]) {
      fail("--force and --skip-existing contradict each other", "Give one of them.");
    }
    if (name === undefined && !(args.input && isInteractive())) {
      printError(await invocation.overview());
      return 1;
    }
    const source =
      name === undefined
        ? await (await import("../picker.ts")).pickSpec(await locator.root())
        : await locator.locate(name, commandNames);
    if (args.help) {
      print(await (await import("../spec-help.ts")).specHelp(source));
      return 0;
    }
    const existingFiles = args.force ? "overwrite" : args["skip-existing"] ? "skip" : undefined;
    return runSpec(source, { ...settingsOf(args, invocation), existingFiles });
  },
});
