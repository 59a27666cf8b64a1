// What `check` says about fields that a run would let pass.

import type { Problem } from "../../base/errors.ts";
import { hasMarkup } from "../markup.ts";
import type { Field } from "./field.ts";
import { parseDefault } from "./parse.ts";
import { isSecret } from "./types.ts";

const SYSTEM_VARIABLE =
  /^(PATH|HOME|USER|LOGNAME|SHELL|PWD|OLDPWD|CDPATH|IFS|ENV|BASH_ENV|SHELLOPTS|OPTIND|PS[1-4]|PPID|E?UID|RANDOM|TERM|TMPDIR|TZ|LANG|PYTHONPATH|NODE_OPTIONS|(LC|LD|DYLD|XDG|BOOTSTRAP)_\w+|GIT_(DIR|WORK_TREE))$/;

function defaultProblem(field: Field): Problem | undefined {
  const written = field.keys.default;
  if (written === undefined || (typeof written === "string" && hasMarkup(written)))
    return undefined;
  const parsed = parseDefault(field, written);
  if (!parsed || "value" in parsed) return undefined;
  const at = field.placeOf("default");
  return {
    message: `the default of field "${field.name}" fails the field's own rules`,
    hint: parsed.refusal,
    at: isSecret(field) ? { ...at, sourceLine: "" } : at,
  };
}

function nameWarning({ name, variable, placeOf }: Field): Problem | undefined {
  const warning = (message: string): Problem => ({
    warning: true,
    message: `field "${name}" ${message}`,
    hint: "Rename it, unless that is what you want.",
    at: placeOf(),
  });
  if (name === "bootstrap") return warning("hides the bootstrap.* values from templates");
  return SYSTEM_VARIABLE.test(variable)
    ? warning(`overrides ${variable} for the runner`)
    : undefined;
}

export function lintFields(fields: readonly Field[]): Problem[] {
  return fields
    .flatMap((field) => [nameWarning(field), defaultProblem(field)])
    .filter((problem) => problem !== undefined);
}
