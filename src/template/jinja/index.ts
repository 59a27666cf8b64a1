// A Jinja interpreter with Python's values. What it cannot do exactly as Jinja does is an error.
export { type EnvironmentOptions, JinjaEnvironment } from "./environment.ts";
export { JinjaError } from "./errors.ts";
export type { Loader, Variables } from "./interpreter.ts";
export { isSupportedExtension } from "./options.ts";
export { deepCopy, fromJs, toJs } from "./python/convert.ts";
export { Dict, OrderedDict } from "./python/dict.ts";
export { dumpJson, parseJson } from "./python/json.ts";
export { repr, str } from "./python/print.ts";
export { isTruthy, type Value } from "./python/values.ts";
