// The options that several commands share. Help, completions and the man page are generated from
// these and from each command's own.
import type { ArgDef, ArgsDef } from "citty";

export const globalArgs = {
  root: {
    type: "string",
    alias: "d",
    valueHint: "DIR",
    description:
      "The folder of specs, or a git source. Default: BOOTSTRAP_ROOT_DIR, or the built-in specs",
  },
  command: {
    type: "string",
    valueHint: "NAME",
    description: "Run this command, even if your root has a spec of the same name",
  },
  help: { type: "boolean", alias: "h", description: "Show help, for a command or a spec" },
  version: { type: "boolean", alias: "v", description: "Show the version" },
} as const satisfies ArgsDef;

export const fetchArgs = {
  offline: { type: "boolean", description: "Use cached git sources, and fetch nothing" },
} as const satisfies ArgsDef;

export const generateArgs = {
  out: {
    type: "string",
    alias: "o",
    valueHint: "DIR",
    description: "The destination. Default: the current directory",
  },
  set: {
    type: "string",
    alias: "s",
    valueHint: "NAME=VALUE",
    description: "Answer a field. Can be repeated, and wins over --answers",
  },
  unset: {
    type: "string",
    valueHint: "NAME",
    description: "Leave an optional field empty instead of using its default. Can be repeated",
  },
  answers: {
    type: "string",
    valueHint: "FILE",
    description: "Answer fields from a JSON or YAML file; - reads JSON from standard input",
  },
  input: {
    type: "boolean",
    default: true,
    negativeDescription: "Ask nothing: take defaults, and fail if an answer is missing",
  },
  "dry-run": { type: "boolean", alias: "n", description: "Show what would happen; write nothing" },
  diff: { type: "boolean", description: "A dry run with unified diffs" },
  json: { type: "boolean", description: "Print the result as one JSON object" },
  "keep-failed": { type: "boolean", description: "Keep the staging directory of a failed run" },
  trust: { type: "boolean", description: "Consent to running this version of a fetched spec" },
  hooks: {
    type: "boolean",
    default: true,
    negativeDescription: "Skip the hooks of a cookiecutter template",
  },
  ...fetchArgs,
} as const satisfies ArgsDef;

export interface Option {
  /** As it is typed, such as `--no-input`. */
  readonly long: string;
  readonly short: string | undefined;
  /** Undefined for a flag. */
  readonly valueHint: string | undefined;
  readonly description: string;
}

function optionOf(name: string, definition: ArgDef): Option {
  const negative = "negativeDescription" in definition ? definition.negativeDescription : undefined;
  return {
    long: negative ? `--no-${name}` : `--${name}`,
    short: "alias" in definition ? `-${definition.alias}` : undefined,
    valueHint: definition.type === "string" ? definition.valueHint : undefined,
    description: negative ?? definition.description ?? "",
  };
}

export function optionsOf(args: ArgsDef): Option[] {
  return Object.entries(args).map(([name, definition]) => optionOf(name, definition));
}

/** `-d, --root DIR`. */
export function synopsisOf({ long, short, valueHint }: Option): string {
  return `${short ? `${short}, ` : ""}${long}${valueHint ? ` ${valueHint}` : ""}`;
}
