import type { Command } from "./command.ts";
import { run } from "./commands/run.ts";
import { paragraph, section, table } from "./help-layout.ts";
import { optionsOf, synopsisOf } from "./options.ts";
import { about, commands } from "./tree.ts";

export function usageOf({ name, operands }: Command): string {
  return `${name} ${operands}`.trim();
}

function optionRows({ args }: Command): string {
  return table(
    optionsOf(args).map((option) => [
      (option.short ? "" : "    ") + synopsisOf(option),
      option.description,
    ]),
  );
}

export function commandHelp(command: Command): string {
  return [
    paragraph(`${command.description}.`),
    section("Usage", paragraph(`${about.name} ${usageOf(command)} [options]`, "  ")),
    section("Options", optionRows(command)),
  ].join("");
}

export function overview(): string {
  const usages = table([
    [`${about.name} [options] [SPEC]`, "Run a spec: a name, a ./path or gh:owner/repo"],
    [`${about.name} SPEC --help`, "Show a spec's questions"],
    [`${about.name} COMMAND --help`, "Show a command's options"],
  ]);
  return [
    paragraph(`${about.description}.`),
    section("Usage", usages),
    section("Commands", table(commands.map((command) => [usageOf(command), command.description]))),
    section("Options", optionRows(run)),
  ].join("");
}
