// `bootstrap check`: everything that can be said about a spec without running it.
import { fail, type Problem } from "../base/errors.ts";
import { problemsOf } from "../base/system-errors.ts";
import { inspectSpec } from "../generators/formats.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import type { Locator } from "../source/locate.ts";
import type { SpecSource } from "../source/source.ts";

function shadowWarning({ name, label }: SpecSource): Problem {
  return {
    warning: true,
    message: `${label} shadows the command "${name}": in its root, \`bootstrap ${name}\` runs the spec`,
    hint: `Rename the spec, or reach the command with \`bootstrap --command ${name}\`.`,
  };
}

async function everyName(locator: Locator): Promise<string[]> {
  const root = await locator.root();
  const names = root.names();
  if (names.length > 0) return names;
  fail(
    `there are no specs in ${root.label}`,
    "To check one spec by its path, run `bootstrap check ./PATH`.",
  );
}

/** The problems of each named spec, or of every spec in the root. */
export async function* checkSpecs(
  named: readonly string[],
  locator: Locator,
  commandNames: readonly string[],
): AsyncGenerator<readonly Problem[]> {
  for (const name of named.length > 0 ? named : await everyName(locator)) {
    if (shouldYield()) await yieldToEventLoop();
    try {
      const source = await locator.locate(name);
      const { problems } = await inspectSpec(source, "lint");
      yield commandNames.includes(source.name) ? [...problems, shadowWarning(source)] : problems;
    } catch (error) {
      yield problemsOf(error);
    }
  }
}
