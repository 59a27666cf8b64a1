// Renders and asks the variables of cookiecutter.json in cookiecutter's order, and builds the context.

import type { Answer, AnswerRequest } from "../../answers/collect.ts";
import { matchGiven } from "../../answers/given.ts";
import type { Given } from "../../answers/given-answer.ts";
import { Failure, fail } from "../../base/errors.ts";
import { quoted } from "../../base/format.ts";
import type { Field, Value } from "../../spec/fields/field.ts";
import { isBlank } from "../../spec/fields/parse.ts";
import { Dict, OrderedDict } from "../../template/jinja/index.ts";
import type { Context } from "../../template/jinja-host/context.ts";
import { askFields } from "./ask.ts";
import { type Data, type DataMap, dictionaryIn, formatData, stringsIn } from "./data.ts";
import { DICTIONARY, TEXT } from "./field-types.ts";
import { answerText, fieldOf, isPrivate, isUnrendered } from "./fields.ts";
import type { Manifest } from "./manifest.ts";
import { mergeDictionary } from "./overrides.ts";
import type { RandomValues } from "./random-values.ts";
import type { Renderer } from "./renderer.ts";
import { finalContext, jinjaValue, mapStrings } from "./values.ts";

/** Renders one string of a variable. `known` has the variables before it. */
export type StringRenderer = (text: string, name: string, known: Context) => Promise<string>;

export interface VariablesRequest
  extends Pick<AnswerRequest, "fields" | "given" | "ask" | "ignoresPersonalDefaults"> {
  /** With the user's `default_context` applied. */
  readonly manifest: Manifest;
  readonly renderer: Renderer;
  readonly renderString: StringRenderer;
  readonly randomValues: RandomValues;
  /** The answers of the run that is updated. */
  readonly recorded: Readonly<Record<string, Value>>;
  /** Recorded dictionaries that were typed whole, and so gain no keys from their defaults. */
  readonly wholeDictionaries: readonly string[];
  /** Answers to offer on a terminal, given the variables so far. */
  suggested(known: Context): Promise<ReadonlyMap<string, Value> | undefined>;
}

export interface Variables {
  readonly answers: readonly Answer[];
  readonly context: Context;
  readonly usedRandom: boolean;
  readonly wholeDictionaries: readonly string[];
}

/** As for cookiecutter, `name=` is an empty value, and the numbers in a dictionary become strings. */
async function asOverride(given: Given, field: Field | undefined): Promise<Given> {
  if (field?.type === TEXT && isBlank(given.raw)) return { ...given, isUnset: true };
  const dictionary = field?.type === DICTIONARY ? dictionaryIn(given.raw) : undefined;
  if (!dictionary) return given;
  return { ...given, raw: formatData(await mapStrings(dictionary, async (text) => text)) };
}

class VariableResolver {
  private readonly known: Context = { cookiecutter: new OrderedDict() };
  private readonly fields: ReadonlyMap<string, Field>;
  private readonly given: ReadonlyMap<string, Given>;
  private readonly recorded: Map<string, Value>;
  /** The variables that remain: the dictionaries wait for a second pass. */
  private readonly steps: string[];
  private readonly answers: Answer[] = [];
  private readonly wholeDictionaries: string[] = [];
  /** The rendered default of the field that is being answered. */
  private current: { value: Data; isSecret: boolean } = { value: null, isSecret: false };
  private usedRandom = false;
  private suggested: ReadonlyMap<string, Value> | undefined;

  constructor(private readonly request: VariablesRequest) {
    const { variables } = request.manifest;
    this.fields = new Map(request.fields.map((field) => [field.name, field]));
    this.given = matchGiven(request.given, request.fields);
    this.recorded = new Map(Object.entries(request.recorded));
    const names = [...variables.keys()].filter((name) => name !== "__prompts__");
    const isDictionary = (name: string): boolean => variables.get(name) instanceof Map;
    this.steps = [
      ...names.filter((name) => isPrivate(name) || !isDictionary(name)),
      ...names.filter((name) => isDictionary(name) && !isUnrendered(name)),
    ];
  }

  async resolve(): Promise<Variables> {
    const { fields, ask, ignoresPersonalDefaults } = this.request;
    const given = await Promise.all(
      [...this.given].map(([name, one]) => asOverride(one, this.fields.get(name))),
    );
    await askFields({
      fields,
      given,
      ask,
      ignoresPersonalDefaults,
      recorded: this.recorded,
      suggested: () => this.suggested,
      definitionOf: (field) => this.define(field),
      onAnswer: (answer) => this.accept(answer),
    });
    await this.advanceTo(undefined);
    const { answers, usedRandom, wholeDictionaries } = this;
    const context = finalContext(this.request.manifest.variables, this.known.cookiecutter, answers);
    return { answers, usedRandom, wholeDictionaries, context };
  }

  private written(name: string): Data {
    return this.request.manifest.variables.get(name) ?? null;
  }

  private supplied(name: string): Value | undefined {
    return this.given.get(name)?.raw ?? this.recorded.get(name);
  }

