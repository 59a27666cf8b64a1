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
import { scan, valuesOf } from "./scan.ts";
import { allOptions, commands, findCommand } from "./tree.ts";

type Candidate = readonly [word: string, description?: string];
type Offer = readonly Candidate[] | "files" | "folders";

interface Line {
  readonly command: Command | undefined;
  readonly operands: readonly string[];
  /** Offline: pressing Tab never fetches. */
  readonly locator: Locator;
  readonly project: string;
}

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
}: Line): Promise<readonly Pick<Field, "name" | "choices">[]> {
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

async function offerSpecs(typed: string, locator: Locator): Promise<Offer> {
  if (/^[./]/.test(typed)) return "folders";
  if (typed.startsWith(BUILTIN_PREFIX)) {
    return builtinRoot.names().map((name) => [BUILTIN_PREFIX + name]);
  }
  return locator.root().then(
    (root) => root.names().map((name): Candidate => [name]),
    (): Candidate[] => [],
  );
}

async function offerValues({ long, valueHint }: Option, typed: string, line: Line): Promise<Offer> {
  if (valueHint === "DIR") return "folders";
  if (valueHint === "FILE" || valueHint === "PATH") return "files";
  if (valueHint === "SPEC") return offerSpecs(typed, line.locator);
  if (long === "--command") return commands.map(({ name, description }) => [name, description]);
  if (long === "--unset") return (await fieldsOf(line)).map(({ name }) => [name]);
  if (long !== "--set") return [];
  return (await fieldsOf(line)).flatMap(({ name, choices }): Candidate[] =>
    typed.includes("=") ? choices.map(({ value }) => [`${name}=${value}`]) : [[`${name}=`]],
  );
}

async function offerOperands(
  typed: string,
  { command, operands, locator, project }: Line,
): Promise<Offer> {
  if (operands.length > 0 && !command?.operands.includes("...")) return [];
  if (command?.name === "completions") return [...completionScripts.keys()].map((shell) => [shell]);
  if (command?.operands.includes("NAME")) {
    const names = readRecord(project).flatMap((spec) => [spec.name, entryName(spec)]);
    return [...new Set(names)].map((name) => [name]);
  }
  if (command?.operands === "DIR") return "folders";
  if (command && !command.operands.includes("SPEC")) return [];
  const specs = await offerSpecs(typed, locator);
  if (command || typeof specs === "string") return specs;
  const unshadowed = commands.filter(({ name }) => !specs.some(([spec]) => spec === name));
  return [...specs, ...unshadowed.map(({ name, description }): Candidate => [name, description])];
}

async function offer(before: readonly string[], typed: string): Promise<Offer> {
  const scanned = scan(before, allOptions);
  const forced = findCommand(valuesOf(scanned, "--command").at(-1));
  const locator = new Locator(valuesOf(scanned, "--root").at(-1), "offline");
  const named = forced ? undefined : findCommand(scanned.words[0]);
  const isShadowed = named && typed.startsWith("-") && (await locator.ownSpec(named.name));
  const command = forced ?? (isShadowed ? undefined : named);
  const operands = scanned.words.slice(command && !forced ? 1 : 0);
  const line = { command, operands, locator, project: valuesOf(scanned, "--out").at(-1) ?? "." };
  const [attachedTo, attached] = /^(--[\w-]+)=(.*)$/s.exec(typed)?.slice(1) ?? [];
  const pending = allOptions.find(
    ({ long, short, valueHint }) =>
      valueHint && [long, short].includes(attachedTo ?? before.at(-1) ?? ""),
  );
  if (pending) {
    const values = await offerValues(pending, attached ?? typed, line);
    if (!attachedTo || typeof values === "string") return values;
    return values.map(([word, description = ""]) => [`${attachedTo}=${word}`, description]);
  }
  if (!typed.startsWith("-")) return offerOperands(typed, line);
  return optionsOf((command ?? run).args).map(({ long, description }) => [long, description]);
}

export async function complete(commandLine: string): Promise<string> {
  const [, ...words] = wordsOf(commandLine);
  const typed = words.pop() ?? "";
  const offered = await offer(words, typed).catch((): Offer => []);
  if (typeof offered === "string") return `${offered}\n`;
  const lines = offered
    .filter(([word]) => word.startsWith(typed) && !/\p{Cc}/u.test(word))
    .map(([word, description]) =>
      description ? `${word}\t${oneLine(description)}\n` : `${word}\n`,
    );
  return `words\n${lines.join("")}`;
}
