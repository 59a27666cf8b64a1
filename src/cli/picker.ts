import { cancel, fail } from "../errors/failure.ts";
import type { Root, SpecSource } from "../source/source.ts";
import { catalogue } from "../spec/catalogue.ts";
import { restoreTerminal } from "../system/tty.ts";
import { pickOne } from "../terminal/prompts.ts";
import { columns, oneLine } from "../words.ts";

export async function pickSpec(root: Root): Promise<SpecSource> {
  const specs = await catalogue(root);
  if (specs.length === 0) {
    fail(`there are no specs in ${root.label}`, "Make one there with `bootstrap builtin:spec`.");
  }
  const rows = specs.map(({ name, description, error }): [string, string] => [
    oneLine(name),
    error ? "(broken)" : oneLine(description),
  ]);
  const labels = columns(rows, "").split("\n");
  const name = await pickOne({
    message: "Which spec?",
    options: specs.map(({ name }, index) => ({ value: name, label: labels[index] ?? name })),
    searchable: true,
  });
  restoreTerminal();
  return (name === undefined ? undefined : root.find(name)) ?? cancel();
}
