/** 1,234 without `Intl`, which is slow to start. */
export function formatNumber(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a", "a or b", "a, b or c". */
export function listed(words: readonly string[], conjunction: "and" | "or"): string {
  if (words.length <= 1) return words.join("");
  return `${words.slice(0, -1).join(", ")} ${conjunction} ${words.at(-1)}`;
}

/** Like `listed`, but stops after `max` words: "a, b and 3 more". */
export function listedUpTo(
  words: readonly string[],
  max: number,
  conjunction: "and" | "or",
): string {
  const more = words.length > max ? [`${words.length - max} more`] : [];
  return listed([...words.slice(0, max), ...more], conjunction);
}

/** A commit id as messages show it. */
export function shortCommit(commit: string): string {
  return commit.slice(0, 10);
}

/** Users' text inside a message: quoted, on one line, and cut if it is long. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}

/** Spells out control characters, so that a spec's text cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (character) =>
    character === "\r" ? "\\r" : `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

/** Specs of the C tool may colour their prompts. */
export function withoutColour(text: string): string {
  return text.replace(/\p{Cc}\[[\d;]*m/gu, "");
}

export function oneLine(text: string): string {
  return printable(text.replace(/\s+/g, " ").trim());
}

/** One word for a POSIX shell, for templates and for commands that a message suggests. */
export function shellQuote(text: string): string {
  return /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Rows of a name and its description, with the descriptions lined up. */
export function columns(rows: readonly (readonly [string, string])[], indent = "  "): string {
  const width = rows.reduce((widest, [name]) => Math.max(widest, Bun.stringWidth(name)), 0);
  return rows
    .map(([name, description]) => {
      const gap = " ".repeat(width - Bun.stringWidth(name) + 2);
      return `${`${indent}${name}${gap}${description}`.trimEnd()}\n`;
    })
    .join("");
}
