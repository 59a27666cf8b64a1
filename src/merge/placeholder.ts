// The line that stands for a random line in a masked text. Users commit it, so its form is fixed.

export const MARKER = "<bootstrap:random>";

/** Longer keys are not recognised, which bounds the time that the patterns below can take. */
const MAX_KEY_LENGTH = 120;
const LEAD = /^[ \t]*(?:(?:export|const|let|var|readonly) +)*/;
const NAME = String.raw`[A-Za-z_$@][\w$@./-]*`;
const WORD = `(?:${NAME}|"${NAME}"|'${NAME}')`;
const KEYS = [
  // `KEY =`, `- password:`, `"token":`, `config["key"] =`, `# Created:`
  String.raw`(?:[-#;*{]+ *|// *|<)?${WORD}(?:[ \t]+${WORD}|\[${WORD}\])*[ \t]*[=:]`,
  // `define('AUTH_KEY',`
  String.raw`${NAME}\( *(?:"${NAME}"|'${NAME}'),`,
  // `<ProjectGuid>`
  `<${NAME}>`,
];
const KEY = new RegExp(`^(?:${KEYS.join("|")})`);

export interface LineStart {
  /** The indentation, and words such as `export` that are not part of the name. */
  readonly lead: string;
  /** The name and its `=` or `:`, as written. Empty if the line has none. */
  readonly key: string;
}

export function lineStart(text: string): LineStart {
  const lead = LEAD.exec(text)?.[0] ?? "";
  const key = KEY.exec(text.slice(lead.length, lead.length + MAX_KEY_LENGTH))?.[0] ?? "";
  return { lead: key === "" ? indentation(text) : lead, key };
}

export function indentation(text: string): string {
  return /^[ \t]*/.exec(text)?.[0] ?? "";
}

/** The placeholder for two values of one line, which come without line ends. */
export function placeholderFor(first: string, second: string): string {
  const { lead, key } = lineStart(first);
  const prefix = lead + key;
  const isSafe = (text: string): boolean =>
    text.startsWith(prefix) && !mayBeRandom(key, text.charAt(prefix.length));
  if (key !== "" && isSafe(first) && isSafe(second)) return `${prefix} ${MARKER}`;
  return (indentation(first) === indentation(second) ? indentation(first) : "") + MARKER;
}

export function isPlaceholder(text: string): boolean {
  if (!text.endsWith(MARKER)) return false;
  const { lead, key } = lineStart(text.slice(0, -MARKER.length));
  return text === (key === "" ? lead + MARKER : `${lead}${key} ${MARKER}`);
}

/** Whether two runs could share this key by chance, or by running at about the same time. */
function mayBeRandom(key: string, next: string): boolean {
  const isDate = /\d{4}|\d[-./T]\d/.test(key);
  const isStartOfToken = next !== " " && /^(?:\S{1,2}[=:]|[\da-f]{3,4}:)$/i.test(key);
  return isDate || isStartOfToken;
}
