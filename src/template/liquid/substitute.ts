// Many names and small files only fill in answers. Those are rendered without loading LiquidJS.
// tests/unit/liquid/same-as-liquidjs.test.ts checks that the result is the same.
import { limits } from "../../base/limits.ts";
import { LIQUID_KEYWORD } from "../../spec/markup.ts";
import type { Rendering } from "../engine.ts";
import type { Scope } from "../scope.ts";

const PLAIN_OUTPUT = /\{\{ *([A-Za-z_]\w*) *\}\}/y;

/** Liquid computes these, and does not look them up as variables. */
const SPECIAL_PROPERTY = /^(size|first|last)$/;

interface Output {
  readonly markup: string;
  readonly name: string;
  readonly value: string;
}

function outputAt(template: string, offset: number, scope: Scope): Output | undefined {
  PLAIN_OUTPUT.lastIndex = offset;
  const [markup, name] = PLAIN_OUTPUT.exec(template) ?? [];
  if (markup === undefined || name === undefined) return undefined;
  if (LIQUID_KEYWORD.test(name) || SPECIAL_PROPERTY.test(name)) return undefined;
  const value = scope.variables[name];
  return typeof value === "string" ? { markup, name, value } : undefined;
}

/** Returns undefined unless all the markup is of the form `{{ name }}`, with text for each name. */
export function substitute(template: string, scope: Scope): Rendering | undefined {
  if (template.includes("{%")) return undefined;
  const reads = new Set<string>();
  let text = "";
  let done = 0;
  // The same output often comes several times in a row.
  let last: Output | undefined;
  for (let open = template.indexOf("{{"); open !== -1; open = template.indexOf("{{", done)) {
    if (!last || !template.startsWith(last.markup, open)) {
      last = outputAt(template, open, scope);
      if (!last) return undefined;
      reads.add(last.name);
    }
    text += template.slice(done, open) + last.value;
    if (text.length > limits.renderedCharacters) return undefined;
    done = open + last.markup.length;
  }
  text += template.slice(done);
  return text.length > limits.renderedCharacters ? undefined : { text, reads };
}
