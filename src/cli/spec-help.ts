import { oneLine, shellQuote } from "../base/format.ts";
import { MASK } from "../base/secrets.ts";
import { describeSpec } from "../generators/formats.ts";
import type { SpecSource } from "../source/source.ts";
import type { Field } from "../spec/fields/field.ts";
import { typedText } from "../spec/fields/parse.ts";
import { isComputed, isSecret } from "../spec/fields/types.ts";
import { paragraph, section, table } from "./help-layout.ts";

function rowsOf(field: Field): [string, string][] {
  const { name, type, required, choices, keys } = field;
  const kind = [type.name, type.hint?.(field), required ? undefined : "optional"].filter(Boolean);
  const written = keys.default === undefined ? undefined : typedText(keys.default);
  // A default such as `{{ name }}` is readable as it is written, but one with tags is not.
  const preset = written?.includes("{%") ? "(computed by the spec)" : written;
  const details = [
    keys.help,
    choices.length > 0 && `choices: ${choices.map(({ value }) => value).join(", ")}`,
    preset && `default: ${isSecret(field) ? MASK : preset}`,
    keys.pattern && `pattern: ${keys.pattern}`,
    keys.when && `asked when: ${keys.when}`,
  ];
  return [
    [name, oneLine(`${keys.prompt} (${kind.join(", ")})`)],
    ...details.flatMap((detail): [string, string][] => (detail ? [["", oneLine(detail)]] : [])),
  ];
}

/** A user cannot set a computed field, so it is listed only if its author wrote help for it. */
function computedRows({ name, keys }: Field): [string, string][] {
  return keys.help ? [[name, oneLine(keys.help)]] : [];
}

export async function specHelp(source: SpecSource): Promise<string> {
  const { description, fields: allFields } = await describeSpec(source);
  const fields = allFields.filter((field) => !isComputed(field));
  const computed = allFields.filter(isComputed).flatMap(computedRows);
  const isNamed = source.origin.kind === "root" || source.origin.kind === "builtin";
  const word = oneLine(shellQuote(isNamed ? source.name : source.label));
  return [
    paragraph(oneLine(description ? `${source.name}: ${description}` : source.name)),
    section("Usage", paragraph(`bootstrap ${word} [-o DIR] [--set NAME=VALUE]... [options]`, "  ")),
    fields.length > 0
      ? section("Fields", table(fields.flatMap(rowsOf)))
      : "\nIt asks no questions.\n",
    computed.length > 0 ? section("Computed, never asked", table(computed)) : "",
  ].join("");
}
