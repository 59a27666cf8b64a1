import { columns } from "../base/format.ts";
import type { Command } from "./command.ts";
import { run } from "./commands/run.ts";
import { section } from "./help-section.ts";
import { optionsOf, synopsisOf } from "./options.ts";
import { about, commands } from "./tree.ts";

export function usageOf({ name, operands }: Command): string {
  return `${name} ${operands}`.trim();
}

function optionRows({ args }: Command): string {
  return columns(
    optionsOf(args).map((option) => [
      (option.short ? "" : "    ") + synopsisOf(option),
      option.description,
    ]),
  );
}

export function commandHelp(command: Command): string {
  return [
    `${command.description}.\n`,
    section("Usage", `  ${about.name} ${usageOf(command)} [options]\n`),
    section("Options", optionRows(command)),
  ].join("");
}

export function overview(): string {
  const usages = columns([
    [`${about.name} [options] [SPEC]`, "Run a spec: a name, a ./path or gh:owner/repo"],
    [`${about.name} SPEC --help`, "Show a spec's questions"],
    [`${about.name} COMMAND --help`, "Show a command's options"],
  ]);
  return [
    `${about.description}.\n`,
    section("Usage", usages),
    section(
      "Commands",
      columns(commands.map((command) => [usageOf(command), command.description])),
    ),
    section("Options", optionRows(run)),
  ].join("");
}
