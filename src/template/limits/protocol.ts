// What the main process and a rendering child send each other, as structured clones.
import type { Place, Problem } from "../../base/errors.ts";

/** As the first argument, this makes the binary a rendering child. */
export const CHILD_ARGUMENT = "--internal-render";

/** child.ts has the function for each. */
export type TaskName = "liquid" | "jinja" | "jinja-check";

export interface Request {
  readonly task: TaskName;
  readonly input: unknown;
  readonly at: Place;
  /** What is left of the time limit. */
  readonly milliseconds: number;
}

export type Reply = { readonly result: unknown } | { readonly problems: readonly Problem[] };
