// Every field type is one entry of `fieldTypes`. The schema, the validators, the prompts,
// `--set`, `--answers` and `--help` are all derived from it.

import type { TSchema, Type } from "typebox";
import type { Place } from "../../base/errors.ts";
import { quoted } from "../../base/format.ts";
import { checkChoices, findChoice, nameChoices, splitChoices } from "./choices.ts";
import type { Field, FieldKeys, FieldType, Key, Parsed, RawAnswer } from "./field.ts";

/** ASCII only: a no-break or ideographic space is part of the answer. */
export function trimSpace(text: string): string {
  const isSpace = (index: number): boolean => " \t\r\n\v\f".includes(text.charAt(index));
  let [start, end] = [0, text.length];
  while (start < end && isSpace(start)) start++;
  while (start < end && isSpace(end - 1)) end--;
  return text.slice(start, end);
}

function parseLine(raw: RawAnswer, normalize: (text: string) => string): Parsed {
  if (typeof raw === "object") return { refusal: "Give one value, not a list." };
  const value = normalize(String(raw));
  return value.includes("\n") ? { refusal: "Give one line of text." } : { value };
}

function parseList(raw: RawAnswer, { required }: Field): Parsed {
  const items = (typeof raw === "object" ? raw : String(raw).split(","))
    .map(trimSpace)
    .filter((item) => item !== "");
  if (items.some((item) => item.includes("\n"))) {
    return { refusal: "An item cannot contain a line break. Separate the items with commas." };
  }
  return items.length === 0 && required ? { refusal: "Give at least one item." } : { value: items };
}

/** A number is accepted as text, and keeps its spelling: see `keysAsTyped` in read.ts. */
function textSchema(type: typeof Type, description?: string): TSchema {
  return type.Union([type.String(), type.Number()], description ? { description } : {});
}

function listDefaultKey(type: typeof Type): Key {
  const schema = type.Union([type.Array(textSchema(type)), type.String(), type.Number()]);
  return defaultKey(schema, "a list of strings, or a string");
}

function defaultKey(schema: TSchema, expected: string): Key {
  const description =
    "Used when the answer is blank. A string is a Liquid template over earlier answers.";
  return { schema, expected, description };
}

function choicesKey(type: typeof Type): Key {
  const detailed = type.Object({
    value: textSchema(type, "What the runner and the templates get."),
    label: type.Optional(textSchema(type, "What the user sees.")),
    hint: type.Optional(type.String({ description: "A few words shown beside the label." })),
  });
  return {
    schema: type.Array(type.Union([type.String(), type.Number(), detailed]), { minItems: 1 }),
    expected: 'a list of one or more strings, or of {"value", "label", "hint"} objects of strings',
    description: "What can be chosen.",
    required: true,
  };
}

function notAChoice(text: string, { choices }: Field): Parsed {
  return { refusal: `${quoted(text.trim())} is not a choice. Choose ${nameChoices(choices)}.` };
}

function describeNumber({ keys: { integer, min, max } }: Field): string {
  const kind = integer ? "a whole number" : "a number";
  if (min !== undefined && max !== undefined) return `${kind} from ${min} to ${max}`;
  if (min !== undefined) return `${kind} of at least ${min}`;
  return max === undefined ? kind : `${kind} of at most ${max}`;
}

