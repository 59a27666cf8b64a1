// Describes each line of a text by its key and by the lines that enclose it.
import { indentation, isPlaceholder, lineStart, MARKER } from "./placeholder.ts";
import { withoutBom, withoutLineEnd } from "./text.ts";

export interface Line {
  readonly index: number;
  /** Without its line end or a byte order mark. */
  readonly text: string;
  readonly isPlaceholder: boolean;
  /** The key without quotes, spaces and separator. Empty if the line has none. */
  readonly name: string;
  /** The INI section and the less indented lines above, each followed by a line feed. */
  readonly scope: string;
  /** The nearest line above that is not blank. */
  readonly above: string;
}

export function plainText(line: string): string {
  return withoutBom(withoutLineEnd(line));
}

export function nameOf(text: string): string {
  if (text.trimStart() === MARKER) return "";
  return lineStart(text)
    .key.slice(0, -1)
    .replace(/["' \t]/g, "");
}

/** A line with one of `randomNames` is known to its neighbours by that name, as its value varies. */
export function outline(texts: string[], randomNames: ReadonlySet<string>): Line[] {
  const parents: { depth: number; scope: string }[] = [];
  let previous = "";
  return texts.map((text, index) => {
    const name = nameOf(text);
    const trimmed = text.trim();
    const above = previous;
    const label = randomNames.has(name) ? name : trimmed;
    if (trimmed !== "") previous = label;
    const isStructure = trimmed !== "" && !/^(#|\/\/|;)/.test(trimmed);
    const depth = depthOf(text);
    while (isStructure && (parents.at(-1)?.depth ?? -2) >= depth) parents.pop();
    const scope = parents.findLast((parent) => parent.depth < depth)?.scope ?? "";
    if (isStructure) parents.push({ depth, scope: `${scope}${label.slice(0, 200)}\n` });
    return { index, text, isPlaceholder: isPlaceholder(text), name, scope, above };
  });
}

function depthOf(text: string): number {
  if (/^\[.+\][ \t]*$/.test(text)) return -1;
  const { length } = indentation(text);
  // A YAML list may stand at the same indentation as its key.
  return text.startsWith("- ", length) ? length + 0.5 : length;
}
