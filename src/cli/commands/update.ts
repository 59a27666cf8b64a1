import { checkRef } from "../../source/git-address.ts";
import { command } from "../command.ts";
import { generateOptionsOf } from "../generate-options.ts";
import { generating } from "../options.ts";

export const update = command({
  name: "update",
  description: "Bring a generated project up to date with its specs, or with one",
  operands: "[NAME]",
  args: {
    ref: { type: "string", valueHint: "REF", description: "Move to this branch, tag or commit" },
    ...generating,
  },
  async run(args, invocation) {
    const { updateProject } = await import("../../operations/update.ts");
    const ref = args.ref === undefined ? undefined : checkRef(args.ref);
    const request = { name: args._[0], ref, locator: invocation.locator };
    const outcome = await updateProject(request, await generateOptionsOf(args, invocation));
    await (await import("../report/plan.ts")).printUpdate(outcome, args.diff === true);
    return !outcome.isDryRun && outcome.notes.some(({ verb }) => verb === "conflict") ? 1 : 0;
  },
});
