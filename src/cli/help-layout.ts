// Lays out help text. It is wrapped on a terminal, and left in whole lines for `grep` elsewhere.

import { isatty } from "node:tty";
import { STDOUT } from "../base/descriptors.ts";
import { columns } from "../base/format.ts";
import { paint } from "../terminal/output.ts";

const INDENT = "  ";
const GAP = 2;
/** With less room than this beside the terms, each description goes below its term. */
const NARROWEST_COLUMN = 24;

type Row = readonly [term: string, description: string];

function terminalWidth(): number | undefined {
  return isatty(STDOUT) ? process.stdout.columns || undefined : undefined;
}

function wrap(text: string, width: number): string[] {
  return Bun.wrapAnsi(text, Math.max(1, width), { hard: true }).split("\n");
}

export function paragraph(text: string, indent = ""): string {
  const width = terminalWidth();
  const lines = width === undefined ? [text] : wrap(text, width - indent.length);
  return lines.map((line) => `${indent}${line}\n`).join("");
}

export function table(rows: readonly Row[]): string {
  const width = terminalWidth();
  if (width === undefined) return columns(rows, INDENT);
  const widest = Math.max(...rows.map(([term]) => Bun.stringWidth(term)));
  const room = width - INDENT.length - widest - GAP;
  if (room < NARROWEST_COLUMN) {
    const stacked = rows.map(
      ([term, description]) =>
        (term && paragraph(term, INDENT)) + paragraph(description, INDENT.repeat(3)),
    );
    return stacked.join("");
  }
  const wrapped = rows.flatMap(([term, description]) =>
    wrap(description, room).map((line, index): Row => [index === 0 ? term : "", line]),
  );
  return columns(wrapped, INDENT);
}

export function section(title: string, body: string): string {
  return `\n${paint(STDOUT, "bold", `${title}:`)}\n${body}`;
}
