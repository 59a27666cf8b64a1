import { fail } from "../../base/errors.ts";
import { listed, quoted } from "../../base/format.ts";
import { print } from "../../terminal/output.ts";
import { command } from "../command.ts";

export const completions = command({
  name: "completions",
  description: "Print the completion script for bash, zsh or fish",
  operands: "SHELL",
  args: {},
  async run(args) {
    const { completionScripts } = await import("../completion-scripts.ts");
    const [shell] = args._;
    const script = completionScripts.get(shell ?? "");
    if (!script) {
      const message =
        shell === undefined
          ? "completions needs a shell"
          : `there are no completions for ${quoted(shell)}`;
      fail(message, `Name ${listed([...completionScripts.keys()], "or")}.`);
    }
    print(script);
    return 0;
  },
});
