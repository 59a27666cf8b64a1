// A classic spec: its runner writes directly into the destination.

import { mkdirSync, rmdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Answer } from "../../answers/collect.ts";
import { variablesOf } from "../../answers/variables.ts";
import { fail } from "../../base/errors.ts";
import { displayPath, entryAt, isWithin, realLocation, succeeds } from "../../base/files.ts";
import { attempting } from "../../base/system-errors.ts";
import { onExit } from "../../process/lifecycle.ts";
import { runProgram } from "../../process/program.ts";
import { labelIn, type SpecSource } from "../../source/source.ts";
import { OUT } from "../../spec/fields/field.ts";
import type { Spec } from "../../spec/spec.ts";
import type { ClassicGenerator } from "../generator.ts";

function confine(source: SpecSource, picked: string, boundary: string): void {
  if (isWithin(realLocation(boundary), realLocation(picked))) return;
  fail(
    `${source.label} was fetched, and its "out" field points outside ${boundary}`,
    "To generate somewhere else, give the path yourself with --set out=PATH.",
  );
}

/** Removes `folder` and its parents up to `top`, as far as they are empty. */
function removeEmptyFolders(folder: string, top: string): void {
  if (succeeds(() => rmdirSync(folder)) && folder !== top) removeEmptyFolders(dirname(folder), top);
}

/** Returns the outermost folder that had to be created. */
function createDestination(out: string): string | undefined {
  return attempting(`create the destination ${displayPath(out)}`, () => {
    let top: string | undefined;
    for (let folder = out; !entryAt(folder); folder = dirname(folder)) top = folder;
    mkdirSync(out, { recursive: true });
    return top;
  });
}

/** `picked` is the destination, if a fetched spec chose it and not the user. */
export function classicGenerator(
  { source }: Spec,
  answers: readonly Answer[],
  out: string | undefined,
  picked: string | undefined,
): ClassicGenerator {
  const variables = variablesOf(answers);
  const isOutAnswered = Boolean(variables.get(OUT));
  if (picked !== undefined) confine(source, picked, out ?? process.cwd());
  if (picked !== undefined || !isOutAnswered) variables.set(OUT, picked ?? out ?? process.cwd());
  const shown = new Map<string, string | undefined>(variables);
  for (const { field, isSecret } of answers) if (isSecret) shown.set(field.variable, undefined);
  return {
    kind: "classic",
    runner: source.checkout ? labelIn(source, "runner") : join(source.directory, "runner"),
    variables: shown,
    async run() {
      const created = out !== undefined && !isOutAnswered ? createDestination(out) : undefined;
      const cleanup = out && created ? onExit(() => removeEmptyFolders(out, created)) : undefined;
      const { status } = await runProgram({
        path: "./runner",
        directory: source.directory,
        variables,
        isClassic: true,
      });
      if (status === 0) cleanup?.dismiss();
      return status;
    },
  };
}
