// The rendering child: reads one request from stdin, and writes one reply to stdout.
import { deserialize, serialize } from "bun:jsc";
import { readFileSync, writeFileSync } from "node:fs";
import { STDIN, STDOUT } from "../../base/descriptors.ts";
import { problemsOf } from "../../base/system-errors.ts";
import { startChildBudget } from "./budget.ts";
import type { Reply, Request, TaskName } from "./protocol.ts";

const TASKS: Readonly<Record<TaskName, () => Promise<(input: never) => unknown>>> = {
  liquid: async () => (await import("../liquid/task.ts")).runTask,
  "jinja-check": async () => (await import("../jinja-host/environment.ts")).runCheckTask,
  jinja: async () => (await import("../jinja-host/environment.ts")).runTask,
};

async function replyTo({ task, input, at, milliseconds }: Request): Promise<Reply> {
  startChildBudget(milliseconds, at);
  try {
    const run = await TASKS[task]();
    return { result: await run(input as never) };
  } catch (error) {
    return { problems: problemsOf(error) };
  }
}

export async function serveRequest(): Promise<number> {
  const reply = await replyTo(deserialize(readFileSync(STDIN)));
  writeFileSync(STDOUT, serialize(reply, { binaryType: "nodebuffer" }));
  return 0;
}
