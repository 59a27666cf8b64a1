import { resolve } from "node:path";
import { readGiven } from "../../answers/given.ts";
import { fail } from "../../base/errors.ts";
import { command } from "../command.ts";
import { generateArgs } from "../options.ts";

export const capture = command({
  name: "capture",
  description: "Make a spec from an existing project",
  operands: "DIR",
  args: {
    out: { ...generateArgs.out, description: "The folder for the new spec" },
    set: {
      ...generateArgs.set,
      description: "Replace VALUE by a field called NAME. Can be repeated",
    },
    "dry-run": generateArgs["dry-run"],
  },
  async run(args, { repeated }) {
    const [project] = args._;
    if (!project || args.out === undefined) {
      fail(
        project
          ? "capture needs -o, the folder for the new spec"
          : "capture needs a project's folder",
        "For example: bootstrap capture my-app -o specs/app -s name=my-app",
      );
    }
    const { captureProject } = await import("../../operations/capture/capture.ts");
    const { printCapture } = await import("../report/capture.ts");
    const request = {
      project: resolve(project),
      out: resolve(args.out),
      given: await readGiven(repeated("--set"), undefined),
      isDryRun: args["dry-run"] === true,
    };
    printCapture(await captureProject(request), request);
    return 0;
  },
});
