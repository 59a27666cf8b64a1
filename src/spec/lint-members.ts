// Mistakes in `$files`, `$message` and `$instance` that depend on the rest of the spec.

import type { Place, Problem } from "../base/errors.ts";
import { quoted } from "../base/format.ts";
import { didYouMean } from "../base/suggest.ts";
import { OUT } from "./fields/field.ts";
import { holdsList, isSecret } from "./fields/types.ts";
import { type LocatedText, layersWith, type Spec } from "./spec.ts";

function unusedInClassic({ manifest }: Spec): Problem[] {
  const places: [string, Place | undefined][] = [
    ["$files", manifest.files[0]?.place?.()],
    ["$message", manifest.message?.place()],
    ["$instance", manifest.instance?.place()],
  ];
  return places
    .filter(([, at]) => at)
    .map(([name, at]) => ({
      warning: true,
      message: `"${name}" has no effect in a classic spec`,
      hint: 'Add "$staged": true.',
      at,
    }));
}

async function instanceProblem(spec: Spec, { text }: LocatedText): Promise<Problem | undefined> {
  const field = spec.fields.find(({ name }) => name === text);
  const problem = (fault: string, hint: string): Problem => ({
    message: `"$instance" names ${quoted(text)}, which ${fault}`,
    hint,
  });
  if (!field) {
    const names = spec.fields.map(({ name }) => name);
    const suggestion = await didYouMean(text, names);
    return problem("is not a field", suggestion ?? "Give the name of a field, without braces.");
  }
  const hint = "Name a field that tells one run from another, such as a component's name.";
  if (isSecret(field)) return problem("is a secret, and so cannot be recorded", hint);
  if (field.variable === OUT) return problem("is the destination", hint);
  if (holdsList(field)) return problem("holds several values", hint);
  if (spec.recorded) return undefined;
  return {
    warning: true,
    message: '"$instance" has no effect with "$record": false',
    hint: "Remove one of them.",
  };
}

export async function memberProblems(spec: Spec): Promise<Problem[]> {
  if (!spec.staged) return unusedInClassic(spec);
  const problems: Problem[] = [];
  const { instance } = spec.manifest;
  const problem = instance && (await instanceProblem(spec, instance));
  if (problem) problems.push({ ...problem, at: instance.place() });
  if (layersWith(spec.layers, "runner").length > 0) return problems;
  for (const rule of spec.layers.flatMap(({ manifest }) => manifest.files)) {
    if (!rule.policies.includes("edit")) continue;
    problems.push({
      message: `${quoted(rule.pattern)} has the policy "edit", but there is no runner to edit it`,
      hint: 'Add a runner, or use "merge" to add to the file from a template.',
      at: rule.place?.(),
    });
  }
  return problems;
}
