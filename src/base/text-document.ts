// Reads a small text file that people edit by hand, such as spec.json or a file of answers.

import { decodeText } from "./encoding.ts";
import { Failure, fail, type Place, type Problem } from "./errors.ts";
import { readAtMost } from "./files.ts";
import { formatBytes, limits } from "./limits.ts";
import { placeAt } from "./positions.ts";
import { attempting } from "./system-errors.ts";

export interface TextFile {
  /** A path, or an open descriptor. */
  readonly source: string | number;
  readonly label: string;
  /** Its lines are never quoted in messages. */
  readonly mayHoldSecrets?: boolean;
}

export interface TextDocument {
  readonly text: string;
  /** Set if the encoding had to be guessed, and the guess is doubtful. */
  readonly warnings: readonly Problem[];
  placeAt(offset: number): Place;
}

export interface SyntaxMistake {
  readonly offset: number;
  readonly message: string;
  readonly hint?: string | undefined;
}

const MAX_SYNTAX_ERRORS = 20;
const SAVE_AS_UTF8 = "Save it as UTF-8.";

export function readTextDocument({ source, label, mayHoldSecrets }: TextFile): TextDocument {
  const bytes = attempting(`read ${label}`, () => readAtMost(source, limits.jsonBytes));
  if (!bytes) {
    const limit = formatBytes(limits.jsonBytes);
    fail(`the file is larger than the limit of ${limit}`, "Shorten it.", { file: label });
  }
  const decoded = decodeText(bytes);
  if (!decoded) {
    const message = "the file is damaged UTF-16 or UTF-32, or is not text";
    fail(message, SAVE_AS_UTF8, { file: label });
  }
  const { text, doubt } = decoded;
  const at = (offset: number): Place => {
    const place = placeAt(label, text, offset);
    return mayHoldSecrets ? { ...place, sourceLine: "" } : place;
  };
  if (!doubt) return { text, warnings: [], placeAt: at };
  const message =
    doubt.kind === "stray byte"
      ? "the file is UTF-8, but this byte is not; it is read as Windows-1252"
      : "the file is not UTF-8; it is read as Windows-1252, which may be wrong for it";
  const warning = { warning: true, message, hint: SAVE_AS_UTF8, at: at(doubt.offset) };
  return { text, warnings: [warning], placeAt: at };
}

/** Text that was copied from a web page has mistakes that a parser's message would not explain. */
function pastingHint(line: string): string | undefined {
  if (line.startsWith("```")) return "Remove the ``` lines around the content.";
  return /(^|[:,{[-])[ \t]*\u00a0/.test(line)
    ? "This line has a no-break space. Replace it with a normal one."
    : undefined;
}

/** One mistake can cause several errors, so each line is reported once. */
export function syntaxFailure(mistakes: readonly SyntaxMistake[], document: TextDocument): Failure {
  const byLine = new Map<number | undefined, Problem>();
  for (const { offset, message, hint } of mistakes.slice(0, MAX_SYNTAX_ERRORS)) {
    const at = document.placeAt(offset);
    const line = placeAt("", document.text, offset).sourceLine ?? "";
    if (!byLine.has(at.line)) byLine.set(at.line, { message, hint: pastingHint(line) ?? hint, at });
  }
  return new Failure([...byLine.values()]);
}
