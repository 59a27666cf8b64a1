// Reads spec.json: its `$` members and its fields.

import { getNodeValue } from "jsonc-parser";
import type { Problem } from "../base/errors.ts";
import type { JsonDocument } from "../base/json-document.ts";
import { hasRepeats, type Reading, readFields } from "./fields/read.ts";
import type { Manifest } from "./spec.ts";
import { validators } from "./validators.ts";

export async function readManifest(
  document: JsonDocument,
  lint: boolean,
): Promise<{ manifest: Manifest; problems: Problem[] }> {
  const reading: Reading = { document, lint, problems: [...document.warnings] };
  const own = document.members.filter(({ name }) => name.startsWith("$"));
  const about = Object.fromEntries(own.map(({ name, value }) => [name, getNodeValue(value)]));
  if (!validators.$?.(about) || lint || hasRepeats(own)) {
    const { explainKeys } = await import("./fields/explain.ts");
    const { specKeys } = await import("./schema.ts");
    reading.problems.push(...(await explainKeys(document, "the spec", own, specKeys)));
  }
  const questions = document.members.filter(({ name }) => !name.startsWith("$"));
  const manifest: Manifest = {
    description: typeof about.$description === "string" ? about.$description : "",
    staged: about.$staged === true,
    recorded: about.$record !== false,
    fields: await readFields(questions, reading),
  };
  return { manifest, problems: reading.problems };
}
