import { printable, shellQuote } from "../../base/format.ts";
import { MASK } from "../../base/secrets.ts";
import type { ClassicGenerator } from "../../generators/generator.ts";
import { printReport } from "../../terminal/output.ts";

/** The dry run of a classic spec. */
export function printClassicPreview({ runner, variables }: ClassicGenerator): void {
  const lines = [...variables].map(
    ([name, text]) => `  ${name}=${text === undefined ? MASK : shellQuote(text)}\n`,
  );
  printReport(printable(`Would run ${runner} with:\n${lines.join("")}Dry run: nothing was run.\n`));
}
