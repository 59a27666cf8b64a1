import { type CommandDef, defineCommand } from "citty";
import { version } from "../../package.json";
import type { Command, Invocation } from "./command.ts";
import { capture } from "./commands/capture.ts";
import { check } from "./commands/check.ts";
import { completions } from "./commands/completions.ts";
import { list } from "./commands/list.ts";
import { run } from "./commands/run.ts";
import { schema } from "./commands/schema.ts";
import { status } from "./commands/status.ts";
import { test } from "./commands/test.ts";
import { undo } from "./commands/undo.ts";
import { update } from "./commands/update.ts";
import { type Option, optionsOf } from "./options.ts";

export const about = {
  name: "bootstrap",
  version,
  description: "Make your own npm init: any executable is a project generator",
} as const;

export const commands: readonly Command[] = [
  run,
  list,
  check,
  test,
  capture,
  update,
  status,
  undo,
  schema,
  completions,
];

export const allOptions: readonly Option[] = optionsOf(
  Object.assign({}, ...commands.map(({ args }) => args)),
);

export function findCommand(name: string | undefined): Command | undefined {
  return commands.find((command) => command.name === name);
}

export function accepts({ args }: Command, option: Option): boolean {
  return optionsOf(args).some(({ long }) => long === option.long);
}

export function commandTree(invocation: Invocation): CommandDef {
  return defineCommand({
    meta: about,
    subCommands: Object.fromEntries(
      commands.map(({ name, define }) => [name, () => define(invocation)]),
    ),
  });
}
