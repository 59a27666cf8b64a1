// Explains mistakes in the `$` members of spec.json. Loaded only if there are any.

import type { Problem } from "../base/errors.ts";
import { quoted } from "../base/format.ts";
import type { JsonDocument, Member } from "../base/json-document.ts";
import { didYouMean } from "../base/suggest.ts";
import { explainKeys } from "./fields/explain.ts";
import { MEMBER_NAMES } from "./members.ts";
import { specKeys } from "./schema.ts";

export async function explainMembers(
  document: JsonDocument,
  members: readonly Member[],
): Promise<Problem[]> {
  const isKnown = ({ name }: Member): boolean => Object.hasOwn(specKeys, name);
  const problems = await explainKeys(document, "the spec", members.filter(isKnown), specKeys);
  const unknown = new Map(members.filter((m) => !isKnown(m)).map(({ name, key }) => [name, key]));
  for (const [name, key] of unknown) {
    const suggestion = await didYouMean(name, MEMBER_NAMES);
    problems.push({
      warning: true,
      message: `the spec has the unknown key ${quoted(name)}, which is ignored`,
      hint: suggestion
        ? `${suggestion} If not, the spec may need a newer bootstrap.`
        : "The spec may need a newer bootstrap.",
      at: document.placeOf(key),
    });
  }
  return problems;
}
