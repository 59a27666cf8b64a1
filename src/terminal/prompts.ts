// The terminal prompts, drawn by clack: text, one choice, and several choices.
import { styleText } from "node:util";
import * as clack from "@clack/prompts";
import { oneLine, printable } from "../base/format.ts";
import { checklist, GUIDE_WIDTH, MAX_ROWS, searchableChecklist } from "./checklist.ts";
import { withKeyboard } from "./keyboard.ts";

/** A list longer than this is searched by typing. */
const MAX_PLAIN_LIST = 8;

export interface Option<T> {
  readonly value: T;
  readonly label: string;
  readonly hint?: string | undefined;
  /** Searched, but not shown. */
  readonly keywords?: string;
}

interface Heading {
  readonly message: string;
  /** Dim lines below the message. */
  readonly notes?: readonly string[];
}

function wrapped(text: string): string[] {
  const width = Math.max(10, (process.stdout.columns || 80) - GUIDE_WIDTH);
  return Bun.wrapAnsi(printable(text), width, { hard: true }).split("\n");
}

/** clack's `select` puts the guide bar before each further line itself; its other prompts do not. */
function headingText({ message, notes = [] }: Heading, addsGuide: boolean): string {
  const lines = [
    ...wrapped(message),
    ...notes.flatMap(wrapped).map((line) => styleText("dim", line)),
  ];
  return lines.join(addsGuide ? `\n${styleText("gray", clack.S_BAR)}  ` : "\n");
}

/** Options are identified by index, because clack's search drops a value that is the empty string. */
function numbered<T>(options: readonly Option<T>[]): clack.Option<string>[] {
  return options.map(({ label, hint }, index) => ({
    value: `#${index}`,
    label: printable(label).replace(/[\n\t]/g, " ") || '""',
    ...(hint ? { hint: oneLine(hint) } : {}),
  }));
}

function matcher<T>(options: readonly Option<T>[]) {
  return (search: string, { value }: clack.Option<string>): boolean => {
    const option = options[Number(value.slice(1))];
    const text = `${option?.value} ${option?.label} ${option?.hint ?? ""} ${option?.keywords ?? ""}`;
    return text.toLowerCase().includes(search.toLowerCase());
  };
}

export interface TextQuestion extends Heading {
  readonly masked: boolean;
  /** Shown in place of a blank answer once it is submitted. */
  readonly blankShown: string | undefined;
  refusal(text: string): string | undefined;
}

/** Returns undefined at the end of input. With `canLeaveEmpty`, Ctrl-X submits and returns null. */
export function typeText(question: TextQuestion): Promise<string | undefined>;
export function typeText(
  question: TextQuestion,
  canLeaveEmpty: boolean,
): Promise<string | null | undefined>;
export async function typeText(
  question: TextQuestion,
  canLeaveEmpty = false,
): Promise<string | null | undefined> {
  let typed: string | null = "";
  const notes = [...(question.notes ?? []), ...(canLeaveEmpty ? ["Ctrl-X leaves it empty"] : [])];
  const settings = {
    message: headingText({ ...question, notes }, true),
    validate: (text: string | undefined): string | undefined => {
      if (typed === null) return undefined;
      typed = text ?? "";
      const refusal = question.refusal(typed);
      return refusal && wrapped(refusal).join(`\n${" ".repeat(GUIDE_WIDTH)}`);
    },
  };
  const leaveEmpty = (): string => {
    typed = null;
    return question.masked ? "" : "(empty)";
  };
  const defaultValue = oneLine(question.blankShown ?? "");
  const result = await withKeyboard(
    (input) =>
      question.masked
        ? clack.password({ ...settings, input })
        : clack.text({ ...settings, input, defaultValue }),
    canLeaveEmpty ? leaveEmpty : undefined,
  );
  return result === undefined ? undefined : typed;
}

export interface ListQuestion<T> extends Heading {
  readonly options: readonly Option<T>[];
  /** Search by typing, however short the list. */
  readonly searchable?: boolean;
}

export async function pickOne<T>(
  question: ListQuestion<T> & { readonly initial?: T | undefined },
): Promise<T | undefined> {
  const { options, searchable = options.length > MAX_PLAIN_LIST } = question;
  const initial = options.findIndex(({ value }) => value === question.initial);
  const settings = {
    message: headingText(question, searchable),
    options: numbered(options),
    initialValue: `#${Math.max(0, initial)}`,
  };
  const picked = await withKeyboard((input) =>
    searchable
      ? clack.autocomplete({
          ...settings,
          input,
          maxItems: MAX_ROWS,
          filter: matcher(options),
          validate: (value) => (value === undefined ? "Nothing matches. Search again." : undefined),
        })
      : clack.select({ ...settings, input }),
  );
  return picked === undefined ? undefined : options[Number(picked.slice(1))]?.value;
}

export async function pickMany<T>(
  question: ListQuestion<T> & { readonly initial: readonly T[]; readonly required: boolean },
): Promise<T[] | undefined> {
  const { options, initial, required } = question;
  const searchable = options.length > MAX_PLAIN_LIST;
  const settings = {
    message: headingText(question, true),
    options: numbered(options),
    initialValues: options.flatMap(({ value }, index) =>
      initial.includes(value) ? `#${index}` : [],
    ),
    required,
  };
  const picked = await withKeyboard((input) =>
    searchable
      ? searchableChecklist({ ...settings, input }, matcher(options))
      : checklist({ ...settings, input }),
  );
  return (
    picked && options.flatMap(({ value }, index) => (picked.includes(`#${index}`) ? [value] : []))
  );
}
