// Converts JSON data to the values of the Jinja engine.

import type { Answer } from "../../answers/collect.ts";
import { Dict, OrderedDict, str, type Value } from "../../template/jinja/index.ts";
import type { Context } from "../../template/jinja-host/context.ts";
import type { Data, DataMap } from "./data.ts";
import { isPrivate } from "./fields.ts";
import { overridden } from "./overrides.ts";

/** Cookiecutter reads JSON objects as `OrderedDict`, but rendering one gives a plain `dict`. */
export function jinjaValue(data: Data, kind: typeof Dict = OrderedDict): Value {
  if (Array.isArray(data)) return data.map((item) => jinjaValue(item, kind));
  if (!(data instanceof Map)) return data;
  return new kind([...data].map(([key, item]): [Value, Value] => [key, jinjaValue(item, kind)]));
}

/** Rendering turns numbers into strings. */
export async function mapStrings(
  data: Data,
  map: (text: string) => Promise<string>,
): Promise<Data> {
  if (data === null || typeof data === "boolean") return data;
  if (typeof data !== "object") return map(str(data));
  const items: Data[] = [];
  const members: DataMap = new Map();
  if (Array.isArray(data)) for (const item of data) items.push(await mapStrings(item, map));
  else for (const [key, item] of data) members.set(await map(key), await mapStrings(item, map));
  return Array.isArray(data) ? items : members;
}

/** `cookiecutter` gets back the order of the file. `_cookiecutter` has the unrendered variables. */
export function finalContext(
  variables: DataMap,
  resolved: Dict,
  answers: readonly Answer[],
): Context {
  const [cookiecutter, _cookiecutter] = [new OrderedDict(), new Dict()];
  const chosen = new Map(
    answers
      .filter(({ field, origin }) => origin === "user" && field.choices.length > 0)
      .map(({ field, value }) => [field.name, String(value)]),
  );
  for (const [name, written] of variables) {
    if (name !== "__prompts__") cookiecutter.set(name, null);
    if (isPrivate(name)) continue;
    const choice = chosen.get(name);
    const options = choice === undefined ? written : (overridden(written, choice) ?? written);
    _cookiecutter.set(name, jinjaValue(options));
  }
  for (const [name, value] of resolved.entries()) cookiecutter.set(name, value);
  return { cookiecutter, _cookiecutter };
}
