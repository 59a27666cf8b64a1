// What the reporters share.
import { STDOUT } from "../../base/descriptors.ts";
import { formatNumber } from "../../base/format.ts";
import { type Colour, paint, writeText } from "../../terminal/output.ts";

/** After a real run, routine changes are listed only up to this many of a kind. */
const MAX_LISTED = 12;

export interface ReportFormat {
  readonly showsDiffs: boolean;
  readonly isJson: boolean;
}

/** One line for each item, after a coloured label. */
export function labelledLines<T>(
  items: readonly T[],
  describe: (item: T) => string,
  { label, colour, isComplete }: { label: string; colour: Colour; isComplete: boolean },
): string {
  const count = isComplete || items.length <= MAX_LISTED + 1 ? items.length : MAX_LISTED;
  const rows = items.slice(0, count).map(describe);
  if (count < items.length) rows.push(`… and ${formatNumber(items.length - count)} more`);
  const start = `  ${paint(STDOUT, colour, label.padEnd(9))} `;
  return rows.map((row) => `${start}${row}\n`).join("");
}

/** docs/reference/json-output.md describes the members. */
export function printJson(report: object): void {
  writeText(STDOUT, `${JSON.stringify({ version: 1, ...report })}\n`);
}

export function diffForJson(diff: string | undefined): string | undefined {
  return diff ? Bun.stripANSI(diff) : undefined;
}
