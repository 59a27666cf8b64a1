// Answers the completion scripts, which pass the command line up to the cursor. The reply's first
// line is "words", "files" or "folders". Each further line is `candidate<TAB>description`.

import { oneLine } from "../base/format.ts";
import { expandHome } from "../base/xdg.ts";
import { describeSpec } from "../generators/formats.ts";
import { entryName } from "../record/identity.ts";
import { readRecord } from "../record/read.ts";
import { builtinRoot } from "../source/builtin.ts";
import { BUILTIN_PREFIX, Locator } from "../source/locate.ts";
import type { Field } from "../spec/fields/field.ts";
import { isComputed } from "../spec/fields/types.ts";
import type { Command } from "./command.ts";
import { run } from "./commands/run.ts";
import { completionScripts } from "./completion-scripts.ts";
import { type Option, optionsOf } from "./options.ts";
import { lastValueOf, scan } from "./scan.ts";
import { allOptions, commands, findCommand } from "./tree.ts";

type Candidate = readonly [word: string, description?: string];
type Completions = readonly Candidate[] | "files" | "folders";

interface CommandLine {
  readonly command: Command | undefined;
  readonly operands: readonly string[];
  /** Offline: pressing Tab never fetches. */
  readonly locator: Locator;
  readonly project: string;
}

/** A part of a shell word: in single quotes, in double quotes, an escaped character, or bare. */
const PIECE = /'([^']*)'?|"((?:[^"\\]|\\.)*)"?|\\(.)|([^\s'"\\]+)/gs;
const WORD = new RegExp(`(?:${PIECE.source})+`, "gs");

/** Splits a line into words, handling quotes, `~` and `$NAME` as a shell does. It runs nothing. */
function wordsOf(line: string): string[] {
  const expand = (text: string): string =>
    text.replace(/\$(?:(\w+)|\{(\w+)\})/g, (_, bare, braced) => process.env[bare ?? braced] ?? "");
  const matches = [...line.matchAll(WORD)];
  const words = matches.map(([word]) =>
    expandHome(
      word.replace(
        PIECE,
        (_, single, double, escaped, bare) => single ?? escaped ?? expand(double ?? bare),
      ),
    ),
  );
  const last = matches.at(-1);
  return last && last.index + last[0].length === line.length ? words : [...words, ""];
}

async function fieldsOf({
  command,
  operands,
  locator,
  project,
}: CommandLine): Promise<readonly Pick<Field, "name" | "choices">[]> {
  if (command?.name === "update") {
    const names = readRecord(project).flatMap(({ answers, secrets = [] }) => [
      ...Object.keys(answers),
      ...secrets,
    ]);
    return names.map((name) => ({ name, choices: [] }));
  }
  if (operands[0] === undefined || command?.name === "capture") return [];
  const { fields } = await describeSpec(await locator.locate(operands[0]));
  return fields.filter((field) => !isComputed(field));
}

async function completeSpec(typed: string, locator: Locator): Promise<Completions> {
  if (/^[./]/.test(typed)) return "folders";
  if (typed.startsWith(BUILTIN_PREFIX)) {
    return builtinRoot.names().map((name) => [BUILTIN_PREFIX + name]);
  }
  return locator.root().then(
    (root) => root.names().map((name): Candidate => [name]),
    (): Candidate[] => [],
  );
}

async function completeValue(
  { long, valueHint }: Option,
  typed: string,
  line: CommandLine,
): Promise<Completions> {
  if (valueHint === "DIR") return "folders";
  if (valueHint === "FILE" || valueHint === "PATH") return "files";
  if (valueHint === "SPEC") return completeSpec(typed, line.locator);
  if (long === "--command") return commands.map(({ name, description }) => [name, description]);
  if (long === "--unset") return (await fieldsOf(line)).map(({ name }) => [name]);
  if (long !== "--set") return [];
  return (await fieldsOf(line)).flatMap(({ name, choices }): Candidate[] =>
    typed.includes("=") ? choices.map(({ value }) => [`${name}=${value}`]) : [[`${name}=`]],
  );
}

async function completeOperand(
  typed: string,
  { command, operands, locator, project }: CommandLine,
): Promise<Completions> {
  if (operands.length > 0 && !command?.operands.includes("...")) return [];
  if (command?.name === "completions") return [...completionScripts.keys()].map((shell) => [shell]);
  if (command?.operands.includes("NAME")) {
    const names = readRecord(project).flatMap((spec) => [spec.name, entryName(spec)]);
    return [...new Set(names)].map((name) => [name]);
  }
  if (command?.operands === "DIR") return "folders";
  if (command && !command.operands.includes("SPEC")) return [];
  const specs = await completeSpec(typed, locator);
  if (command || typeof specs === "string") return specs;
  const unshadowed = commands.filter(({ name }) => !specs.some(([spec]) => spec === name));
  return [...specs, ...unshadowed.map(({ name, description }): Candidate => [name, description])];
}

async function parseCommandLine(before: readonly string[], typed: string): Promise<CommandLine> {
  const scanned = scan(before, allOptions);
  const forced = findCommand(lastValueOf(scanned, "--command"));
  const locator = new Locator(lastValueOf(scanned, "--root"), "offline");
  const named = forced ? undefined : findCommand(scanned.words[0]);
  const isShadowed = named && typed.startsWith("-") && (await locator.ownSpec(named.name));
  const command = forced ?? (isShadowed ? undefined : named);
  const operands = scanned.words.slice(command && !forced ? 1 : 0);
  return { command, operands, locator, project: lastValueOf(scanned, "--out") ?? "." };
}

/** `typed` is the word at the cursor, and `before` has the words in front of it. */
async function completeWord(before: readonly string[], typed: string): Promise<Completions> {
  const line = await parseCommandLine(before, typed);
  const [attachedTo, attached] = /^(--[\w-]+)=(.*)$/s.exec(typed)?.slice(1) ?? [];
  const pending = allOptions.find(
    ({ long, short, valueHint }) =>
      valueHint && [long, short].includes(attachedTo ?? before.at(-1) ?? ""),
  );
  if (pending) {
    const values = await completeValue(pending, attached ?? typed, line);
    if (!attachedTo || typeof values === "string") return values;
    return values.map(([word, description = ""]) => [`${attachedTo}=${word}`, description]);
  }
  if (!typed.startsWith("-")) return completeOperand(typed, line);
  return optionsOf((line.command ?? run).args).map(({ long, description }) => [long, description]);
}

export async function complete(commandLine: string): Promise<string> {
  const [, ...words] = wordsOf(commandLine);
  const typed = words.pop() ?? "";
  const completions = await completeWord(words, typed).catch((): Completions => []);
  if (typeof completions === "string") return `${completions}\n`;
  const lines = completions
    .filter(([word]) => word.startsWith(typed) && !/\p{Cc}/u.test(word))
    .map(([word, description]) =>
      description ? `${word}\t${oneLine(description)}\n` : `${word}\n`,
    );
  return `words\n${lines.join("")}`;
}
