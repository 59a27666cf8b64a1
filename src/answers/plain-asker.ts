// One prompt to stdout, one line from stdin: for pipes, files and dumb terminals.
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
const LONGEST_LINE = limits.answerBytes + 8;

let isFirstLine = true;

function introduction({ field: { keys, choices, type } }: Question): string {
  const rows = choices.map(({ value, label, hint }): [string, string] => [
    oneLine(value),
    oneLine(`${label === value ? "" : label} ${hint ? `(${hint})` : ""}`),
  ]);
  const heading = type.widget === "multiselect" ? "Any of these, with commas between:" : "One of:";
  const help = keys.help ? `${printable(keys.help)}\n` : "";
  return rows.length > 0 ? `${help}${heading}\n${columns(rows)}` : help;
}

function promptText({ field, preset }: Question): string {
  const prompt = printable(withoutColour(field.keys.prompt));
  return preset ? `${prompt.trimEnd()} [${oneLine(preset.shown)}] ` : prompt;
}

async function promptForLine(question: Question): Promise<Uint8Array | undefined> {
  const hides = isSecret(question.field) && isatty(STDIN);
  if (hides) setTerminal(NO_ECHO);
  print(promptText(question));
  const line = await readLine(LONGEST_LINE);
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
    if (!line) return undefined;
    let text = decodeUtf8(line)?.replace(/\r$/, "");
    if (isFirstLine) text = text?.replace(/^\ufeff/, "");
    isFirstLine = false;
    const parsed = text === undefined ? { refusal: NOT_UTF8 } : question.judge(text);
    // Asking again would take the rest of this line, or a line meant for another field.
    if (line.length >= LONGEST_LINE || ("refusal" in parsed && parsed.refusal === TOO_LONG)) {
      fail(`the answer for "${name}" is too long`, TOO_LONG);
    }
    if ("value" in parsed) return parsed.value;
    if (text === undefined || text.includes("\0")) {
      fail(`the answer for "${name}" is not text`, parsed.refusal);
    }
    // A blank line explains itself: the question simply comes again.
    if (text.trim() !== "" || question.field.keys.default !== undefined) {
      printError(`${printable(parsed.refusal)}\n`);
    }
  }
}
