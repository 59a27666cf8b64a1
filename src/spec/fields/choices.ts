import { listedUpTo, quoted } from "../../base/format.ts";
import type { Choice, Field, FieldKeys, KeyProblem } from "./field.ts";

const MAX_LISTED = 12;

export function choicesOf({ choices = [] }: FieldKeys): Choice[] {
  return choices.map((choice) =>
    typeof choice === "string"
      ? { value: choice, label: choice }
      : { value: choice.value, label: choice.label ?? choice.value, hint: choice.hint },
  );
}

export function findChoice(choices: readonly Choice[], text: string): Choice | undefined {
  const fold = (word: string): string => word.trim().normalize().toLowerCase();
  const folded = fold(text);
  return (
    choices.find(({ value }) => value === text) ??
    choices.find(({ value }) => value === text.trim()) ??
    choices.find(({ label }) => label === text.trim()) ??
    choices.find(({ value }) => fold(value) === folded) ??
    choices.find(({ label }) => fold(label) === folded)
  );
}

/** Splits at commas, except those inside a choice's own value or label. */
export function splitChoices(choices: readonly Choice[], text: string): string[] {
  const pieces = text.split(",");
  const maxPieces = choices.reduce(
    (most, { value, label }) => Math.max(most, value.split(",").length, label.split(",").length),
    1,
  );
  const items: string[] = [];
  for (let start = 0; start < pieces.length; ) {
    const joined = (count: number): string => pieces.slice(start, start + count).join(",");
    let count = maxPieces;
    while (count > 1 && !findChoice(choices, joined(count))) count--;
    if (joined(count).trim() !== "") items.push(joined(count));
    start += count;
  }
  return items;
}

export function nameChoices(choices: readonly Choice[]): string {
  return listedUpTo(
    choices.map(({ value }) => value || '""'),
    MAX_LISTED,
    "or",
  );
}

export function checkChoices({ choices }: Field): KeyProblem[] {
  const seen = new Set<string>();
  return choices.flatMap(({ value }): KeyProblem[] => {
    const isRepeated = seen.has(value);
    seen.add(value);
    const choice = `the choice ${quoted(value)}`;
    if (isRepeated) {
      return [{ key: "choices", message: `${choice} is listed twice`, hint: "Remove one." }];
    }
    if (value.includes("\0") || !value.isWellFormed()) {
      const hint = "Remove the NUL character or the unpaired surrogate.";
      return [{ key: "choices", message: `${choice} is not valid text`, hint }];
    }
    if (!/[\r\n]/.test(value)) return [];
    return [{ key: "choices", message: `${choice} is not one line`, hint: "Make it one line." }];
  });
}
