// The Jinja engine as the rest of the program uses it.
import { fail } from "../../base/errors.ts";
import { quoted } from "../../base/format.ts";
import { Interpreter, type Loader } from "./interpreter.ts";
import { canonicalExtension, isSupportedExtension, readSettings } from "./options.ts";
import type { Dict } from "./python/dict.ts";

export interface EnvironmentOptions {
  /** A template's `_jinja2_env_vars`. */
  readonly options?: Dict | undefined;
  /** A template's `_extensions`. Cookiecutter's default ones are always enabled. */
  readonly extensions?: readonly string[] | undefined;
  readonly loader?: Loader | undefined;
  /** The time that `{% now %}` shows. */
  readonly now?: Date | undefined;
  /** The time zone that "local" means. By default it is this machine's. */
  readonly localZone?: string | undefined;
}

export class JinjaEnvironment extends Interpreter {
  constructor({
    options,
    extensions = [],
    loader,
    now = new Date(),
    localZone,
  }: EnvironmentOptions = {}) {
    const other = extensions.find((name) => !isSupportedExtension(name));
    if (other !== undefined) {
      fail(
        `the Jinja extension ${quoted(other)} is not supported`,
        "It needs cookiecutter itself.",
      );
    }
    const enabled = new Set(extensions.map(canonicalExtension));
    super(
      { settings: readSettings(options), extensions: enabled, now, localZone },
      loader ?? (() => undefined),
    );
  }
}
