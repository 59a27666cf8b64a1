// Rendering is synchronous, so neither a signal nor a timer can interrupt it. It therefore gets a
// short attempt in this process, and if that is not enough, starts again in a child that can be killed.
import type { Place } from "../../base/errors.ts";
import { limits } from "../../base/limits.ts";
import { shouldYield, yieldToEventLoop } from "../../process/lifecycle.ts";
import { attemptQuickly } from "./budget.ts";
import type { TaskName } from "./protocol.ts";

export interface Work<T> {
  /** Does the work here, and calls the checks of budget.ts as it goes. It may be abandoned. */
  attempt(): T;
  /** The function in child.ts that does the same work. */
  readonly task: TaskName;
  /** That function's argument. It and the result must survive `structuredClone`. */
  input(): unknown;
  /** Where an exceeded limit is reported. */
  place(): Place;
}

export async function withinLimits<T>(work: Work<T>): Promise<T> {
  // Many short attempts in a row must not keep a signal waiting either.
  if (shouldYield()) await yieldToEventLoop();
  const start = performance.now();
  const quick = attemptQuickly(work.attempt, work.place);
  if (quick) return quick.result;
  const { runInChild } = await import("./supervise.ts");
  const milliseconds = limits.renderSeconds * 1000 - (performance.now() - start);
  return (await runInChild({
    task: work.task,
    input: work.input(),
    at: work.place(),
    milliseconds,
  })) as T;
}
