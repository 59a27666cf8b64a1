import { fail } from "../../base/errors.ts";
import { runSpec } from "../../operations/run.ts";
import type { ConflictPolicy } from "../../plan/conflicts.ts";
import { isInteractive, print, printError } from "../../terminal/output.ts";
import { command } from "../command.ts";
import { generateOptionsOf } from "../generate-options.ts";
import { generating } from "../options.ts";
import { printClassicPreview } from "../report/classic.ts";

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
    let options = await generateOptionsOf(args, invocation);
    if (name === undefined && options.out === undefined) {
      options = { ...options, out: await (await import("../picker.ts")).askDestination(source) };
    }
    let existingFiles: ConflictPolicy = options.isDryRun ? "report" : "refuse";
    if (args.force) existingFiles = "overwrite";
    else if (args["skip-existing"]) existingFiles = "skip";
    else if (!options.isDryRun && args.input && isInteractive()) {
      existingFiles = async (...conflict) =>
        (await import("../prompts/conflict.ts")).askAboutConflict(...conflict);
    }
    const outcome = await runSpec(source, { ...options, existingFiles });
    if (outcome.kind === "exit") return outcome.status;
    if (outcome.kind === "preview") printClassicPreview(outcome.generator);
    else {
      await (await import("../report/plan.ts")).printRun(outcome, args.diff === true);
      await outcome.finish?.();
    }
    return 0;
  },
});
