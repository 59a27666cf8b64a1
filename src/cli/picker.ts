// What `bootstrap` asks on a terminal when no spec is named.

import { readdirSync } from "node:fs";
import { basename, resolve } from "node:path";
import * as clack from "@clack/prompts";
import { cancel, fail } from "../base/errors.ts";
import { entryAt, nearestExisting, targetAt } from "../base/files.ts";
import { columns, oneLine } from "../base/format.ts";
import { expandHome } from "../base/xdg.ts";
import { describeSpec, isCookiecutter } from "../generators/formats.ts";
import { type Listing, listSpecs } from "../operations/list.ts";
import type { Root, SpecSource } from "../source/source.ts";
import { OUT } from "../spec/fields/field.ts";
import { MAX_ROWS } from "../terminal/checklist.ts";
import { withKeyboard } from "../terminal/keyboard.ts";
import { typeText } from "../terminal/prompts.ts";
import { restoreTerminal } from "../terminal/tty.ts";

/** The width of what clack draws to the left of a row. */
const LIST_MARGIN = 6;

/** A folder with only these in it still counts as empty. */
const NOT_CONTENT = [".git", ".DS_Store"];

function rowsOf(specs: readonly Listing[]): string[] {
  const cells = specs.map(({ name, description, error }): [string, string] => [
    oneLine(name),
    error ? "(broken)" : oneLine(description),
  ]);
  const width = (process.stdout.columns || 80) - LIST_MARGIN;
  return columns(cells, "")
    .split("\n")
    .map((row) => Bun.sliceAnsi(row, 0, width, "…"));
}

export async function pickSpec(root: Root): Promise<SpecSource> {
  const specs = await listSpecs(root);
  if (specs.length === 0) {
    fail(`there are no specs in ${root.label}`, "Make one there with `bootstrap builtin:spec`.");
  }
  const rows = rowsOf(specs);
  const texts = new Map(specs.map(({ name, description }) => [name, `${name} ${description}`]));
  const picked = await withKeyboard((input) =>
    clack.autocomplete<string>({
      input,
      message: "Which spec?",
      maxItems: MAX_ROWS,
      // clack shows the chosen label as the answer, where the name is enough.
      options() {
        return specs.map(({ name }, index) => ({
          value: name,
          label: this.state === "submit" ? oneLine(name) : (rows[index] ?? name),
        }));
      },
      filter: (search, { value }) =>
        (texts.get(value) ?? "").toLowerCase().includes(search.toLowerCase()),
      validate: (value) => (value === undefined ? "Nothing matches. Search again." : undefined),
    }),
  );
  restoreTerminal();
  return (picked === undefined ? undefined : root.find(picked)) ?? cancel();
}

function unusedName(name: string): string {
  let candidate = name;
  for (let number = 2; entryAt(candidate); number++) candidate = `${name}-${number}`;
  return candidate;
}

/**
 * Asks for a destination if a picked spec would otherwise put a project among the user's files.
 * Returns an absolute path, or undefined if there was no need to ask.
 */
export async function askDestination(source: SpecSource): Promise<string | undefined> {
  if (readdirSync(".").every((name) => NOT_CONTENT.includes(name))) return undefined;
  const { staged, fields } = await describeSpec(source);
  const namesOwnFolder = fields.some(({ variable }) => variable === OUT) || isCookiecutter(source);
  if (!staged || namesOwnFolder) return undefined;
  const suggestion = unusedName(`my-${basename(source.name)}`);
  const pathOf = (text: string): string => resolve(expandHome(text.trim() || suggestion));
  const typed = await typeText({
    message: "Where should the project go?",
    notes: [`This folder is not empty. Type . to use it anyway, or press Enter for ${suggestion}.`],
    masked: false,
    blankShown: suggestion,
    refusal: (text) =>
      targetAt(nearestExisting(pathOf(text)))?.isDirectory()
        ? undefined
        : "A file is in the way. Name a folder.",
  });
  restoreTerminal();
  return typed === undefined ? cancel() : pathOf(typed);
}
