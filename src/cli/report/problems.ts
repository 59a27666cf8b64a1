import { STDERR } from "../../base/descriptors.ts";
import type { Place, Problem } from "../../base/errors.ts";
import { headline } from "../../base/errors.ts";
import { formatNumber, printable } from "../../base/format.ts";
import { paint, printError } from "../../terminal/output.ts";

const MAX_PROBLEMS = 200;
const MAX_DETAILS = 50;
const EXCERPT_CONTEXT = 60;

function excerpt({ line, column, sourceLine }: Place): string[] {
  if (line === undefined || column === undefined || !sourceLine?.trim()) return [];
  const shown = (text: string): string => printable(text.replaceAll("\t", "  "));
  const start = Math.max(0, column - 1 - EXCERPT_CONTEXT);
  const end = column - 1 + EXCERPT_CONTEXT;
  const before = (start > 0 ? "…" : "") + shown(sourceLine.slice(start, column - 1));
  const after = shown(sourceLine.slice(column - 1, end)) + (end < sourceLine.length ? "…" : "");
  return [
    `  ${line} | ${before}${after}`,
    `  ${" ".repeat(String(line).length)} | ${" ".repeat(Bun.stringWidth(before))}^`,
  ];
}

function renderProblem(problem: Problem): string {
  const label = problem.warning
    ? paint(STDERR, "yellow", "warning:")
    : paint(STDERR, "red", "error:");
  const details = problem.details ?? [];
  const hidden = details.length - MAX_DETAILS;
  const lines = [
    `${label} ${headline(problem)}`,
    ...(problem.at ? excerpt(problem.at) : []),
    ...details.slice(0, MAX_DETAILS).map((detail) => `    ${printable(detail)}`),
    ...(hidden > 0 ? [`    … and ${formatNumber(hidden)} more`] : []),
    ...(problem.hint ? [`  ${paint(STDERR, "cyan", "hint:")} ${printable(problem.hint)}`] : []),
  ];
  return `${lines.join("\n")}\n`;
}

export function printProblems(problems: readonly Problem[]): void {
  // Errors are never crowded out by warnings.
  const ranked =
    problems.length > MAX_PROBLEMS
      ? problems.toSorted((one, other) => Number(one.warning ?? 0) - Number(other.warning ?? 0))
      : problems;
  const hidden = problems.length - MAX_PROBLEMS;
  printError(ranked.slice(0, MAX_PROBLEMS).map(renderProblem).join(""));
  if (hidden > 0) printError(`… and ${formatNumber(hidden)} more.\n`);
}
