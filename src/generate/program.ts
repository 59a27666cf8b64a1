// Runs a spec's `runner` or `finish` the way a shell runs a foreground command.
import { attempting } from "../errors/system.ts";
import { extraDescriptors, undecodableVariables } from "../system/inherited.ts";
import { divertingSignals, ignoringTraps, type Signal } from "../system/lifecycle.ts";
import { restoreTerminal } from "../system/tty.ts";
import { callWitness, wasGroupSignalled } from "../system/witness.ts";

export interface Program {
  /** Absolute, or starting with `./`. */
  readonly path: string;
  readonly directory: string;
  readonly variables: ReadonlyMap<string, string>;
}

export interface Ending {
  /** The exit code, or 128 + N where signal N ended the program. */
  readonly status: number;
  /** A signal that we were sent meanwhile, whatever the program made of it. */
  readonly interruptedBy: Signal | undefined;
}

// The shell text is constant: the path and the variables reach it as arguments, never as code.
const EXPORT_ARGUMENTS =
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this is shell syntax
  'while [ $# -gt 1 ]; do set -- "$(printf %bx "$1")" "$@"; export "${1%x}"; shift 2; done; ';

function start({ path, directory, variables }: Program): Bun.Subprocess {
  const undecodable = undecodableVariables(variables);
  const script = [
    ignoringTraps(),
    undecodable.length > 0 ? EXPORT_ARGUMENTS : "",
    'exec "$1"',
  ].join("");
  return Bun.spawn(["/bin/sh", "-c", script, "sh", ...undecodable, path], {
    cwd: directory,
    env: { ...process.env, ...Object.fromEntries(variables) },
    stdio: ["inherit", "inherit", "inherit", ...extraDescriptors()],
  });
}

export async function runProgram(program: Program): Promise<Ending> {
  restoreTerminal();
  callWitness();
  const child = attempting(`start ${program.path}`, () => start(program));
  let interruptedBy: Signal | undefined;
  const relay = async (signal: Signal): Promise<void> => {
    interruptedBy = signal;
    if (!(await wasGroupSignalled())) child.kill(signal);
  };
  const status = await divertingSignals(relay, () => child.exited);
  return { status, interruptedBy };
}
