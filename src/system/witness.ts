// Ctrl-C goes to our whole process group, but `kill PID` to us alone, and a handler is not told
// which it was. An idle shell in the group is the witness: what it got, the runner got too.
import { ignoringTraps } from "./lifecycle.ts";

const UNSIGNALLED = 7;

let witness: Bun.Subprocess<"pipe", "ignore", "ignore"> | undefined;

/** It ends by itself when we do. */
export function callWitness(): void {
  const script = `trap 'exit 0' HUP INT QUIT TERM; ${ignoringTraps()}read -r _; exit ${UNSIGNALLED}`;
  witness ??= Bun.spawn(["/bin/sh", "-c", script], {
    stdio: ["pipe", "ignore", "ignore"],
    cwd: "/",
    env: {},
  });
}

/** Hears the witness about the signal that just came, and calls another for the next. */
export async function wasGroupSignalled(): Promise<boolean> {
  const heard = witness;
  witness = undefined;
  callWitness();
  await heard?.stdin.end();
  return heard !== undefined && (await heard.exited) !== UNSIGNALLED;
}
