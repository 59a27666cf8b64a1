// `make docs`: the man page, the option reference and the `spec` spec's schema file.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { usageOf } from "../cli/help.ts";
import { optionsOf, synopsisOf } from "../cli/options.ts";
import { about, allOptions, commands } from "../cli/tree.ts";
import { schemaText } from "../spec/schema.ts";

const REPOSITORY = join(import.meta.dir, "../..");
const REFERENCE = "docs/reference/command-line.md";
const GENERATED = /(?<=<!-- make docs: begin -->\n).*(?=<!-- make docs: end -->)/s;

type Rows = readonly (readonly [term: string, meaning: string])[];

const ENVIRONMENT: Rows = [
  ["BOOTSTRAP_ROOT_DIR", "The folder of specs, unless -d is given. An empty value counts as unset"],
  ["XDG_CACHE_HOME", "Holds unpacked built-in specs and git checkouts. Default: ~/.cache"],
  [
    "XDG_CONFIG_HOME",
    "Holds your personal defaults, in bootstrap/defaults.json. Default: ~/.config",
  ],
  [
    "XDG_STATE_HOME",
    "Holds the private store: consents, merge bases and undo data. Default: ~/.local/state",
  ],
  ["TMPDIR", "Where files are staged. Default: /tmp"],
  ["NO_COLOR, FORCE_COLOR", "Turn colour off or on. By default only terminals get colour"],
  ["TERM", "If it is dumb, questions are asked in plain text"],
];

const EXIT_CODES: Rows = [
  ["0", "Success. A dry run exits with 0 even if it finds conflicts"],
  [
    "1",
    "An error, a failed check or test, an update with conflicts, or changes found by update --check",
  ],
  ["130", "Ctrl-C at a question"],
  ["128+N", "Signal N ended bootstrap or the runner"],
  ["any other", "The exit code of the spec's runner, finish or after-update"],
];

/** An option has one row for each of its meanings, because commands may describe it differently. */
function optionRows(): (readonly [synopsis: string, commands: string, meaning: string])[] {
  return allOptions.flatMap((option) => {
    const uses = commands.flatMap(({ name, args }) =>
      optionsOf(args)
        .filter(({ long }) => long === option.long)
        .map(({ description }) => ({ name, description })),
    );
    return [...Map.groupBy(uses, ({ description }) => description)].map(([meaning, owners]) => {
      const names = owners.map(({ name }) => name).join(", ");
      return [
        synopsisOf(option),
        owners.length === commands.length ? "all" : names,
        meaning,
      ] as const;
    });
  });
}

function table(
  heading: string,
  titles: readonly string[],
  rows: readonly (readonly string[])[],
): string {
  const row = (cells: readonly string[]): string => `| ${cells.join(" | ")} |\n`;
  const body = rows.map(([term, ...rest]) => row([`\`${term}\``, ...rest])).join("");
  return `## ${heading}\n\n${row(titles)}${row(titles.map(() => "---"))}${body}\n`;
}

function referenceTables(): string {
  return [
    table(
      "Commands",
      ["command", "meaning"],
      commands.map((command) => [usageOf(command), command.description]),
    ),
    table("Options", ["option", "commands", "meaning"], optionRows()),
    table("Environment", ["variable", "meaning"], ENVIRONMENT),
    table("Exit codes", ["code", "meaning"], EXIT_CODES),
  ].join("");
}

function manPage(): string {
  const roff = (text: string): string => text.replaceAll("-", "\\-").replaceAll("~", "\\(ti");
  const list = (rows: Rows): string[] =>
    rows.flatMap(([term, meaning]) => [".TP", `.B ${roff(term)}`, `${roff(meaning)}.`]);
  return `${[
    `.TH BOOTSTRAP 1 "" "${about.name} ${about.version}" "User Commands"`,
    ".SH NAME",
    `${about.name} \\- ${about.description}`,
    ".SH SYNOPSIS",
    `.B ${about.name}`,
    "[options] [SPEC]",
    ".br",
    `.B ${about.name}`,
    "COMMAND [options]",
    ".SH DESCRIPTION",
    "A spec is a folder with an executable runner, a template folder or both, and an optional",
    "spec.json of questions.",
    "bootstrap asks the questions and runs the runner with each answer in an environment variable,",
    "named as its field in upper case, and with the destination in OUT.",
    "A staged spec is generated in a private directory first, then written completely or not at all, and can",
    "be updated later.",
    "A folder with a cookiecutter.json is a staged spec too.",
    ".PP",
    "SPEC is a name under the root, builtin:NAME, a path that starts with ./, ../ or /, or a git",
    "source: gh:owner/repo[/subdir][#ref], the same with gl:, or URL[//subdir][#ref].",
    ".SH COMMANDS",
    ...list(commands.map((command) => [usageOf(command), command.description])),
    ".SH OPTIONS",
    ...list(
      optionRows().map(([synopsis, names, meaning]) => [
        synopsis,
        `${meaning}.\nCommands: ${names}`,
      ]),
    ),
    ".SH ENVIRONMENT",
    ...list(ENVIRONMENT),
    ".SH EXIT STATUS",
    ...list(EXIT_CODES),
    ".SH FILES",
    ...list([
      ["\\&.bootstrap.json", "In a generated project: what update needs to know. Commit it"],
      ["tests/CASE.json", "In a spec: the answers for one case of bootstrap test"],
    ]),
  ].join("\n")}\n`;
}

/** By path in the repository. */
export function generatedDocs(): Map<string, string> {
  const reference = readFileSync(join(REPOSITORY, REFERENCE), "utf8");
  return new Map([
    ["docs/bootstrap.1", manPage()],
    ["specs/spec/template/{{name}}/spec.schema.json", schemaText()],
    [REFERENCE, reference.replace(GENERATED, () => `\n${referenceTables()}`)],
  ]);
}

if (import.meta.main) {
  for (const [path, text] of generatedDocs()) writeFileSync(join(REPOSITORY, path), text);
}
