// Stands in for `node:util` inside citty, which wants only `parseArgs` of it. Loading the real
// module takes a tenth of a short run, and `cli/scan.ts` has left just one spelling to read.
interface Call {
  readonly args: readonly string[];
  readonly options?: Readonly<Record<string, { readonly default?: string | boolean }>>;
}

interface Parsed {
  readonly values: Record<string, string | boolean>;
  readonly positionals: string[];
}

/** `args` is `--flag` and `--name=value`, then `--`, then the operands. */
export function parseArgs({ args, options = {} }: Call): Parsed {
  const end = args.indexOf("--");
  const values: Parsed["values"] = {};
  for (const [name, option] of Object.entries(options)) {
    if (option.default !== undefined) values[name] = option.default;
  }
  for (const option of args.slice(0, end)) {
    const equals = option.indexOf("=");
    if (equals === -1) values[option.slice(2)] = true;
    else values[option.slice(2, equals)] = option.slice(equals + 1);
  }
  return { values, positionals: args.slice(end + 1) };
}
