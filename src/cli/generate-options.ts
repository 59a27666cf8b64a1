import { resolve } from "node:path";
import type { ParsedArgs } from "citty";
import { askUser } from "../answers/asker.ts";
import { readGiven } from "../answers/given.ts";
import type { GenerateOptions } from "../operations/options.ts";
import { isInteractive } from "../terminal/output.ts";
import type { Invocation } from "./command.ts";
import type { generating } from "./options.ts";

export async function generateOptionsOf(
  args: ParsedArgs<typeof generating>,
  { repeated }: Invocation,
): Promise<GenerateOptions> {
  return {
    out: args.out === undefined ? undefined : resolve(args.out),
    given: await readGiven(repeated("--set"), args.answers, repeated("--unset")),
    ask: args.input ? askUser : undefined,
    trust: args.trust === true,
    confirmCode:
      args.input && isInteractive()
        ? async (question, code) => (await import("./prompts/code.ts")).confirmCode(question, code)
        : undefined,
    isDryRun: args["dry-run"] === true || args.diff === true,
    keepFailed: args["keep-failed"] === true,
    noHooks: !args.hooks,
    programOutput: "stdout",
  };
}
