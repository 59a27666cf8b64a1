// Many names and small files only fill in answers. Those are rendered without loading LiquidJS.
// tests/unit/liquid/same-as-liquidjs.test.ts checks that the result is the same.
import { limits } from "../../base/limits.ts";
import type { Rendering } from "../engine.ts";
import type { Scope } from "../scope.ts";

const PLAIN_OUTPUT = /\{\{ *([A-Za-z_]\w*) *\}\}/y;

/** Names that Liquid does not look up as it does other variables. */
const RESERVED = /^(true|false|nil|null|empty|blank|not|and|or|contains|size|first|last)$/;

/** Returns nothing unless all the markup is of the form `{{ name }}`, with text for each name. */
export function substitute(template: string, scope: Scope): Rendering | undefined {
  if (template.includes("{%")) return undefined;
  const reads = new Set<string>();
  let text = "";
  let done = 0;
  for (let open = template.indexOf("{{"); open !== -1; open = template.indexOf("{{", done)) {
    PLAIN_OUTPUT.lastIndex = open;
    const name = PLAIN_OUTPUT.exec(template)?.[1];
    if (name === undefined || RESERVED.test(name)) return undefined;
    const value = scope.variables[name];
    if (typeof value !== "string") return undefined;
    reads.add(name);
    text += template.slice(done, open) + value;
    if (text.length > limits.renderedCharacters) return undefined;
    done = PLAIN_OUTPUT.lastIndex;
  }
  text += template.slice(done);
  return text.length > limits.renderedCharacters ? undefined : { text, reads };
}
