// A classic spec: its runner does everything, straight in the destination.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Answer } from "../answers/collect.ts";
import { variablesOf } from "../answers/variables.ts";
import { attempting } from "../errors/system.ts";
import { runProgram } from "../generate/program.ts";
import { labelIn } from "../source/source.ts";
import { OUT, type Spec } from "../spec/spec.ts";
import { displayPath } from "../system/files.ts";
import { printReport } from "../system/output.ts";
import { MASK } from "../system/secrets.ts";
import { printable, shellQuote } from "../words.ts";
import type { Settings } from "./settings.ts";

function preview(spec: Spec, answers: readonly Answer[], variables: Map<string, string>): void {
  const secret = new Set(
    answers.filter(({ isSecret }) => isSecret).map(({ field }) => field.variable),
  );
  const lines = [...variables].map(
    ([name, text]) => `  ${name}=${secret.has(name) ? MASK : shellQuote(text)}\n`,
  );
  const runner =
    spec.source.origin.kind === "git"
      ? labelIn(spec.source, "runner")
      : join(spec.source.directory, "runner");
  printReport(printable(`Would run ${runner} with:\n${lines.join("")}Dry run: nothing was run.\n`));
}

export async function runClassic(
  spec: Spec,
  answers: readonly Answer[],
  settings: Settings,
): Promise<number> {
  const variables = variablesOf(answers);
  const isOutAnswered = Boolean(variables.get(OUT));
  if (!isOutAnswered) variables.set(OUT, settings.out ?? process.cwd());
  if (settings.isDryRun) {
    preview(spec, answers, variables);
    return 0;
  }
  const { out } = settings;
  if (out !== undefined && !isOutAnswered) {
    attempting(`create the destination ${displayPath(out)}`, () =>
      mkdirSync(out, { recursive: true }),
    );
  }
  const { status } = await runProgram({
    path: "./runner",
    directory: spec.source.directory,
    variables,
  });
  return status;
}
