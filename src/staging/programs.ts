// Starts the runners and hooks of a staged spec.

import { join } from "node:path";
import type { Answer } from "../answers/collect.ts";
import { encodeOuterRun, OUTER_RUN_VARIABLE } from "../answers/outer-run.ts";
import { variablesOf } from "../answers/variables.ts";
import { Failure, type Problem } from "../base/errors.ts";
import { exitBy } from "../process/lifecycle.ts";
import { type Program, type ProgramResult, runProgram } from "../process/program.ts";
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

/** A program that was interrupted ends the run with its status, and without a message. */
function requireSuccess(
  { status, interruptedBy, hiddenOutput }: ProgramResult,
  problem: Problem,
): void {
  if (status !== 0)
    throw new Failure(interruptedBy ? [] : [{ ...problem, details: hiddenOutput }], status);
  if (interruptedBy) exitBy(interruptedBy);
}

export async function runRunner(
  source: SpecSource,
  staging: string,
  context: ProgramContext & { readonly scope: Scope },
): Promise<void> {
  const outerRun = encodeOuterRun(context.scope.snapshot().facts);
  const result = await runProgram({
    path: "./runner",
    directory: source.directory,
    variables: variablesFor(context, staging).set(OUTER_RUN_VARIABLE, outerRun),
    output: context.programOutput,
  });
  requireSuccess(result, {
    message: `${labelIn(source, "runner")} ended with status ${result.status}; nothing was written`,
    hint: "Its own output is above. --keep-failed keeps what it had made.",
  });
}

/** Runs `finish` or `after-update` in the destination. */
export async function runHook(
  source: SpecSource,
  hook: ProgramName,
  context: ProgramContext,
): Promise<void> {
  const result = await runProgram({
    path: join(source.directory, hook),
    directory: context.destination,
    variables: variablesFor(context, context.destination),
    output: context.programOutput,
  });
  requireSuccess(result, {
    message: `${labelIn(source, hook)} ended with status ${result.status}`,
    hint: "The files are in place. Its own output is above; do the rest of its work by hand.",
  });
}
