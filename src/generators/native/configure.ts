// Collects a spec's answers, and returns the generator for its kind.

import { resolve } from "node:path";
import { collectAnswers } from "../../answers/collect.ts";
import { currentFacts } from "../../answers/facts.ts";
import { expandHome } from "../../base/xdg.ts";
import { OUT, type Value } from "../../spec/fields/field.ts";
import { variableText } from "../../spec/fields/parse.ts";
import type { Spec } from "../../spec/spec.ts";
import { liquidEngine } from "../../template/liquid/engine.ts";
import { Scope } from "../../template/scope.ts";
import type {
  ClassicGenerator,
  ConfigureRequest,
  LoadRequest,
  StagedGenerator,
} from "../generator.ts";
import { classicGenerator } from "./classic.ts";

export async function configure(
  spec: Spec,
  request: LoadRequest & ConfigureRequest & { readonly isTrusted: boolean },
): Promise<ClassicGenerator | StagedGenerator> {
  const { earlier, given, ask, out, isTrusted } = request;
  let destination = out ?? process.cwd();
  let isDestinationFromSpec = false;
  const facts = request.facts ?? earlier?.facts ?? currentFacts(() => destination);
  const scope = new Scope(facts);
  const engine = liquidEngine([spec.source]);
  const recorded = Object.entries(earlier?.answers ?? {}).map(([name, value]): [string, Value] => [
    name.toUpperCase(),
    value,
  ]);
  const answers = await collectAnswers({
    fields: spec.fields,
    engine,
    scope,
    given,
    ask,
    recorded: earlier && new Map([[OUT, destination], ...recorded]),
    withheld: new Set(earlier?.secrets.map((name) => name.toUpperCase())),
    ignoresPersonalDefaults: request.ignoresPersonalDefaults,
    suggested: () => request.suggestedIn?.(destination),
    onAnswer: ({ field, value, origin }) => {
      const text = variableText(value);
      if (earlier || field.variable !== OUT || text === "") return;
      destination = resolve(expandHome(text));
      isDestinationFromSpec = origin !== "user" || field.choices.length > 0;
    },
  });
  if (!spec.staged) return classicGenerator(spec, answers, out);
  const { stagedGenerator } = await import("./staged.ts");
  return stagedGenerator({
    spec,
    engine,
    answers,
    scope,
    facts,
    destination,
    isDestinationFromSpec,
    isTrusted,
  });
}
