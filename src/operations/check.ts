// `bootstrap check`: everything that can be said about a spec without running it.
import type { Problem } from "../base/errors.ts";
import { problemsOf } from "../base/system-errors.ts";
import { inspectSpec } from "../generators/formats.ts";
import { shouldYield, yieldToEventLoop } from "../process/lifecycle.ts";
import type { Locator } from "../source/locate.ts";
import type { SpecSource } from "../source/source.ts";
import { namedOrAllSpecs } from "./named-specs.ts";

function shadowWarning({ name, label }: SpecSource): Problem {
  return {
    warning: true,
    message: `${label} shadows the command "${name}": in its root, \`bootstrap ${name}\` runs the spec`,
    hint: `Rename the spec, or reach the command with \`bootstrap --command ${name}\`.`,
  };
}

/** The problems of each named spec, or of every spec in the root. */
export async function* checkSpecs(
  named: readonly string[],
  locator: Locator,
  commandNames: readonly string[],
): AsyncGenerator<readonly Problem[]> {
  for (const name of await namedOrAllSpecs(named, locator, "check")) {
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
