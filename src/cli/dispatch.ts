// Chooses the command that the arguments name, checks them, and runs it.

import { runCommand } from "citty";
import { fail, failOnErrors, type Problem } from "../base/errors.ts";
import { listed, quoted } from "../base/format.ts";
import { didYouMean } from "../base/suggest.ts";
import { hasUndecodableArgument } from "../process/inherited.ts";
import { Locator } from "../source/locate.ts";
import { print } from "../terminal/output.ts";
import type { Command, Invocation } from "./command.ts";
import { run } from "./commands/run.ts";
import type { Option } from "./options.ts";
import {
  type ArgumentError,
  canonical,
  lastValueOf,
  type Scanned,
  scan,
  valuesOf,
} from "./scan.ts";
import { about, accepts, allOptions, commands, commandTree, findCommand } from "./tree.ts";

/** What the completion scripts call. It is not in the command tree, so a spec can have this name. */
const COMPLETE = "complete";

const commandNames = commands.map(({ name }) => name);

interface SelectedCommand {
  readonly command: Command;
  readonly operands: readonly string[];
  /** Whether the user typed the command's name. `run` is the default. */
  readonly isNamed: boolean;
}

async function describeArgumentError({ kind, name }: ArgumentError): Promise<Problem> {
  if (kind === "takes no value")
    return { message: `${name} ${kind}`, hint: "Write it alone, or leave it out." };
  if (kind === "needs a value") {
    const option = allOptions.find(({ long, short }) => name === long || name === short);
    const attached = `${option?.long}=${option?.valueHint}`;
    const hint = `Write ${name} ${option?.valueHint}, or ${attached} if the value starts with a dash.`;
    return { message: `${name} ${kind}`, hint };
  }
  const suggestion = await didYouMean(
    name,
    allOptions.map(({ long }) => long),
  );
  return {
    message: `unknown option ${name}`,
    hint: suggestion ?? "`bootstrap --help` lists the options.",
  };
}

async function selectCommand(scanned: Scanned, locator: Locator): Promise<SelectedCommand> {
  const { words, uses } = scanned;
  const forced = lastValueOf(scanned, "--command");
  if (forced !== undefined) {
    const command = findCommand(forced);
    if (command) return { command, operands: words, isNamed: true };
    const hint =
      (await didYouMean(forced, commandNames)) ?? `There are ${listed(commandNames, "and")}.`;
    fail(`there is no command ${quoted(forced)}`, hint);
  }
  const named = findCommand(words[0]);
  // `list --json` has always meant the command, although a run now takes `--json` too.
  const isForCommand = (option: Option): boolean =>
    !accepts(run, option) ||
    (option.long === "--json" && named !== undefined && accepts(named, option));
  const couldBeSpec = words.length === 1 && !uses.some(({ option }) => isForCommand(option));
  if (!named || (couldBeSpec && (await locator.ownSpec(named.name)))) {
    return { command: run, operands: words, isNamed: false };
  }
  return { command: named, operands: words.slice(1), isNamed: true };
}

async function validateArguments(
  { command, operands, isNamed }: SelectedCommand,
  { uses }: Scanned,
): Promise<void> {
  const help = `\`bootstrap ${isNamed ? `${command.name} ` : ""}--help\` shows how it is used.`;
  const suggestCommand = async (): Promise<string | undefined> =>
    isNamed || operands[0] === undefined ? undefined : didYouMean(operands[0], commandNames);
  const misplaced = uses.find(({ option }) => !accepts(command, option))?.option;
  if (misplaced) {
    const owners = commands.filter((other) => accepts(other, misplaced)).map(({ name }) => name);
    fail(
      `${misplaced.long} is an option of ${listed(owners, "and")}, not of ${command.name}`,
      (await suggestCommand()) ?? help,
    );
  }
  const max = command.operands === "" ? 0 : 1;
  if (operands.length <= max || command.operands.includes("...")) return;
  // The extra words are not printed, because one may be part of an unquoted secret.
  const takes = max === 0 ? "no arguments" : `one ${command.operands.replace(/[[\]]/g, "")}`;
  const answering = command === run ? "To answer a field, write --set NAME=VALUE. " : "";
  fail(
    `too many arguments: ${command.name} takes ${takes}`,
    (await suggestCommand()) ?? answering + help,
  );
}

export async function dispatch(argv: readonly string[]): Promise<number> {
  const scanned = scan(argv, allOptions);
  const has = (long: string): boolean => valuesOf(scanned, long).length > 0;
  if (valuesOf(scanned, "--command")[0] === COMPLETE) {
    print(await (await import("./complete.ts")).complete(scanned.words[0] ?? ""));
    return 0;
  }
  failOnErrors(await Promise.all(scanned.errors.map(describeArgumentError)));
  if (hasUndecodableArgument(argv))
    fail("an argument is not UTF-8 text", "Convert it, for example with iconv.");
  if (has("--version")) {
    print(`${about.name} ${about.version}\n`);
    return 0;
  }
  const online = has("--no-input") ? "unattended" : "online";
  const locator = new Locator(
    lastValueOf(scanned, "--root"),
    has("--offline") ? "offline" : online,
    lastValueOf(scanned, "--out"),
  );
  const selected = await selectCommand(scanned, locator);
  const { command, operands, isNamed } = selected;
  const overview = async (): Promise<string> => (await import("./help.ts")).overview();
  if (has("--help") && (command !== run || operands.length === 0)) {
    print(isNamed ? (await import("./help.ts")).commandHelp(command) : await overview());
    return 0;
  }
  await validateArguments(selected, scanned);
  const invocation: Invocation = {
    locator,
    commandNames,
    overview,
    repeated: (long) => valuesOf(scanned, long),
    exitCode: 0,
  };
  const rawArgs = [command.name, ...canonical(scanned.uses, operands)];
  await runCommand(commandTree(invocation), { rawArgs });
  return invocation.exitCode;
}
