// Mistakes in fields that only `check` reports, because a run can go on in spite of them.

import type { Problem } from "../../base/errors.ts";
import { hasMarkup, LIQUID_KEYWORD } from "../markup.ts";
import type { Field } from "./field.ts";
import { listTestsInFields } from "./lint-list-tests.ts";
import { parseComputed, parseDefault } from "./parse.ts";
import { isComputed, safePlaceOf } from "./types.ts";

const SYSTEM_VARIABLE =
  /^(PATH|HOME|USER|LOGNAME|SHELL|PWD|OLDPWD|CDPATH|IFS|ENV|BASH_ENV|SHELLOPTS|OPTIND|PS[1-4]|PPID|E?UID|RANDOM|TERM|TMPDIR|TZ|LANG|PYTHONPATH|NODE_OPTIONS|(LC|LD|DYLD|XDG|BOOTSTRAP)_\w+|GIT_(DIR|WORK_TREE))$/;

export const COMPUTED_HINT =
  'For a value that is never asked, write {"type": "computed", "value": "…"}.';

function defaultProblem(field: Field): Problem | undefined {
  const written = field.keys.default;
  if (written === undefined || isComputed(field)) return undefined;
  const isRendered = typeof written === "string" || field.type.name === "list";
  if (isRendered && hasMarkup(String(written))) return undefined;
  const parsed = parseDefault(field, written);
  if (!parsed || "value" in parsed) return undefined;
  return {
    message: `the default of field "${field.name}" fails the field's own rules`,
    hint: parsed.refusal,
    at: safePlaceOf(field, "default"),
  };
}

function computedValueProblem(field: Field): Problem | undefined {
  const { value } = field.keys;
  if (!isComputed(field) || value === undefined || hasMarkup(value)) return undefined;
  const parsed = parseComputed(field, value);
  if ("value" in parsed) return undefined;
  const message = `the value of field "${field.name}" fails the field's own rules`;
  return { message, hint: parsed.refusal, at: field.placeOf("value") };
}

function nameWarning({ name, variable, placeOf }: Field): Problem | undefined {
  const warning = (message: string, hint = "Rename it, unless that is what you want.") => ({
    warning: true,
    message: `field "${name}" ${message}`,
    hint,
    at: placeOf(),
  });
  if (name === "bootstrap") return warning("hides the bootstrap.* values from templates");
  if (LIQUID_KEYWORD.test(name)) {
    const message = "is named like a Liquid literal or operator, so templates cannot read it";
    return warning(message, "Rename it.");
  }
  return SYSTEM_VARIABLE.test(variable)
    ? warning(`overrides ${variable} for the runner`)
    : undefined;
}

/** In copier, this is how a derived value is written. */
function neverAskedWarning(field: Field): Problem | undefined {
  const { name, keys } = field;
  if (isComputed(field) || keys.default === undefined) return undefined;
  if (!/^\s*(false|nil|null|0)\s*$/.test(keys.when ?? "")) return undefined;
  return {
    warning: true,
    message: `field "${name}" is always skipped, so it is empty and its default is never used`,
    hint: COMPUTED_HINT,
    at: safePlaceOf(field, "when"),
  };
}

function unrenderedWarnings(field: Field): Problem[] {
  const { name, keys, choices } = field;
  const texts = {
    prompt: isComputed(field) ? [] : [keys.prompt],
    help: [keys.help],
    error: [keys.error],
    choices: choices.flatMap(({ value, label, hint }) => [value, label, hint]),
  };
  return (["prompt", "help", "error", "choices"] as const)
    .filter((key) => texts[key].some((text) => hasMarkup(text ?? "")))
    .map((key) => ({
      warning: true,
      message: `the Liquid in "${key}" of field "${name}" is not rendered`,
      hint: 'It is shown as written. Only "default", "when" and "value" are Liquid.',
      at: safePlaceOf(field, key),
    }));
}

export function lintFields(fields: readonly Field[]): Problem[] {
  return fields
    .flatMap((field) => [
      nameWarning(field),
      defaultProblem(field),
      computedValueProblem(field),
      neverAskedWarning(field),
      ...unrenderedWarnings(field),
    ])
    .filter((problem) => problem !== undefined)
    .concat(listTestsInFields(fields));
}
