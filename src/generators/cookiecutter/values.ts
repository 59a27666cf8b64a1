// Converts JSON data to the values of the Jinja engine.

import { type Dict, OrderedDict, type Value } from "../../template/jinja/index.ts";
import type { Data } from "./data.ts";

/** Cookiecutter reads JSON objects as `OrderedDict`, but rendering one gives a plain `dict`. */
export function jinjaValue(data: Data, kind: typeof Dict = OrderedDict): Value {
  if (Array.isArray(data)) return data.map((item) => jinjaValue(item, kind));
  if (!(data instanceof Map)) return data;
  return new kind([...data].map(([key, item]): [Value, Value] => [key, jinjaValue(item, kind)]));
}
