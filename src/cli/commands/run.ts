import { fail } from "../../base/errors.ts";
import { runSpec } from "../../operations/run/run-spec.ts";
import type { ConflictPolicy } from "../../plan/conflicts.ts";
import { isInteractive, print, printError } from "../../terminal/output.ts";
import { command } from "../command.ts";
import { generateOptionsOf, reportFormatOf } from "../generate-options.ts";
import { generateArgs } from "../options.ts";
import { printClassicPreview } from "../report/classic.ts";

const CONFLICT_FLAGS = ["force", "skip-existing", "adopt"] as const;

/** What to do with files that exist and differ. */
function conflictPolicy(
  flag: (typeof CONFLICT_FLAGS)[number] | undefined,
  isDryRun: boolean,
  allowsInput: boolean,
): ConflictPolicy {
  if (flag === "force") return "overwrite";
  if (flag === "skip-existing") return "skip";
  if (flag === "adopt") return "adopt";
  if (isDryRun) return "report";
  if (!allowsInput || !isInteractive()) return "refuse";
  return async (...conflict) =>
    (await import("../prompts/conflict.ts")).askAboutConflict(...conflict);
}

export const run = command({
  name: "run",
  description: "Ask a spec's questions and run it. With no spec, pick one",
  operands: "[SPEC]",
  args: {
    ...generateArgs,
    force: { type: "boolean", description: "Overwrite files that exist and differ" },
    "skip-existing": { type: "boolean", description: "Keep files that exist and differ" },
    adopt: {
      type: "boolean",
      description: "Track an existing project: its files stay, and count as your edits",
    },
  },
  async run(args, invocation) {
    const { locator, commandNames } = invocation;
    const [name] = args._;
    const flags = CONFLICT_FLAGS.filter((flag) => args[flag]);
    if (flags.length > 1) {
      fail(`--${flags[0]} and --${flags[1]} contradict each other`, "Give one of them.");
    }
    if (name === undefined && !(args.input && !args.json && isInteractive())) {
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
    const outcome = await runSpec(source, {
      ...options,
      existingFiles: conflictPolicy(flags[0], options.isDryRun, args.input),
      needsFileList: args.json === true,
    });
    if (outcome.kind === "exit") return outcome.status;
    if (outcome.kind === "preview") printClassicPreview(outcome.generator);
    else {
      const { printRun, printSpecMessage } = await import("../report/plan.ts");
      await printRun(outcome, reportFormatOf(args));
      await outcome.finish?.();
      printSpecMessage(outcome, reportFormatOf(args));
    }
    return 0;
  },
});
