import { type ArgsDef, type CommandDef, defineCommand, type ParsedArgs } from "citty";
import type { Locator } from "../source/locate.ts";
import { globalArgs } from "./options.ts";

/** What a command needs beside the arguments that citty parses. */
export interface Invocation {
  readonly locator: Locator;
  readonly commandNames: readonly string[];
  /** The help for the whole program. */
  overview(): Promise<string>;
  /** Every value of an option such as `--set`. citty keeps only the last. */
  repeated(long: string): readonly string[];
  /** citty does not pass on what a subcommand returns. */
  exitCode: number;
}

export interface Command {
  readonly name: string;
  readonly description: string;
  /** What follows the name, such as `[SPEC...]`. */
  readonly operands: string;
  readonly args: ArgsDef;
  define(invocation: Invocation): CommandDef;
}

/** `run` returns the exit code. It should import what it needs when called, to keep start-up fast. */
export function command<const T extends ArgsDef>(parts: {
  readonly name: string;
  readonly description: string;
  readonly operands?: string;
  readonly args: T;
  run(args: ParsedArgs<T & typeof globalArgs>, invocation: Invocation): Promise<number>;
}): Command {
  const { name, description, operands = "" } = parts;
  const args = { ...parts.args, ...globalArgs };
  const define = (invocation: Invocation): CommandDef =>
    defineCommand({
      meta: { name, description },
      args,
      async run(context) {
        invocation.exitCode = await parts.run(context.args, invocation);
      },
    }) as unknown as CommandDef;
  return { name, description, operands, args, define };
}
