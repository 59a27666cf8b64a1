// What a root holds, for `list` and the picker. One broken spec never hides the others.
import { failOnErrors } from "../errors/failure.ts";
import { headline, warn } from "../errors/render.ts";
import { problemsOf } from "../errors/system.ts";
import type { Root } from "../source/source.ts";
import { breathe, isOutOfBreath } from "../system/lifecycle.ts";
import { columns, oneLine } from "../words.ts";
import { isSecret } from "./field-types.ts";
import { inspectSpec } from "./load.ts";
import type { Field } from "./spec.ts";

/** The members of `list --json`. */
export interface Listing {
  readonly name: string;
  readonly description: string;
  readonly fields: readonly object[];
  readonly error?: string;
}

function describeField(field: Field): object {
  const { name, type, required, choices, keys } = field;
  const { prompt, help, when, pattern } = keys;
  const bounds =
    type.name === "number" ? { min: keys.min, max: keys.max, integer: keys.integer } : {};
  return {
    name,
    type: type.name,
    prompt,
    required,
    help,
    when,
    pattern,
    default: isSecret(field) ? undefined : keys.default,
    choices: choices.length > 0 ? choices : undefined,
    ...bounds,
  };
}

async function listing(root: Root, name: string): Promise<Listing> {
  let description = "";
  try {
    const source = root.find(name);
    if (!source) return { name, description, fields: [], error: "it is gone" };
    const { spec, problems } = await inspectSpec(source, "describe");
    description = spec.description;
    failOnErrors(problems);
    return { name, description, fields: spec.fields.map(describeField) };
  } catch (error) {
    return { name, description, fields: [], error: problemsOf(error).map(headline).join("\n") };
  }
}

export async function catalogue(root: Root): Promise<Listing[]> {
  const listings: Listing[] = [];
  for (const name of root.names()) {
    if (isOutOfBreath()) await breathe();
    listings.push(await listing(root, name));
  }
  return listings;
}

export function catalogueText(listings: readonly Listing[], root: Root): string {
  if (listings.length === 0) warn(`there are no specs in ${root.label}`);
  const rows = listings.map(({ name, description, error }): [string, string] => [
    oneLine(name),
    oneLine(error ? `(broken: \`bootstrap check ${name}\` says why)` : description),
  ]);
  return columns(rows, "");
}
