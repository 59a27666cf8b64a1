// Ctrl-C goes to our whole process group, but `kill PID` to us alone, and a handler is not told
// which it was. An idle shell in the group is the probe: if it got the signal, so did the runner.
import { ignoringTraps } from "./lifecycle.ts";

const UNSIGNALLED = 7;

let probe: Bun.Subprocess<"pipe", "ignore", "ignore"> | undefined;

/** The probe exits when we do, as its stdin closes. */
export function startSignalProbe(): void {
  const script = `trap 'exit 0' HUP INT QUIT TERM; ${ignoringTraps()}read -r _; exit ${UNSIGNALLED}`;
  probe ??= Bun.spawn(["/bin/sh", "-c", script], {
    stdio: ["pipe", "ignore", "ignore"],
    cwd: "/",
    env: {},
  });
}

/** Returns whether the whole process group got the signal. Starts a new probe shell. */
export async function wasGroupSignalled(): Promise<boolean> {
  const previous = probe;
  probe = undefined;
  startSignalProbe();
  await previous?.stdin.end();
  return previous !== undefined && (await previous.exited) !== UNSIGNALLED;
}
