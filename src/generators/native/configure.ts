// Collects a spec's answers, and returns the generator for its kind.

import { resolve } from "node:path";
import { type Answer, collectAnswers } from "../../answers/collect.ts";
import { currentFacts } from "../../answers/facts.ts";
import { type GivenAnswers, matchGiven } from "../../answers/given.ts";
import { fail } from "../../base/errors.ts";
import { expandHome } from "../../base/xdg.ts";
import { type Field, OUT, type Value } from "../../spec/fields/field.ts";
import { parseAnswer, variableText } from "../../spec/fields/parse.ts";
import { hasMarkup } from "../../spec/markup.ts";
import { type Spec, sourcesOf } from "../../spec/spec.ts";
import { liquidEngine } from "../../template/liquid/engine.ts";
import { Scope } from "../../template/scope.ts";
import type {
  ClassicGenerator,
  ConfigureRequest,
  LoadRequest,
  StagedGenerator,
} from "../generator.ts";
import { classicGenerator } from "./classic.ts";

/** Offers `-o` in place of the default of an `out` field, if the field accepts it. */
function withDefault(field: Field, out: string): Field {
  const isAccepted = !hasMarkup(out) && "value" in parseAnswer(field, out);
  if (field.keys.default === undefined || !isAccepted) return field;
  return { ...field, keys: { ...field.keys, default: out } };
}

/** A picked choice does not count as typed, because its label may hide the path. */
function wasTyped({ field, value, origin }: Answer, given: GivenAnswers): boolean {
  if (origin === "user" && field.choices.length === 0) return true;
  return origin !== "computed" && matchGiven(given, [field]).get(OUT)?.raw === value;
}

function refuseSecretDestination({ name }: Field): never {
  fail(
    `"${name}" is the destination, which is printed and recorded, so it cannot be made from a secret`,
    'Name the destination with -o. In the spec, keep "out" apart from secret fields.',
  );
}

export async function configure(
  spec: Spec,
  request: LoadRequest &
    ConfigureRequest & { readonly isTrusted: boolean; readonly lacksConsent: boolean },
): Promise<ClassicGenerator | StagedGenerator> {
  const { earlier, given, ask, out, isTrusted } = request;
  let destination = out ?? process.cwd();
  let isDestinationFromSpec = false;
  const facts = request.facts ?? earlier?.facts ?? currentFacts(() => destination);
  const scope = new Scope(facts);
  const engine = liquidEngine(sourcesOf(spec.layers, spec.source));
  const layers = spec.definitions && (await import("./layers.ts"));
  const stagedOut = spec.staged && !earlier ? out : undefined;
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
    definitionOf: async (declared) => {
      const field = layers ? await layers.applicableField(spec, declared, engine, scope) : declared;
      return field?.variable === OUT && stagedOut ? withDefault(field, stagedOut) : field;
    },
    onAnswer: (answer) => {
      const text = variableText(answer.value);
      if (earlier || answer.field.variable !== OUT || text === "") return;
      const isTyped = wasTyped(answer, given);
      if (stagedOut && !isTyped && answer.origin !== "user") return;
      if (spec.staged && answer.isSecret) refuseSecretDestination(answer.field);
      isDestinationFromSpec = !isTyped;
      const isConfined = isDestinationFromSpec && !spec.staged && spec.source.checkout;
      destination = resolve(isConfined ? destination : "", expandHome(text));
    },
  });
  if (!spec.staged) {
    const isConfined = isDestinationFromSpec && spec.source.checkout !== undefined;
    return classicGenerator(spec, answers, out, isConfined ? destination : undefined);
  }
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
    lacksConsent: request.lacksConsent,
    isUpdate: earlier !== undefined,
    programOutput: request.programOutput,
  });
}