export const fieldTypes: readonly FieldType[] = [
  {
    name: "line",
    olderName: "text",
    description: "One line of text, trimmed.",
    widget: "text",
    empty: "",
    keys: (type) => ({ default: defaultKey(textSchema(type), "a string") }),
    parse: (raw) => parseLine(raw, trimSpace),
  },
  {
    name: "yes",
    description: "Yes or no. The runner gets 1 or the empty string.",
    widget: "text",
    empty: false,
    keys: (type) => ({
      default: defaultKey(type.Union([type.Boolean(), type.String()]), "true, false or a string"),
    }),
    parse: (raw) => {
      if (typeof raw === "boolean") return { value: raw };
      const word = typeof raw === "string" ? trimSpace(raw).toLowerCase() : "";
      if (["y", "yes", "n", "no"].includes(word)) return { value: word.startsWith("y") };
      return { refusal: "Answer yes or no (y or n)." };
    },
    hint: () => "y/n",
  },
  {
    name: "select",
    description: "One of the choices.",
    widget: "select",
    empty: "",
    keys: (type) => ({
      choices: choicesKey(type),
      default: defaultKey(textSchema(type), "a string"),
    }),
    checkKeys: checkChoices,
    parse: (raw, field) => {
      if (typeof raw === "object") return { refusal: "Give one choice, not a list." };
      const choice = findChoice(field.choices, String(raw));
      return choice ? { value: choice.value } : notAChoice(String(raw), field);
    },
  },
  {
    name: "multiselect",
    description: "Any of the choices. The runner gets one value per line.",
    widget: "multiselect",
    empty: [],
    keys: (type) => ({ choices: choicesKey(type), default: listDefaultKey(type) }),
    checkKeys: checkChoices,
    parse: (raw, field) => {
      const items = typeof raw === "object" ? raw : splitChoices(field.choices, String(raw));
      const picked = new Set<string>();
      for (const item of new Set(items)) {
        const choice = findChoice(field.choices, item);
        if (!choice) return notAChoice(item, field);
        picked.add(choice.value);
      }
      if (picked.size === 0 && field.required) return { refusal: "Choose at least one." };
      return { value: field.choices.map(({ value }) => value).filter((one) => picked.has(one)) };
    },
  },
  {
    name: "number",
    description: "A decimal number.",
    widget: "text",
    empty: "",
    keys: (type) => ({
      min: {
        schema: type.Number(),
        expected: "a number",
        description: "The smallest allowed answer.",
      },
      max: {
        schema: type.Number(),
        expected: "a number",
        description: "The largest allowed answer.",
      },
      integer: {
        schema: type.Boolean(),
        expected: "true or false",
        description: "Whether the answer must be a whole number.",
      },
      default: defaultKey(type.Union([type.Number(), type.String()]), "a number or a string"),
    }),
    checkKeys: ({ keys: { min, max } }) =>
      min !== undefined && max !== undefined && min > max
        ? [{ key: "min", message: '"min" is greater than "max"', hint: "Swap them." }]
        : [],
    parse: (raw, field) => {
      const text = typeof raw === "string" ? trimSpace(raw) : "";
      const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text)
        ? Number(text)
        : Number.NaN;
      if (Math.abs(value) > Number.MAX_SAFE_INTEGER) {
        return { refusal: "That number is too large to be kept exactly." };
      }
      const { integer, min = value, max = value } = field.keys;
      const fits = value >= min && value <= max && (!integer || Number.isInteger(value));
      return fits ? { value } : { refusal: `Give ${describeNumber(field)}.` };
    },
    hint: describeNumber,
  },
  {
    name: "secret",
    description: "One line that is never echoed, printed or recorded.",
    widget: "password",
    empty: "",
    keys: (type) => ({ default: defaultKey(type.String(), "a string") }),
    parse: (raw) => parseLine(raw, (text) => text),
  },
  {
    name: "list",
    description: "Any strings, separated by commas. The runner gets one per line.",
    widget: "text",
    empty: [],
    keys: (type) => ({ default: listDefaultKey(type) }),
    parse: parseList,
    hint: () => "comma-separated",
  },
  {
    name: "computed",
    description: "Text that is computed from earlier answers, and never asked.",
    widget: "none",
    empty: "",
    keys: (type) => ({
      value: {
        schema: type.String(),
        expected: "a string",
        description: "A Liquid template over earlier answers. Each update computes it again.",
        required: true,
      },
    }),
    parse: (raw) => ({ value: String(raw) }),
  },
];

export function typeNames(type: FieldType): string[] {
  return type.olderName ? [type.name, type.olderName] : [type.name];
}

export function findFieldType(name: string): FieldType | undefined {
  return fieldTypes.find((type) => typeNames(type).includes(name.toLowerCase()));
}

export function isSecret(field: Field): boolean {
  return field.type.widget === "password";
}

export function isComputed(field: Field): boolean {
  return field.type.widget === "none";
}

export function isYesNo(field: Field): boolean {
  return typeof field.type.empty === "boolean";
}

export function holdsList(field: Field): boolean {
  return Array.isArray(field.type.empty);
}

/** The position of a key, without the source line if that could show a secret's default. */
export function safePlaceOf(field: Field, key: keyof FieldKeys): Place {
  const place = field.placeOf(key);
  return isSecret(field) ? { ...place, sourceLine: "" } : place;
}
