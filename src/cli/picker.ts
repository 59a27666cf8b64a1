import { cancel, fail } from "../base/errors.ts";
import { columns, oneLine } from "../base/format.ts";
import { listSpecs } from "../operations/list.ts";
import type { Root, SpecSource } from "../source/source.ts";
import { pickOne } from "../terminal/prompts.ts";
import { restoreTerminal } from "../terminal/tty.ts";

/** What clack draws to the left of a row, and allows for when it wraps one. */
const LIST_MARGIN = 6;

export async function pickSpec(root: Root): Promise<SpecSource> {
  const specs = await listSpecs(root);
  if (specs.length === 0) {
    fail(`there are no specs in ${root.label}`, "Make one there with `bootstrap builtin:spec`.");
  }
  const rows = specs.map(({ name, description, error }): [string, string] => [
    oneLine(name),
    error ? "(broken)" : oneLine(description),
  ]);
  const width = (process.stdout.columns || 80) - LIST_MARGIN;
  const labels = columns(rows, "")
    .split("\n")
    .map((row) => Bun.sliceAnsi(row, 0, width, "…"));
  const name = await pickOne({
    message: "Which spec?",
    options: specs.map(({ name, description }, index) => ({
      value: name,
      label: labels[index] ?? name,
      keywords: description,
    })),
    searchable: true,
  });
  restoreTerminal();
  return (name === undefined ? undefined : root.find(name)) ?? cancel();
}
