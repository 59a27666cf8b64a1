import { expect, test } from "bun:test";
import {
  checkChoices,
  choicesOf,
  findChoice,
  nameChoices,
  splitChoices,
} from "../../../src/spec/fields/choices.ts";

const choices = choicesOf({
  choices: [
    "c",
    "C",
    "café",
    "a, b",
    { value: "ui", label: "Web UI" },
    { value: "web", label: "ui" },
    { value: "big", label: "Big, slow" },
  ],
});

test.each([
  ["c", "c"],
  ["C", "C"],
  [" C ", "C"],
  ["ui", "ui"],
  ["UI", "ui"],
  ["web ui", "ui"],
  ["CAFE\u0301", "café"],
  ["cafe", undefined],
  ["", undefined],
])("findChoice(%j) is %j", (text, value) => {
  expect(findChoice(choices, text)?.value).toBe(value);
});

test.each([
  ["c,ui", ["c", "ui"]],
  ["a, b,c", ["a, b", "c"]],
  ["c, big, slow", ["c", " big, slow"]],
  [",c,, ", ["c"]],
  ["a,x", ["a", "x"]],
  ["", []],
])("splitChoices(%j)", (text, items) => {
  expect(splitChoices(choices, text)).toEqual(items);
});

test.each([
  [["a"], "a"],
  [["a", "", "b"], 'a, "" or b'],
  [[..."abcdefghijklmn"], "a, b, c, d, e, f, g, h, i, j, k, l or 2 more"],
])("nameChoices(%j)", (values, text) => {
  expect(nameChoices(choicesOf({ choices: values }))).toBe(text);
});

test.each([
  [["a", "A"], []],
  [["a", { value: "a" }], ['the choice "a" is listed twice']],
  [["a\nb"], ['the choice "a\\nb" is not one line']],
  [["\ud800"], ['the choice "\\ud800" is not valid text']],
])("checkChoices(%j)", (values, messages) => {
  const problems = checkChoices({ choices: choicesOf({ choices: values }) });
  expect(problems.map(({ message }) => message)).toEqual(messages);
});
