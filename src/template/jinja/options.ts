// Validates a template's `_jinja2_env_vars` and `_extensions`.
import { fail } from "../../base/errors.ts";
import { quoted } from "../../base/format.ts";
import type { Dict } from "./python/dict.ts";
import { repr, str } from "./python/print.ts";
import { isTruthy, type Value } from "./python/values.ts";
import { DEFAULT_SETTINGS, type SyntaxSettings } from "./syntax/settings.ts";

const SUPPORTED_EXTENSIONS = new Set([
  "cookiecutter.extensions.JsonifyExtension",
  "cookiecutter.extensions.RandomStringExtension",
  "cookiecutter.extensions.SlugifyExtension",
  "cookiecutter.extensions.TimeExtension",
  "cookiecutter.extensions.UUIDExtension",
  "jinja2_time.TimeExtension",
  "jinja2.ext.do",
  "jinja2.ext.loopcontrols",
]);
const EXTENSION_ALIASES = new Map([
  ["jinja2.ext.ExprStmtExtension", "jinja2.ext.do"],
  ["jinja2.ext.LoopControlExtension", "jinja2.ext.loopcontrols"],
  ["jinja2_time.jinja2_time.TimeExtension", "jinja2_time.TimeExtension"],
]);
/** These do not change the output. */
const IGNORED_OPTIONS = new Set(["optimized", "cache_size", "auto_reload"]);
/** These are accepted only when they are turned off. */
const UNSUPPORTED_OPTIONS = new Set([
  "autoescape",
  "line_statement_prefix",
  "line_comment_prefix",
  "enable_async",
  "finalize",
]);

export function canonicalExtension(name: string): string {
  const dotted = name.replace(":", ".");
  return EXTENSION_ALIASES.get(dotted) ?? dotted;
}

export function isSupportedExtension(name: string): boolean {
  return SUPPORTED_EXTENSIONS.has(canonicalExtension(name));
}

function refuse(name: string, problem: string): never {
  return fail(`${quoted(name)} in _jinja2_env_vars ${problem}`, "Change it in cookiecutter.json.");
}

function readSetting(name: keyof SyntaxSettings, value: Value): string | boolean {
  if (typeof DEFAULT_SETTINGS[name] === "boolean") return isTruthy(value);
  if (name === "newline_sequence" && !["\n", "\r\n", "\r"].some((end) => end === value)) {
    refuse(name, 'must be "\\n", "\\r\\n" or "\\r"');
  }
  const isDelimiter = typeof value === "string" && value !== "" && value.length <= 100;
  return isDelimiter ? value : refuse(name, `must be 1 to 100 characters, not ${repr(value)}`);
}

export function readSettings(options: Dict | undefined): SyntaxSettings {
  let settings = DEFAULT_SETTINGS;
  for (const [key, value] of options?.entries() ?? []) {
    const name = str(key);
    if (Object.hasOwn(DEFAULT_SETTINGS, name)) {
      settings = { ...settings, [name]: readSetting(name as keyof SyntaxSettings, value) };
    } else if (UNSUPPORTED_OPTIONS.has(name)) {
      if (value !== null && value !== false) refuse(name, "is not supported");
    } else if (!IGNORED_OPTIONS.has(name)) {
      refuse(name, "is not an option of Jinja");
    }
  }
  const { block_start_string, variable_start_string, comment_start_string } = settings;
  if (new Set([block_start_string, variable_start_string, comment_start_string]).size < 3) {
    refuse("block_start_string", "must differ from the start strings of variables and comments");
  }
  return settings;
}
