// Starts the runners and hooks of a staged spec.

import { join } from "node:path";
import type { Answer } from "../answers/collect.ts";
import { encodeOuterRun, OUTER_RUN_VARIABLE } from "../answers/outer-run.ts";
import { variablesOf } from "../answers/variables.ts";
import { Failure } from "../base/errors.ts";
import { exitBy } from "../process/lifecycle.ts";
import { type Program, runProgram } from "../process/program.ts";
import { labelIn, type SpecSource } from "../source/source.ts";
import { OUT } from "../spec/fields/field.ts";
import type { ProgramName } from "../spec/spec.ts";
import type { Scope } from "../template/scope.ts";

export interface ProgramContext {
  readonly answers: readonly Answer[];
  readonly destination: string;
  readonly action: "generate" | "update";
  readonly programOutput: NonNullable<Program["output"]>;
}

function variablesFor(
  { answers, destination, action }: ProgramContext,
  out: string,
): Map<string, string> {
  const variables = new Map([["BOOTSTRAP_ACTION", action], ...variablesOf(answers)]);
  return variables.set(OUT, out).set("BOOTSTRAP_DEST", destination);
}

export async function runRunner(
  source: SpecSource,
  staging: string,
  context: ProgramContext & { readonly scope: Scope },
): Promise<void> {
  const outerRun = encodeOuterRun(context.scope.snapshot().facts);
  const { status, interruptedBy, hiddenOutput } = await runProgram({
    path: "./runner",
    directory: source.directory,
    variables: variablesFor(context, staging).set(OUTER_RUN_VARIABLE, outerRun),
    output: context.programOutput,
  });
  if (status === 0) return interruptedBy && exitBy(interruptedBy);
  const message = `${labelIn(source, "runner")} ended with status ${status}; nothing was written`;
  const hint = "Its own output is above. --keep-failed keeps what it had made.";
  throw new Failure(interruptedBy ? [] : [{ message, details: hiddenOutput, hint }], status);
}

/** Runs `finish` or `after-update` in the destination. */
export async function runHook(
  source: SpecSource,
  hook: ProgramName,
  context: ProgramContext,
): Promise<void> {
  const { status, interruptedBy, hiddenOutput } = await runProgram({
    path: join(source.directory, hook),
    directory: context.destination,
    variables: variablesFor(context, context.destination),
    output: context.programOutput,
  });
  if (status === 0) return interruptedBy && exitBy(interruptedBy);
  const message = `${labelIn(source, hook)} ended with status ${status}`;
  const hint = "The files are in place. Its own output is above; do the rest of its work by hand.";
  throw new Failure(interruptedBy ? [] : [{ message, details: hiddenOutput, hint }], status);
}
