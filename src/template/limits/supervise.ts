// Starts a rendering child, and kills it at a limit or when we exit.
import { deserialize, serialize } from "bun:jsc";
import { readFileSync } from "node:fs";
import { Failure, fail } from "../../base/errors.ts";
import { KIB, limits } from "../../base/limits.ts";
import { attempting } from "../../base/system-errors.ts";
import { onExit } from "../../process/lifecycle.ts";
import { failOnMemory, failOnTime } from "./budget.ts";
import { CHILD_ARGUMENT, type Reply, type Request } from "./protocol.ts";

const HAS_PROC = process.platform === "linux";
const POLL_MS = HAS_PROC ? 10 : 100;

/** Zero if the process has ended, or the system does not tell. */
function residentBytes(pid: number): number {
  try {
    const kibibytes = HAS_PROC
      ? /^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "latin1"))?.[1]
      : Bun.spawnSync(["/bin/ps", "-o", "rss=", "-p", String(pid)]).stdout.toString();
    return Number(kibibytes ?? 0) * KIB;
  } catch {
    return 0;
  }
}

export async function runInChild(request: Request): Promise<unknown> {
  const deadline = performance.now() + request.milliseconds;
  const stdin = serialize(request, { binaryType: "nodebuffer" });
  // Detached, so that Ctrl-C reaches only us and is not mistaken for a crash of the child.
  const child = attempting(`start a process to render ${request.at.file}`, () =>
    Bun.spawn([process.execPath, CHILD_ARGUMENT], {
      stdio: [stdin, "pipe", "ignore"],
      detached: true,
    }),
  );
  const kill = onExit(() => child.kill("SIGKILL"));
  let exceeded: "time" | "memory" | undefined;
  const watch = setInterval(() => {
    if (performance.now() > deadline) exceeded ??= "time";
    else if (residentBytes(child.pid) > limits.renderProcessBytes) exceeded ??= "memory";
    if (exceeded) kill.run();
  }, POLL_MS);
  const output = Buffer.concat(await Array.fromAsync(child.stdout));
  const code = await child.exited;
  clearInterval(watch);
  kill.dismiss();

  if (exceeded === "time") failOnTime(request.at);
  if (exceeded === "memory") failOnMemory(limits.renderProcessBytes, request.at);
  if (code !== 0) {
    const message = `the rendering process ended with ${child.signalCode ?? `exit code ${code}`}`;
    fail(message, "The machine may be out of memory. Free some and run again.", request.at);
  }
  const reply: Reply = deserialize(output);
  if ("problems" in reply) throw new Failure(reply.problems);
  return reply.result;
}
