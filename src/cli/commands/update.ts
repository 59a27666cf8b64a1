import { checkRef } from "../../source/git-address.ts";
import { command } from "../command.ts";
import { generateOptionsOf, reportFormatOf } from "../generate-options.ts";
import { generateArgs } from "../options.ts";

export const update = command({
  name: "update",
  description: "Update a project from all its specs, from one, or from one instance (NAME:VALUE)",
  operands: "[NAME]",
  args: {
    check: { type: "boolean", description: "A dry run that exits 1 if any file would change" },
    ref: { type: "string", valueHint: "REF", description: "Move to this branch, tag or commit" },
    source: {
      type: "string",
      valueHint: "SPEC",
      description: "Follow the spec to a new URL, path or name",
    },
    restore: {
      type: "string",
      valueHint: "PATH",
      description: "Put back the spec's version of a file or folder. Can be repeated",
    },
    ...generateArgs,
  },
  async run(args, invocation) {
    const { updateProject } = await import("../../operations/update/update-project.ts");
    const { printUpdate } = await import("../report/plan.ts");
    const request = {
      name: args._[0],
      ref: args.ref === undefined ? undefined : checkRef(args.ref),
      source: args.source,
      restore: invocation.repeated("--restore"),
      locator: invocation.locator,
    };
    const options = await generateOptionsOf(args, invocation);
    const isDryRun = options.isDryRun || args.check === true;
    const outcome = await updateProject(request, { ...options, isDryRun });
    await printUpdate(outcome, reportFormatOf(args));
    await outcome.finish?.();
    const hasConflicts = outcome.notes.some(({ action }) => action === "conflict");
    if (args.check) return outcome.changesFiles || hasConflicts ? 1 : 0;
    return hasConflicts && !isDryRun ? 1 : 0;
  },
});
