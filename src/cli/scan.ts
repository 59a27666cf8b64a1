// citty lets unknown options pass and keeps only the last of a repeated one, so a mistyped
// `--dryrun` would be a real run. The arguments are therefore checked here first.
import type { Option } from "./options.ts";

export interface OptionUse {
  readonly option: Option;
  readonly value: string | undefined;
}

/** Only the option's name is kept: its value may be a secret. */
export interface ArgumentError {
  readonly kind: "unknown" | "needs a value" | "takes no value";
  readonly name: string;
}

export interface Scanned {
  readonly words: string[];
  readonly uses: OptionUse[];
  readonly errors: ArgumentError[];
}

/** The next option in `argument`, and what follows it: a value, or more short flags. */
function split(argument: string): [name: string, attached: string | undefined] {
  if (!argument.startsWith("--")) return [argument.slice(0, 2), argument.slice(2) || undefined];
  const equals = argument.indexOf("=");
  return equals === -1
    ? [argument, undefined]
    : [argument.slice(0, equals), argument.slice(equals + 1)];
}

export function scan(argv: readonly string[], options: readonly Option[]): Scanned {
  const scanned: Scanned = { words: [], uses: [], errors: [] };
  const find = (name: string | undefined): Option | undefined =>
    options.find(({ long, short }) => name !== undefined && (name === long || name === short));
  const rest = [...argv];
  for (let argument = rest.shift(); argument !== undefined; argument = rest.shift()) {
    if (argument === "--") scanned.words.push(...rest.splice(0));
    else if (argument === "-" || !argument.startsWith("-")) scanned.words.push(argument);
    else {
      const [name, attached] = split(argument);
      const option = find(name);
      if (!option) scanned.errors.push({ kind: "unknown", name: argument.split("=")[0] ?? name });
      else if (option.valueHint) {
        // In `-o --dryrun`, the second word is a mistyped option and not a folder.
        const isOptionNext = rest[0]?.startsWith("--") || find(rest[0]) !== undefined;
        const value = attached ?? (isOptionNext ? undefined : rest.shift());
        if (value) scanned.uses.push({ option, value });
        else scanned.errors.push({ kind: "needs a value", name });
      } else if (attached !== undefined && (name === option.long || /^[=-]/.test(attached))) {
        scanned.errors.push({ kind: "takes no value", name });
      } else {
        scanned.uses.push({ option, value: undefined });
        if (attached) rest.unshift(`-${attached}`);
      }
    }
  }
  return scanned;
}

export function valuesOf({ uses }: Scanned, long: string): string[] {
  return uses.filter(({ option }) => option.long === long).map(({ value }) => value ?? "");
}

export function lastValueOf(scanned: Scanned, long: string): string | undefined {
  return valuesOf(scanned, long).at(-1);
}

/** The same arguments as `--name=value`, which citty always parses correctly. */
export function canonical(uses: readonly OptionUse[], words: readonly string[]): string[] {
  const options = uses.map(({ option, value }) =>
    value ? `${option.long}=${value}` : option.long,
  );
  return [...options, "--", ...words];
}
