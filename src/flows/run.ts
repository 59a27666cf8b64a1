// `bootstrap SPEC`: load it, collect the answers, then hand over to its kind of run.
import { resolve } from "node:path";
import { askUser } from "../answers/asker.ts";
import { collectAnswers } from "../answers/collect.ts";
import { currentFacts } from "../answers/facts.ts";
import { refuseWrongAnswers } from "../answers/given.ts";
import { variableText } from "../answers/parse.ts";
import { fail, failOnErrors } from "../errors/failure.ts";
import { report } from "../errors/render.ts";
import { Scope } from "../liquid/scope.ts";
import type { SpecSource } from "../source/source.ts";
import { inspectSpec } from "../spec/load.ts";
import { OUT } from "../spec/spec.ts";
import { callWitness } from "../system/witness.ts";
import { expandHome } from "../system/xdg.ts";
import { runClassic } from "./classic.ts";
import type { Settings } from "./settings.ts";

export async function runSpec(source: SpecSource, settings: Settings): Promise<number> {
  const { given, mayAsk } = settings;
  let { spec, problems } = await inspectSpec(source, "run");
  // It gets ready while we ask, and so costs the runner no time.
  if (spec.hasRunner) callWitness();
  failOnErrors(problems);
  report(problems);
  if (!spec.staged && settings.existingFiles === "skip") {
    const message = `--skip-existing cannot protect files from ${source.label}, a classic spec`;
    fail(message, "Its runner writes files by itself. Give it an empty destination with -o.");
  }
  await refuseWrongAnswers(given, spec.fields);
  if (source.checkout) {
    const { withConsent } = await import("../source/trust.ts");
    spec = await withConsent(spec, settings);
  }

  let destination = settings.out ?? process.cwd();
  const facts = currentFacts(() => destination);
  const scope = new Scope(facts);
  const answers = await collectAnswers({
    spec,
    scope,
    given,
    ask: mayAsk ? askUser : undefined,
    onAnswer: ({ field, value }) => {
      const text = variableText(value);
      if (field.variable === OUT && text !== "") destination = resolve(expandHome(text));
    },
  });
  if (!spec.staged) return runClassic(spec, answers, settings);
  const { generateProject } = await import("./generate.ts");
  return generateProject({ spec, answers, scope, facts, destination }, settings);
}
