// Reads spec.json: its `$` members and its fields.

import { getNodeValue, type Node } from "jsonc-parser";
import type { Problem } from "../base/errors.ts";
import type { JsonDocument } from "../base/json-document.ts";
import { hasRepeats, type Reading, readFields } from "./fields/read.ts";
import { locatedText, MEMBER_NAMES } from "./members.ts";
import type { Manifest } from "./spec.ts";
import { validators } from "./validators.ts";

export async function readManifest(
  document: JsonDocument,
  lint: boolean,
): Promise<{ manifest: Manifest; problems: Problem[] }> {
  const reading: Reading = { document, lint, problems: [...document.warnings] };
  const own = document.members.filter(({ name }) => name.startsWith("$"));
  const about = Object.fromEntries(own.map(({ name, value }) => [name, getNodeValue(value)]));
  const hasUnknown = own.some(({ name }) => !MEMBER_NAMES.some((known) => known === name));
  if (!validators.$?.(about) || hasUnknown || hasRepeats(own)) {
    const { explainMembers } = await import("./explain-members.ts");
    reading.problems.push(...(await explainMembers(document, own)));
  }
  const nodeOf = (name: string): Node | undefined =>
    own.findLast((member) => member.name === name)?.value;
  const [files, uses] = [nodeOf("$files"), nodeOf("$use")];
  const questions = document.members.filter(({ name }) => !name.startsWith("$"));
  const manifest: Manifest = {
    description: typeof about.$description === "string" ? about.$description : "",
    staged: about.$staged === true,
    recorded: about.$record !== false,
    fields: await readFields(questions, reading),
    files:
      files?.type === "object"
        ? await (await import("./file-rules.ts")).readFileRules(files, reading)
        : [],
    uses: uses?.type === "array" ? (await import("./uses.ts")).readUses(uses, reading) : [],
    usePosition: questions.filter(({ key }) => key.offset < (uses?.offset ?? 0)).length,
    message: locatedText(document, nodeOf("$message")),
    instance: locatedText(document, nodeOf("$instance")),
  };
  return { manifest, problems: reading.problems };
}
