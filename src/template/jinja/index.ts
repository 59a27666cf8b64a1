// A Jinja interpreter with Python's values. What it cannot do exactly as Jinja does is an error.
export { JinjaEnvironment } from "./environment.ts";
export { isSupportedExtension } from "./options.ts";
export { deepCopy } from "./python/copy.ts";
export { Dict, OrderedDict } from "./python/dict.ts";
export { dumpJson } from "./python/json.ts";
export { str } from "./python/print.ts";
export type { Value } from "./python/values.ts";
