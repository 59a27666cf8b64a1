import { expect, test } from "bun:test";
import { attemptQuickly } from "../../../src/template/limits/budget.ts";
import { TOO_LARGE, TOO_SLOW } from "./expensive-templates.ts";
import { outcome, render } from "./support.ts";

test.each(TOO_LARGE)("%s exceeds a limit", (text) => {
  expect(outcome(text).error).toMatch(/than the limit of|a precision of \d+ digits/);
});

test.each(TOO_SLOW)("%s gives up its attempt in the main process", (text) => {
  expect(
    attemptQuickly(
      () => render(text),
      () => ({ file: "t.txt" }),
    ),
  ).toBeUndefined();
});

test.each([
  ["brackets", `{{ ${"(".repeat(5000)}1${")".repeat(5000)} }}`],
  ["tags", "{% if 1 %}".repeat(5000)],
  ["operators", `{{ 1${" + 1".repeat(100_000)} }}`],
  ["macros", "{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}"],
  ["includes", "{% include 'includes' %}"],
  ["imports", "{% import 'imports' as again %}"],
  ["parents", "{% extends 'parents' %}"],
  ["blocks", "{% block b %}{{ self.b() }}{% endblock %}"],
  ["loops", "{% for x in xs recursive %}{{ loop(xs) }}{% endfor %}"],
  ["values", "{{ xs.append(xs) }}{{ xs|tojson }}"],
])("deeply nested %s are an error with a place", (name, text) => {
  expect(outcome(text, { files: { [name]: text } }).error).toMatch(/nested (deeper|too deeply)/);
  expect(render("{% macro m() %}ok{% endmacro %}{{ m() }}")).toBe("ok");
});
