// A classic spec: its runner writes directly into the destination.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Answer } from "../../answers/collect.ts";
import { variablesOf } from "../../answers/variables.ts";
import { displayPath } from "../../base/files.ts";
import { attempting } from "../../base/system-errors.ts";
import { runProgram } from "../../process/program.ts";
import { labelIn } from "../../source/source.ts";
import { OUT } from "../../spec/fields/field.ts";
import type { Spec } from "../../spec/spec.ts";
import type { ClassicGenerator } from "../generator.ts";

export function classicGenerator(
  { source }: Spec,
  answers: readonly Answer[],
  out: string | undefined,
): ClassicGenerator {
  const variables = variablesOf(answers);
  const isOutAnswered = Boolean(variables.get(OUT));
  if (!isOutAnswered) variables.set(OUT, out ?? process.cwd());
  const shown = new Map<string, string | undefined>(variables);
  for (const { field, isSecret } of answers) if (isSecret) shown.set(field.variable, undefined);
  return {
    kind: "classic",
    runner: source.checkout ? labelIn(source, "runner") : join(source.directory, "runner"),
    variables: shown,
    async run() {
      if (out !== undefined && !isOutAnswered) {
        attempting(`create the destination ${displayPath(out)}`, () =>
          mkdirSync(out, { recursive: true }),
        );
      }
      const { directory } = source;
      return (await runProgram({ path: "./runner", directory, variables })).status;
    },
  };
}
