// clack's own multiselect marks the current row by colour alone, which NO_COLOR takes away.
// This is the same prompt, drawn with a pointer.
import type { Readable } from "node:stream";
import { styleText } from "node:util";
import { MultiSelectPrompt } from "@clack/core";
import * as clack from "@clack/prompts";

export interface Checklist {
  /** Wrapped already, with the guide bar before each further line. */
  readonly message: string;
  readonly options: clack.Option<string>[];
  readonly initialValues: string[];
  readonly required: boolean;
  readonly input: Readable;
}

function row(
  { label, hint }: clack.Option<string>,
  isChecked: boolean,
  isCurrent: boolean,
): string {
  const box = isChecked ? styleText("green", clack.S_CHECKBOX_SELECTED) : clack.S_CHECKBOX_INACTIVE;
  if (!isCurrent) return `  ${box} ${styleText("dim", `${label}`)}`;
  return `${styleText("cyan", ">")} ${box} ${label}${hint ? styleText("dim", ` (${hint})`) : ""}`;
}

export function checklist({
  message,
  required,
  ...settings
}: Checklist): Promise<string[] | symbol | undefined> {
  return new MultiSelectPrompt({
    ...settings,
    validate: (values) =>
      required && !values?.length ? "Choose at least one, with Space." : undefined,
    render() {
      const { state, options, cursor, value: checked = [] } = this;
      const heading = `${styleText("gray", clack.S_BAR)}\n${clack.symbol(state)}  ${message}\n`;
      if (state === "submit" || state === "cancel") {
        const labels = options
          .filter(({ value }) => checked.includes(value))
          .map(({ label }) => label);
        return `${heading}${styleText("gray", clack.S_BAR)}  ${styleText("dim", labels.join(", ") || "none")}`;
      }
      const colour = state === "error" ? "yellow" : "cyan";
      const rows = options.map(
        (option, index) =>
          `${styleText(colour, clack.S_BAR)}  ${row(option, checked.includes(option.value), index === cursor)}\n`,
      );
      const footer =
        state === "error"
          ? styleText(colour, this.error)
          : styleText("dim", "↑/↓ move • Space selects • Enter");
      return `${heading}${rows.join("")}${styleText(colour, clack.S_BAR_END)}  ${footer}\n`;
    },
  }).prompt();
}
