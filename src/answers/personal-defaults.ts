// The user's own defaults for every spec, from `defaults.json` in the configuration folder.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { configFolder } from "../base/xdg.ts";
import { type Field, OUT, type Value } from "../spec/fields/field.ts";
import { parseDefault } from "../spec/fields/parse.ts";
import { isSecret } from "../spec/fields/types.ts";
import { readAnswerFile } from "./answer-file.ts";
import { type GivenAnswers, matchGiven } from "./given.ts";
import { outerRun } from "./outer-run.ts";

let entries: GivenAnswers | undefined;

async function readDefaultsFile(): Promise<GivenAnswers> {
  if (outerRun()) return [];
  const folder = configFolder();
  const path = folder && join(folder, "defaults.json");
  return path && existsSync(path) ? readAnswerFile(path) : [];
}

/**
 * The personal default for one of a spec's `fields`, if there is a valid one. An invalid one is
 * not reported, because it may be meant for another spec's field of the same name.
 */
export async function personalDefault(
  field: Field,
  fields: readonly Field[],
): Promise<Value | undefined> {
  if (isSecret(field) || field.variable === OUT) return undefined;
  entries ??= await readDefaultsFile();
  if (entries.length === 0) return undefined;
  const sameName = fields.filter(({ name }) => name.toUpperCase() === field.name.toUpperCase());
  const entry = matchGiven(entries, sameName).get(field.variable);
  if (!entry || (entry.isNested && !field.type.acceptsJson)) return undefined;
  const parsed = parseDefault(field, entry.raw);
  return parsed && "value" in parsed ? parsed.value : undefined;
}
