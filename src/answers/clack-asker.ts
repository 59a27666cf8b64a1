// Asks a question with the interactive terminal prompts.

import { withoutColour } from "../base/format.ts";
import type { Value } from "../spec/fields/field.ts";
import { NOT_UTF8, variableText } from "../spec/fields/parse.ts";
import { isYesNo } from "../spec/fields/types.ts";
import { type Option, pickMany, pickOne, typeText } from "../terminal/prompts.ts";
import { type Asker, type Question, UNSET } from "./question.ts";

function heading({ field, preset }: Question): { message: string; notes: string[] } {
  const { keys, type, required } = field;
  const remarks = [
    type.hint?.(field),
    preset && !type.widget.endsWith("select") ? `default: ${preset.shown}` : undefined,
    required ? undefined : "optional",
  ].filter((remark) => remark !== undefined);
  const prompt = withoutColour(keys.prompt ?? "").trim() || field.name;
  return {
    message: remarks.length > 0 ? `${prompt} (${remarks.join(", ")})` : prompt,
    notes: keys.help ? [keys.help] : [],
  };
}

function optionsOf({ field }: Question): Option<string>[] {
  const offersNone =
    field.type.widget === "select" && !field.required && field.choices.every(({ value }) => value);
  return [...field.choices, ...(offersNone ? [{ value: "", label: "(none)" }] : [])];
}

async function askText(question: Question): ReturnType<Asker> {
  const { field, preset } = question;
  // For a yes/no field, "no" is the empty answer.
  const canLeaveEmpty =
    !field.required && !isYesNo(field) && variableText(preset?.value ?? "") !== "";
  const text = await typeText(
    {
      ...heading(question),
      masked: field.type.widget === "password",
      blankShown: preset?.shown,
      refusal: (typed) => {
        // The line editor has replaced bytes that are not UTF-8.
        if (typed.includes("\ufffd")) return `${NOT_UTF8} Check the terminal's encoding.`;
        const parsed = question.parse(typed);
        return "refusal" in parsed ? parsed.refusal : undefined;
      },
    },
    canLeaveEmpty,
  );
  if (text === null) return UNSET;
  const parsed = text === undefined ? undefined : question.parse(text);
  return parsed && "value" in parsed ? parsed.value : undefined;
}

async function askChoice(question: Question): Promise<Value | undefined> {
  const { field, preset } = question;
  const { message, notes } = heading(question);
  const initial = preset && !question.isSecret ? [preset.value].flat().map(String) : [];
  for (let refusal: string[] = []; ; ) {
    const list = { message, notes: [...notes, ...refusal], options: optionsOf(question) };
    const picked =
      field.type.widget === "select"
        ? await pickOne({ ...list, initial: initial[0] })
        : await pickMany({ ...list, initial, required: field.required });
    if (picked === undefined) return undefined;
    // Picking "(none)" is an answer, where a blank line would take the default.
    const parsed = picked === "" ? { value: "" } : question.parse(picked);
    if ("value" in parsed) return parsed.value;
    refusal = [parsed.refusal];
  }
}

export function askWithClack(question: Question): ReturnType<Asker> {
  return question.field.choices.length > 0 ? askChoice(question) : askText(question);
}
