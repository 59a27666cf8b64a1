import { resolve } from "node:path";
import type { ParsedArgs } from "citty";
import { askUser } from "../answers/asker.ts";
import { readGiven } from "../answers/given.ts";
import type { GenerateOptions } from "../operations/options.ts";
import { isInteractive, reserveStdout } from "../terminal/output.ts";
import type { Invocation } from "./command.ts";
import type { generateArgs } from "./options.ts";
import type { ReportFormat } from "./report/format.ts";

export async function generateOptionsOf(
  args: ParsedArgs<typeof generateArgs>,
  { repeated }: Invocation,
): Promise<GenerateOptions> {
  if (args.json) reserveStdout();
  const canAsk = args.input && isInteractive();
  return {
    out: args.out === undefined ? undefined : resolve(args.out),
    given: await readGiven(repeated("--set"), args.answers, repeated("--unset")),
    ask: args.input ? askUser : undefined,
    trust: args.trust === true,
    confirmCode: canAsk
      ? async (...question) => (await import("./prompts/code.ts")).confirmCode(...question)
      : undefined,
    confirmChanges: canAsk
      ? async (...question) => (await import("./prompts/changes.ts")).confirmChanges(...question)
      : undefined,
    isDryRun: args["dry-run"] === true || args.diff === true,
    keepFailed: args["keep-failed"] === true,
    noHooks: !args.hooks,
    programOutput: args.diff || args.json ? "stderr" : "stdout",
  };
}

export function reportFormatOf({ diff, json }: ParsedArgs<typeof generateArgs>): ReportFormat {
  return { showsDiffs: diff === true, isJson: json === true };
}