  private async render(
    name: string,
  ): Promise<{ value: Data; isRandom: boolean; isSecret: boolean }> {
    const { renderer, renderString, randomValues } = this.request;
    const written = this.written(name);
    if (isUnrendered(name)) return { value: written, isRandom: false, isSecret: false };
    renderer.usedRandom = false;
    const fresh = await mapStrings(written, (text) => renderString(text, name, this.known));
    const isRandom = renderer.usedRandom;
    this.usedRandom ||= isRandom;
    const isSecret =
      stringsIn(written).some((text) => isRandom && text.includes("random_ascii_string")) ||
      randomValues.containsSecret(fresh);
    const value = isRandom ? randomValues.stableValue(name, fresh) : fresh;
    return { value, isRandom, isSecret };
  }

  /** Defines the private variables that come before the field `name`. */
  private async advanceTo(name: string | undefined): Promise<void> {
    for (let next = this.steps.shift(); next !== name; next = this.steps.shift()) {
      if (next === undefined) return;
      const { value, isRandom, isSecret } = await this.render(next);
      if (isRandom) this.request.randomValues.keep(next, value, isSecret);
      this.known.cookiecutter.set(next, jinjaValue(value, isUnrendered(next) ? OrderedDict : Dict));
    }
  }

  private async define({ name, type }: Field): Promise<Field> {
    const { manifest, randomValues } = this.request;
    await this.advanceTo(name);
    this.suggested ??= await this.request.suggested(this.known);
    const supplied = this.supplied(name);
    const { value, isRandom, isSecret } = await this.render(name).catch((error) => {
      // Cookiecutter never renders a default that is overridden, so a mistake in it does not count.
      const isOverridden = supplied !== undefined && type === TEXT;
      if (!isOverridden || !(error instanceof Failure) || error.exitCode !== 1) throw error;
      return { value: "", isRandom: false, isSecret: false };
    });
    this.current = { value, isSecret };
    if (Array.isArray(value) && value.length === 0) {
      const hint = "Add a choice, or start the name with _ to keep the list as it is.";
      fail(`${quoted(name)} has no choices`, hint, manifest.placeOf(name));
    }
    // The recorded answer must still be one of the choices.
    if (Array.isArray(value) && isRandom) randomValues.keep(name, value, isSecret);
    const field = fieldOf(manifest, name, value);
    if (randomValues.wasSecret(name) && !this.recorded.has(name)) {
      this.recorded.set(name, field.keys.default ?? "");
    }
    const isEmptied = typeof supplied === "string" && isBlank(supplied);
    if (isEmptied && field.choices.some((choice) => choice.value === "")) {
      return { ...field, keys: { ...field.keys, default: "" } };
    }
    // Otherwise every question would be marked as optional.
    const hasDefault = !isBlank(String(field.keys.default));
    return field.type === TEXT ? { ...field, required: hasDefault && !isEmptied } : field;
  }

  /** The answer loop reduces blank text to "", but a template may want its spaces, or None. */
  private textOf({ field: { name }, value }: Answer): Data {
    const preset = this.current.value;
    if (value !== "") return String(value);
    const supplied = this.supplied(name);
    if (preset === null && !supplied) return null;
    if (typeof supplied === "string") return supplied;
    return typeof preset === "string" && isBlank(preset) ? preset : "";
  }

  /** A typed dictionary replaces the default. One that is given or recorded is laid over it. */
  private dictionaryOf({ field: { name }, value }: Answer, preset: DataMap): DataMap {
    const answered = dictionaryIn(value) ?? preset;
    const merged = mergeDictionary(preset, answered);
    const isRecorded = this.recorded.has(name) && !this.request.wholeDictionaries.includes(name);
    if (this.given.has(name) || isRecorded) return merged;
    if (formatData(merged) !== formatData(answered)) this.wholeDictionaries.push(name);
    return answered;
  }

  private dataOf(answer: Answer): Data {
    const preset = this.current.value;
    if (preset instanceof Map) return this.dictionaryOf(answer, preset);
    if (Array.isArray(preset))
      return preset.find((one) => answerText(one) === answer.value) ?? null;
    return typeof answer.value === "boolean" ? answer.value : this.textOf(answer);
  }

  private accept(answer: Answer): void {
    const { name, type } = answer.field;
    const data = this.dataOf(answer);
    const value = type === TEXT || type === DICTIONARY ? answerText(data ?? "") : answer.value;
    const isSecret =
      this.current.isSecret &&
      answer.value === answer.field.keys.default &&
      !Object.hasOwn(this.request.recorded, name) &&
      !this.given.has(name);
    if (isSecret) this.request.randomValues.keep(name, this.current.value, true);
    this.known.cookiecutter.set(name, jinjaValue(data, Dict));
    this.answers.push({ ...answer, value, isSecret });
  }
}

export function resolveVariables(request: VariablesRequest): Promise<Variables> {
  return new VariableResolver(request).resolve();
}
