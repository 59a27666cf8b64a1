import { resolve } from "node:path";
import { type ArgsDef, type CommandDef, defineCommand, type ParsedArgs } from "citty";
import { readGiven } from "../answers/given.ts";
import type { Settings } from "../flows/settings.ts";
import type { Locator } from "../source/locate.ts";
import { everywhere, type generating } from "./options.ts";

/** What a command needs beside the arguments that citty parses. */
export interface Invocation {
  readonly locator: Locator;
  /** Every `--set`; citty keeps only the last. */
  readonly settings: readonly string[];
  readonly commandNames: readonly string[];
  /** The help for the whole program. */
  overview(): Promise<string>;
}

export interface Command {
  readonly name: string;
  readonly description: string;
  /** What follows the name, such as `[SPEC...]`. */
  readonly operands: string;
  readonly args: ArgsDef;
  readonly definition: CommandDef;
}

/** `run` gives the exit code. It imports its work when called, so that start-up pays for one command. */
export function command<const T extends ArgsDef>(parts: {
  readonly name: string;
  readonly description: string;
  readonly operands?: string;
  readonly args: T;
  run(args: ParsedArgs<T & typeof everywhere>, invocation: Invocation): Promise<number>;
}): Command {
  const { name, description, operands = "" } = parts;
  const args = { ...parts.args, ...everywhere };
  const definition = defineCommand({
    meta: { name, description },
    args,
    run: (context) => parts.run(context.args, context.data),
  });
  return { name, description, operands, args, definition: definition as unknown as CommandDef };
}

export function settingsOf(args: ParsedArgs<typeof generating>, invocation: Invocation): Settings {
  return {
    out: args.out === undefined ? undefined : resolve(args.out),
    given: readGiven(invocation.settings, args.answers),
    mayAsk: args.input,
    trusts: args.trust === true,
    isDryRun: args["dry-run"] === true || args.diff === true,
    showsDiffs: args.diff === true,
    keepFailed: args["keep-failed"] === true,
    existingFiles: undefined,
  };
}
