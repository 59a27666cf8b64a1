// Asks for consent to run a spec's code.

import { basename, dirname, resolve } from "node:path";
import { decodeUtf8 } from "../../base/encoding.ts";
import { readAtMost } from "../../base/files.ts";
import { printable } from "../../base/format.ts";
import { KIB } from "../../base/limits.ts";
import { builtinRoot } from "../../source/builtin.ts";
import { BUILTIN_PREFIX } from "../../source/locate.ts";
import { labelIn, type SpecSource } from "../../source/source.ts";
import type { SpecCode } from "../../source/trust.ts";
import { print } from "../../terminal/output.ts";
import { pickOne } from "../../terminal/prompts.ts";
import { restoreTerminal } from "../../terminal/tty.ts";

const MAX_SHOWN_BYTES = 256 * KIB;

/** `name` is a path from the spec's folder, or `builtin:NAME/FILE` for a built-in that it uses. */
function locateProgram(source: SpecSource, name: string): { path: string; label: string } {
  const isBuiltin = name.startsWith(BUILTIN_PREFIX);
  const builtin = isBuiltin && builtinRoot.find(dirname(name.slice(BUILTIN_PREFIX.length)));
  return builtin
    ? { path: resolve(builtin.directory, basename(name)), label: name }
    : { path: resolve(source.directory, name), label: labelIn(source, name) };
}

function showCode({ source, programs }: SpecCode): void {
  for (const name of programs) {
    const { path, label } = locateProgram(source, name);
    const bytes = readAtMost(path, MAX_SHOWN_BYTES);
    const text = bytes && !bytes.includes(0) ? decodeUtf8(bytes) : undefined;
    const shown = text?.trimEnd() ?? "(a binary or very large file)";
    print(printable(`\n--- ${label}\n${shown}\n`));
  }
  print(printable(`\nIt may run other files too. The whole spec is in ${source.directory}\n`));
}

export async function confirmCode(question: string, code: SpecCode): Promise<boolean> {
  for (;;) {
    const choice = await pickOne({
      message: question,
      notes: ["It will run with all of your permissions."],
      options: [
        { value: "no", label: "No, stop here" },
        { value: "show", label: "Show the code" },
        { value: "yes", label: "Yes, trust this version" },
      ],
    }).finally(restoreTerminal);
    if (choice !== "show") return choice === "yes";
    showCode(code);
  }
}
