// Runs a spec's `runner` or `finish` the way a shell runs a foreground command.
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { STDERR } from "../base/descriptors.ts";
import { attempting } from "../base/system-errors.ts";
import { extraDescriptors, undecodableVariables } from "./inherited.ts";
import { divertingSignals, ignoringTraps, type Signal } from "./lifecycle.ts";
import { scratchFolder } from "./scratch.ts";
import { startSignalProbe, wasGroupSignalled } from "./signal-probe.ts";

export interface Program {
  /** Absolute, or starting with `./`. */
  readonly path: string;
  readonly directory: string;
  readonly variables: ReadonlyMap<string, string>;
  /** Where its stdout goes. "hidden" gives it no input, and collects both of its output streams. */
  readonly output?: "stdout" | "stderr" | "hidden" | undefined;
}

export interface ProgramResult {
  /** The exit code, or 128 + N where signal N ended the program. */
  readonly status: number;
  /** A signal that we were sent meanwhile, whatever the program made of it. */
  readonly interruptedBy: Signal | undefined;
  /** The lines that it wrote, if its output was hidden. */
  readonly hiddenOutput: readonly string[];
}

// The shell text is constant: the path and the variables reach it as arguments, never as code.
const EXPORT_ARGUMENTS =
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this is shell syntax
  'while [ $# -gt 1 ]; do set -- "$(printf %bx "$1")" "$@"; export "${1%x}"; shift 2; done; ';

function start(
  { path, directory, variables, output }: Program,
  log: number | undefined,
): Bun.Subprocess {
  const undecodable = undecodableVariables(variables);
  const script = [
    ignoringTraps(),
    undecodable.length > 0 ? EXPORT_ARGUMENTS : "",
    'exec "$1"',
  ].join("");
  const stdout = log ?? (output === "stderr" ? STDERR : "inherit");
  const stdin = log === undefined ? "inherit" : "ignore";
  return Bun.spawn(["/bin/sh", "-c", script, "sh", ...undecodable, path], {
    cwd: directory,
    env: { ...process.env, ...Object.fromEntries(variables) },
    stdio: [stdin, stdout, log ?? "inherit", ...extraDescriptors()],
  });
}

export async function runProgram(program: Program): Promise<ProgramResult> {
  startSignalProbe();
  const logFile = program.output === "hidden" ? join(scratchFolder("log"), "output") : undefined;
  const log = logFile === undefined ? undefined : openSync(logFile, "a");
  const child = attempting(`start ${program.path}`, () => start(program, log));
  if (log !== undefined) closeSync(log);
  let interruptedBy: Signal | undefined;
  const relay = async (signal: Signal): Promise<void> => {
    interruptedBy = signal;
    if (!(await wasGroupSignalled())) child.kill(signal);
  };
  const status = await divertingSignals(relay, () => child.exited);
  const hiddenOutput = logFile ? readFileSync(logFile, "utf8").split("\n").filter(Boolean) : [];
  return { status, interruptedBy, hiddenOutput };
}
