// Runs a spec's `runner` or `finish` the way a shell runs a foreground command.
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { STDERR, STDOUT } from "../base/descriptors.ts";
import { attempting } from "../base/system-errors.ts";
import { environmentWithoutRepository } from "./git.ts";
import { extraDescriptors, undecodableVariables } from "./inherited.ts";
import { divertingSignals, ignoringTraps, type Signal } from "./lifecycle.ts";
import { relayOutput } from "./output-relay.ts";
import { scratchFolder } from "./scratch.ts";
import { startSignalProbe, wasGroupSignalled } from "./signal-probe.ts";

export interface Program {
  /** Absolute, or starting with `./`. */
  readonly path: string;
  readonly args?: readonly string[];
  readonly directory: string;
  readonly variables: ReadonlyMap<string, string>;
  /** Where its stdout goes. "hidden" gives it no input, and collects both of its output streams. */
  readonly output?: "stdout" | "stderr" | "hidden" | undefined;
  /**
   * A classic runner inherits everything as it is. Any other program gets no variable that points
   * git at the caller's repository, and can go on writing after the reader of our output has gone.
   */
  readonly isClassic?: boolean;
}

export interface ProgramResult {
  /** The exit code, or 128 + N where signal N ended the program. */
  readonly status: number;
  /** A signal that we received while it ran, even if the program ignored it. */
  readonly interruptedBy: Signal | undefined;
  /** The lines that it wrote, if its output was hidden. */
  readonly hiddenOutput: readonly string[];
}

// The shell text is constant: the path and the variables reach it as arguments, never as code.
const EXPORT_ARGUMENTS =
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this is shell syntax
  'while [ "$1" != -- ]; do set -- "$(printf %bx "$1")" "$@"; export "${1%x}"; shift 2; done; ';

function start(
  { path, args = [], directory, variables, output, isClassic }: Program,
  outputs: readonly number[],
): Bun.Subprocess {
  const undecodable = undecodableVariables(variables);
  const script = [
    ignoringTraps(),
    undecodable.length > 0 ? EXPORT_ARGUMENTS : "",
    'shift; exec "$@"',
  ].join("");
  const [stdout, stderr] = outputs;
  const stdin = output === "hidden" ? "ignore" : "inherit";
  const inherited = isClassic ? process.env : environmentWithoutRepository();
  return Bun.spawn(["/bin/sh", "-c", script, "sh", ...undecodable, "--", path, ...args], {
    cwd: directory,
    env: { ...inherited, ...Object.fromEntries(variables) },
    stdio: [stdin, stdout, stderr, ...extraDescriptors()],
  });
}

export async function runProgram(program: Program): Promise<ProgramResult> {
  startSignalProbe();
  const logFile = program.output === "hidden" ? join(scratchFolder("log"), "output") : undefined;
  const log = logFile === undefined ? undefined : openSync(logFile, "a");
  const targets = [log ?? (program.output === "stderr" ? STDERR : STDOUT), log ?? STDERR];
  const relay = program.isClassic ? undefined : relayOutput(targets);
  const outputs = relay?.descriptors ?? targets;
  const child = attempting(`start ${program.path}`, () => start(program, outputs));
  if (log !== undefined) closeSync(log);
  let interruptedBy: Signal | undefined;
  const forward = async (signal: Signal): Promise<void> => {
    interruptedBy = signal;
    if (!(await wasGroupSignalled())) child.kill(signal);
  };
  const status = await divertingSignals(forward, () => child.exited);
  await relay?.close();
  const hiddenOutput = logFile ? readFileSync(logFile, "utf8").split("\n").filter(Boolean) : [];
  return { status, interruptedBy, hiddenOutput };
}
