// A cookiecutter.json with `templates` or `template` only offers a choice of other templates.

import { isAbsolute, join, normalize } from "node:path";
import { fail } from "../../base/errors.ts";
import { entryAt } from "../../base/files.ts";
import { quoted } from "../../base/format.ts";
import { labelIn, type SpecSource } from "../../source/source.ts";
import type { Choice, Field } from "../../spec/fields/field.ts";
import { locationIn } from "../../template/jinja-host/files.ts";
import type { Data } from "./data.ts";
import { fieldOf } from "./fields.ts";
import { MANIFEST_NAME, type Manifest } from "./manifest.ts";

/** Also ends a loop of templates that name each other. */
const MAX_DEPTH = 8;

interface NestedChoice extends Choice {
  readonly path: Data | undefined;
}

export interface Menu {
  readonly field: Field;
  /** The template for one of the field's choices. */
  open(choice: string): SpecSource;
}

function choiceOfEntry([key, entry]: [string, Data]): NestedChoice {
  const [path, title, description] = ["path", "title", "description"].map((name) =>
    entry instanceof Map ? entry.get(name) : undefined,
  );
  const label = typeof title === "string" ? title : key;
  const hint = typeof description === "string" && description !== label ? description : undefined;
  return { value: key, label, hint, path };
}

/** The older form is a list of "Title (path)". */
function choiceOfItem(item: Data): NestedChoice | undefined {
  const path = typeof item === "string" ? /\((.+)\)/.exec(item)?.[1] : undefined;
  if (typeof item !== "string" || path === undefined) return undefined;
  return { value: item, label: item.slice(0, item.indexOf("(")).trim() || item, path };
}

function choicesOf({ variables }: Manifest): [key: string, NestedChoice[]] | undefined {
  const [entries, items] = [variables.get("templates"), variables.get("template")];
  if (entries instanceof Map && entries.size > 0) {
    return ["templates", [...entries].map(choiceOfEntry)];
  }
  const choices = Array.isArray(items) ? items.map(choiceOfItem) : [];
  const isMenu = choices.length > 0 && choices.every((choice) => choice !== undefined);
  return isMenu ? ["template", choices] : undefined;
}

/** Returns undefined for a template that generates files itself. `depth` counts the menus above it. */
export function menuOf(manifest: Manifest, depth: number): Menu | undefined {
  const found = choicesOf(manifest);
  if (!found) return undefined;
  const [key, choices] = found;
  const place = manifest.placeOf(key);
  if (depth >= MAX_DEPTH) {
    const hint = "Check for a path that leads back to an outer template.";
    fail(`templates are nested deeper than the limit of ${MAX_DEPTH} levels`, hint, place);
  }
  const name = depth === 0 ? "template" : `template_${depth + 1}`;
  const values = choices.map(({ value }) => value);
  const field = fieldOf(manifest, name, values);
  const open = (chosen: string): SpecSource => {
    const { source } = manifest;
    const path = choices.find(({ value }) => value === chosen)?.path;
    if (typeof path !== "string" || path === "" || isAbsolute(path)) {
      const hint = 'Give it one, such as "./package".';
      fail(`the template ${quoted(chosen)} has no relative "path"`, hint, place);
    }
    const label = labelIn(source, normalize(path).replace(/\/$/, ""));
    const directory = locationIn(source, path).replace(/\/$/, "");
    if (!entryAt(join(directory, MANIFEST_NAME))) {
      fail(`${label} has no ${MANIFEST_NAME}`, `Correct the path of ${quoted(chosen)}.`, place);
    }
    return { ...source, label, directory };
  };
  return {
    open,
    field: {
      ...field,
      keys: { ...field.keys, prompt: "Select a template: " },
      choices: choices.map(({ value, label, hint }) => ({ value, label, hint })),
      placeOf: () => place,
    },
  };
}
