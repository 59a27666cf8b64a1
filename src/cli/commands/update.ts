import { checkRef } from "../../source/git-address.ts";
import { command, settingsOf } from "../command.ts";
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
    const { updateProject } = await import("../../flows/update.ts");
    const ref = args.ref === undefined ? undefined : checkRef(args.ref);
    const request = { name: args._[0], ref, locator: invocation.locator };
    return updateProject(request, settingsOf(args, invocation));
  },
});
