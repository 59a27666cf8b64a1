// Collects rendered text, and limits how deeply templates call each other.

import { checkSize } from "../../limits/budget.ts";
import { raise } from "../errors.ts";
import type { Statement } from "../syntax/ast.ts";
import type { Scope } from "./scope.ts";

/** Python's own stack ends Jinja at about this depth of macros. */
const MAX_DEPTH = 300;

let depth = 0;

export class Output {
  text = "";

  /** `isCaptured` is set where the text becomes a value, as in a macro or a `set` block. */
  constructor(readonly isCaptured = false) {}

  write(text: string): void {
    checkSize(this.text.length + text.length);
    this.text += text;
  }
}

/** What a loop must do after its body has stopped early. */
export type Jump = "break" | "continue" | undefined;

/** The type of `execute`, for the modules that it both calls and is called by. */
export type Execute = (statements: readonly Statement[], scope: Scope, output: Output) => Jump;

/** Runs a macro, a block, a recursive loop or another template. */
export function nestedCall<T>(run: () => T): T {
  if (depth >= MAX_DEPTH) {
    raise(
      `macros and includes are nested deeper than the limit of ${MAX_DEPTH} levels`,
      "Make sure that no macro calls itself, and no file includes itself, without end.",
    );
  }
  depth++;
  try {
    return run();
  } finally {
    depth--;
  }
}
