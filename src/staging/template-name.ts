// The syntax of names in `template/`: the `.liquid` suffix, and `{% each %}`.

/** The suffix may end one branch of a condition: `{% if ci %}ci.yml.liquid{% endif %}`. */
const SUFFIX = /\.liquid(?=$|\{%-?\s*(end|els|when))/g;

/**
 * Stands in for the suffix while a name is rendered, to show whether the branch with the suffix was
 * taken. No file name and no answer contains it.
 */
const SUFFIX_MARK = "\0";

const EACH_START = /^\{%-?\s*each\b/;
const EACH = /^\{%-?\s*each\s+([A-Za-z_]\w*)\s+in\s+(\S.*?)\s*-?%\}/s;

export const EACH_HINT = 'Start the name with "{% each item in list %}". It has no end tag.';

export function withoutSuffix(name: string): string {
  return name.replace(SUFFIX, "");
}

export function withSuffixMarked(name: string): string {
  return name.replace(SUFFIX, SUFFIX_MARK);
}

/** Takes the rendering of a name whose suffix was marked. */
export function readSuffixMark(rendered: string): { name: string; hasSuffix: boolean } {
  const hasSuffix = rendered.includes(SUFFIX_MARK);
  return { name: hasSuffix ? rendered.replaceAll(SUFFIX_MARK, "") : rendered, hasSuffix };
}

export interface EachTag {
  readonly variable: string;
  /** A Liquid template that renders the list as JSON. */
  readonly listTemplate: string;
  readonly expression: string;
  /** The name after the tag. */
  readonly rest: string;
}

/** The `{% each %}` that a name starts with. */
export function eachTagOf(name: string): EachTag | undefined {
  const [tag, variable = "", expression = ""] = EACH.exec(name) ?? [];
  if (tag === undefined) return undefined;
  const listTemplate = `{{ ${expression} | json }}`;
  return { variable, expression, listTemplate, rest: name.slice(tag.length) };
}

export const FOR_LOOP_MESSAGE = "{% for %} in a name does not make one file for each item";

export function hasForLoop(name: string): boolean {
  return /\{%-?\s*for\s/.test(name);
}

/** What is wrong with the use of `each` in a name whose leading tags are already removed. */
export function eachMistake(name: string): string | undefined {
  if (hasForLoop(name) && !/\{%-?\s*endfor\b/.test(name)) return FOR_LOOP_MESSAGE;
  if (EACH_START.test(name)) return "this {% each %} tag is not valid";
  if (/\{%-?\s*endeach\b/.test(name)) return "there is no {% endeach %} tag";
  return /\{%-?\s*each\b/.test(name) ? "{% each %} must come first in the name" : undefined;
}
