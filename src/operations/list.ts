// What a root holds, for `list` and the picker. One broken spec never hides the others.
import { failOnErrors, headline } from "../base/errors.ts";
import { problemsOf } from "../base/system-errors.ts";
import { inspectSpec } from "../generators/formats.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import type { Root } from "../source/source.ts";
import type { Field } from "../spec/fields/field.ts";
import { isComputed, isSecret } from "../spec/fields/types.ts";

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
    value: isComputed(field) ? keys.value : undefined,
    default: isSecret(field) ? undefined : keys.default,
    choices: choices.length > 0 ? choices : undefined,
    ...bounds,
  };
}

async function listing(root: Root, name: string): Promise<Listing> {
  let description = "";
  try {
    const source = root.find(name);
    if (!source) return { name, description, fields: [], error: "the spec no longer exists" };
    const { spec, problems } = await inspectSpec(source, "describe");
    description = spec.description;
    failOnErrors(problems);
    return { name, description, fields: spec.fields.map(describeField) };
  } catch (error) {
    return { name, description, fields: [], error: problemsOf(error).map(headline).join("\n") };
  }
}

export async function listSpecs(root: Root): Promise<Listing[]> {
  const listings: Listing[] = [];
  for (const name of root.names()) {
    if (shouldYield()) await yieldToEventLoop();
    listings.push(await listing(root, name));
  }
  return listings;
}
