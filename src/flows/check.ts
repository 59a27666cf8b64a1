// `bootstrap check`: everything that can be said about a spec without running it.
import { fail, type Problem } from "../errors/failure.ts";
import { report } from "../errors/render.ts";
import { problemsOf } from "../errors/system.ts";
import type { Locator } from "../source/locate.ts";
import type { SpecSource } from "../source/source.ts";
import { lintFields } from "../spec/lint-fields.ts";
import { inFileOrder, inspectSpec } from "../spec/load.ts";
import { breathe, isOutOfBreath } from "../system/lifecycle.ts";
import { print } from "../system/output.ts";
import { counted } from "../words.ts";

function shadowWarning({ name, label }: SpecSource): Problem {
  return {
    warning: true,
    message: `${label} shadows the command "${name}": in its root, \`bootstrap ${name}\` runs the spec`,
    mend: `Rename the spec, or reach the command with \`bootstrap --command ${name}\`.`,
  };
}

async function problemsOfSpec(
  source: SpecSource,
  commandNames: readonly string[],
): Promise<Problem[]> {
  const { spec, isWhole, problems } = await inspectSpec(source, "lint");
  const found = [...problems, ...lintFields(spec.fields)].sort(inFileOrder);
  if (commandNames.includes(source.name)) found.push(shadowWarning(source));
  // With fields missing, every use of them would be reported as well.
  if (!spec.hasTemplate || !isWhole) return found;
  const { lintTemplate } = await import("../generate/lint-template.ts");
  return [...found, ...(await lintTemplate(spec))];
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

export async function checkSpecs(
  named: readonly string[],
  locator: Locator,
  commandNames: readonly string[],
): Promise<number> {
  const names = named.length > 0 ? named : await everyName(locator);
  let [errors, warnings] = [0, 0];
  for (const name of names) {
    if (isOutOfBreath()) await breathe();
    const problems = await locator
      .locate(name)
      .then((source) => problemsOfSpec(source, commandNames))
      .catch((error) => problemsOf(error));
    report(problems);
    errors += problems.filter((problem) => !problem.warning).length;
    warnings += problems.filter((problem) => problem.warning).length;
  }
  print(
    `Checked ${counted(names.length, "spec")}: ${counted(errors, "error")}, ${counted(warnings, "warning")}.\n`,
  );
  return errors > 0 ? 1 : 0;
}
