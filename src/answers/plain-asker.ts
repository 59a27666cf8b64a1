// Writes a prompt to stdout and reads one line from stdin: for pipes, files and dumb terminals.
import { isatty } from "node:tty";
import { STDIN, STDOUT } from "../base/descriptors.ts";
import { decodeUtf8 } from "../base/encoding.ts";
import { fail } from "../base/errors.ts";
import { columns, oneLine, printable, withoutColour } from "../base/format.ts";
import { limits } from "../base/limits.ts";
import type { Value } from "../spec/fields/field.ts";
import { NOT_UTF8, TOO_LONG } from "../spec/fields/parse.ts";
import { isSecret } from "../spec/fields/types.ts";
import { noteLineEnded, print, printError } from "../terminal/output.ts";
import { readLine } from "../terminal/stdin.ts";
import { NO_ECHO, restoreTerminal, setTerminal } from "../terminal/tty.ts";
import type { Question } from "./question.ts";

/** Room for a byte-order mark and a carriage return around the longest answer. */
const MAX_LINE_BYTES = limits.answerBytes + 8;

let isFirstLine = true;
/** The first field for which a piped line was refused. */
let refusedField: string | undefined;

/** Whether the latest line had a CR inside it, as a whole file with CR line ends would. */
let hadCarriageReturn = false;

/** At the end of input: defaults would be wrong if the lines were out of step with the questions. */
function failIfOutOfStep({ field }: Question): void {
  if (hadCarriageReturn) {
    fail(
      `input ended without an answer for "${field.name}", and its lines seem to end in CR alone`,
      "End each line with LF or CRLF.",
    );
  }
  if (refusedField === undefined) return;
  fail(
    `input ended without an answer for "${field.name}", after a line for "${refusedField}" was refused`,
    `A refused question is asked again, and takes the next line. Correct the input, or add --set ${refusedField}=VALUE.`,
  );
}

function introduction({ field: { keys, choices, type } }: Question): string {
  const rows = choices.map(({ value, label, hint }): [string, string] => [
    oneLine(value),
    oneLine(`${label === value ? "" : label} ${hint ? `(${hint})` : ""}`),
  ]);
  const heading = type.widget === "multiselect" ? "Any of these, separated by commas:" : "One of:";
  const help = keys.help ? `${printable(keys.help)}\n` : "";
  return rows.length > 0 ? `${help}${heading}\n${columns(rows)}` : help;
}

function promptText({ field, preset }: Question): string {
  const prompt = printable(withoutColour(field.keys.prompt ?? ""));
  return preset ? `${prompt.trimEnd()} [${oneLine(preset.shown)}] ` : prompt;
}

async function promptForLine(question: Question): Promise<Uint8Array | undefined> {
  const hides = isSecret(question.field) && isatty(STDIN);
  if (hides) setTerminal(NO_ECHO);
  print(promptText(question));
  const line = await readLine(MAX_LINE_BYTES);
  restoreTerminal();
  // No Enter was echoed, and whatever comes next should start on a line of its own.
  if (hides || (!line && isatty(STDOUT))) print("\n");
  else if (isatty(STDIN) && isatty(STDOUT)) noteLineEnded();
  return line;
}

export async function askPlainly(question: Question): Promise<Value | undefined> {
  const { name } = question.field;
  print(introduction(question));
  for (;;) {
    const line = await promptForLine(question);
    if (!line) {
      failIfOutOfStep(question);
      return undefined;
    }
    let text = decodeUtf8(line)?.replace(/\r$/, "");
    if (isFirstLine) text = text?.replace(/^\ufeff/, "");
    isFirstLine = false;
    hadCarriageReturn = text?.includes("\r") === true;
    const parsed = text === undefined ? { refusal: NOT_UTF8 } : question.parse(text);
    // Asking again would take the rest of this line, or a line meant for another field.
    if (line.length >= MAX_LINE_BYTES || ("refusal" in parsed && parsed.refusal === TOO_LONG)) {
      fail(`the answer for "${name}" is too long`, TOO_LONG);
    }
    if ("value" in parsed) return parsed.value;
    if (text === undefined || text.includes("\0")) {
      const hint = `${parsed.refusal} Send the input as UTF-8, not as UTF-16 or a code page.`;
      fail(`the answer for "${name}" is not text`, hint);
    }
    if (!isatty(STDIN)) refusedField ??= name;
    // A missing required answer needs no explanation: the question is repeated.
    if (text.trim() !== "" || question.field.keys.default !== undefined) {
      printError(`${printable(parsed.refusal)}\n`);
    }
  }
}
