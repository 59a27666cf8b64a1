// Our engine against Python's Jinja. `JINJA_ROUNDS=50 JINJA_SEED=2` searches longer.
import { describe, expect, test } from "bun:test";
import { INVALID, VALID } from "./cases.ts";
import { expressionMaker } from "./random-expressions.ts";
import { mutate, templateMaker } from "./random-templates.ts";
import { chooser, compareWithJinja, lacksJinja, ROUNDS, SEED } from "./support.ts";

/** Nothing may differ, and enough cases must have a result for that to mean something. */
function expectAgreement(count, make, leastShareWithResult) {
  const cases = Array.from({ length: count * ROUNDS }, make);
  const { same, refused, wrong } = compareWithJinja(cases);
  expect(wrong.slice(0, 5)).toEqual([]);
  expect(same.length).toBeGreaterThan(cases.length * leastShareWithResult);
  expect(refused.length).toBeLessThan(cases.length * 0.01);
}

describe.skipIf(lacksJinja)("compared with Jinja", () => {
  test("valid templates give the same text", () => {
    const { same, ...others } = compareWithJinja(VALID);
    expect(Object.values(others).flat()).toEqual([]);
    expect(same).toHaveLength(VALID.length);
  });

  test("invalid templates fail in both", () => {
    const { bothFail, ...others } = compareWithJinja(INVALID);
    expect(Object.values(others).flat()).toEqual([]);
    expect(bothFail).toHaveLength(INVALID.length);
  });

  test("random expressions", () => {
    const expression = expressionMaker(chooser(SEED));
    expectAgreement(2500, () => `{{ ${expression()} }}`, 0.6);
  });

  test("random templates with scopes, inheritance and whitespace control", () => {
    expectAgreement(120, templateMaker(chooser(SEED)), 0.85);
  });

  test("damaged templates", () => {
    const choose = chooser(SEED);
    const damaged = () => {
      const valid = choose.pick(VALID);
      const part = choose.pick((valid.text ?? valid).split(/(?<=\}\}) /));
      return { options: valid.options, files: valid.files, text: mutate(part, choose) };
    };
    expectAgreement(1500, damaged, 0.2);
  });
});
