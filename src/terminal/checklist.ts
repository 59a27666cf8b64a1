// clack's own multiselects mark the current row by colour alone, which is invisible under NO_COLOR.
// These are the same prompts, drawn with a pointer.
import type { Readable } from "node:stream";
import { styleText } from "node:util";
import { AutocompletePrompt, MultiSelectPrompt, type State } from "@clack/core";
import * as clack from "@clack/prompts";

export const GUIDE_WIDTH = 3;
export const MAX_ROWS = 12;

type Row = clack.Option<string>;

export interface Checklist {
  /** Wrapped already, with the guide bar before each further line. */
  readonly message: string;
  readonly options: Row[];
  readonly initialValues: string[];
  readonly required: boolean;
  readonly input: Readable;
}

interface View {
  readonly prompt: { readonly state: State; readonly cursor: number; readonly error: string };
  readonly checked: readonly string[];
  readonly shown: Row[];
  readonly search?: string;
  readonly selectKey: string;
}

function rowText({ label, hint }: Row, isChecked: boolean, isCurrent: boolean): string {
  const box = isChecked ? styleText("green", clack.S_CHECKBOX_SELECTED) : clack.S_CHECKBOX_INACTIVE;
  if (!isCurrent) return `  ${box} ${styleText("dim", `${label}`)}`;
  return `${styleText("cyan", ">")} ${box} ${label}${hint ? styleText("dim", ` (${hint})`) : ""}`;
}

function draw({ message, options }: Checklist, view: View): string {
  const { prompt, checked, shown, search, selectKey } = view;
  const { state, cursor, error } = prompt;
  const heading = `${styleText("gray", clack.S_BAR)}\n${clack.symbol(state)}  ${message}\n`;
  if (state === "submit" || state === "cancel") {
    const labels = options.filter(({ value }) => checked.includes(value)).map(({ label }) => label);
    return `${heading}${styleText("gray", clack.S_BAR)}  ${styleText("dim", labels.join(", ") || "none")}`;
  }
  const above = search === undefined ? [] : [`${styleText("dim", "Search:")} ${search}`];
  const rows = clack.limitOptions({
    cursor,
    options: shown,
    maxItems: MAX_ROWS,
    columnPadding: GUIDE_WIDTH,
    rowPadding: heading.split("\n").length + above.length + 1,
    style: (row, isCurrent) => rowText(row, checked.includes(row.value), isCurrent),
  });
  const colour = state === "error" ? "yellow" : "cyan";
  const body = [...above, ...(shown.length > 0 ? rows : ["Nothing matches."])]
    .map((line) => `${styleText(colour, clack.S_BAR)}  ${line}\n`)
    .join("");
  const footer =
    state === "error"
      ? styleText(colour, `${error}, with ${selectKey}.`)
      : styleText("dim", `↑/↓ move • ${selectKey} selects • Enter`);
  return `${heading}${body}${styleText(colour, clack.S_BAR_END)}  ${footer}\n`;
}

function refusal({ required }: Checklist, checked: readonly string[] = []): string | undefined {
  return required && checked.length === 0 ? "Choose at least one" : undefined;
}

export function checklist(list: Checklist): Promise<string[] | symbol | undefined> {
  const { options, initialValues, input } = list;
  return new MultiSelectPrompt({
    options,
    initialValues,
    input,
    validate: (checked) => refusal(list, checked),
    render() {
      const checked = this.value ?? [];
      return draw(list, { prompt: this, checked, shown: options, selectKey: "Space" });
    },
  }).prompt();
}

export async function searchableChecklist(
  list: Checklist,
  filter: (search: string, row: Row) => boolean,
): Promise<string[] | symbol> {
  const prompt: AutocompletePrompt<Row> = new AutocompletePrompt({
    options: list.options,
    initialValue: list.initialValues,
    input: list.input,
    multiple: true,
    filter,
    validate: () => refusal(list, prompt.selectedValues),
    render() {
      const { selectedValues: checked, filteredOptions: shown, userInputWithCursor: search } = this;
      return draw(list, { prompt: this, checked, shown, search, selectKey: "Tab" });
    },
  });
  const result = await prompt.prompt();
  return typeof result === "symbol" ? result : prompt.selectedValues;
}
