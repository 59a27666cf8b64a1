// What the engine refuses, and how it says so.
import { expect, test } from "bun:test";
import { headline } from "../../../src/base/errors.ts";
import { JinjaEnvironment } from "../../../src/template/jinja/index.ts";
import { VALID } from "./cases.ts";
import { mutate } from "./random-templates.ts";
import { chooser, environment, fromJs, outcome, ROUNDS, render, SEED } from "./support.ts";

test.each([
  ["a\r\n  {{ cookiecutter.nmae }}", 't.txt:2:6: unknown variable "cookiecutter.nmae"'],
  ["{% if 0 %}\n{% elif nope %}{% endif %}", 't.txt:2:9: unknown variable "nope"'],
  ["{{ s|upper|uper }}", 't.txt:1:12: unknown filter "uper"'],
  ["{{ s + n }}", "t.txt:1:6: cannot apply + to str and int"],
  ["\n{% for x in xs %}\n", 't.txt:2:4: "for" is never closed with endfor'],
  ["{% if n %}{% endfor %}", 't.txt:1:14: unexpected tag "endfor"; the open tag ends with endif'],
  ["{{ n n }}", 't.txt:1:6: expected the end of the tag, but found "n"'],
  ["{% include 'no' %}", 't.txt:1:12: there is no template "no"'],
  ["{% include 'broken' %}", 'broken:2:4: unexpected character "?"'],
  ["{% import 'lib' as lib %}{{ lib.m() }}", "lib:2:6: division by zero"],
])("%j is reported at its place", (text, error) => {
  const files = { broken: "\n{{ ? }}", lib: "{% macro m() %}\n{{ 1 / 0 }}{% endmacro %}" };
  expect(outcome(text, { files })).toEqual({ error });
});

test("a GitHub workflow's expression gets the hint about raw", () => {
  expect(() => render("os: ${{ matrix.os }}")).toThrow(
    expect.objectContaining({
      problems: [expect.objectContaining({ hint: expect.stringMatching(/endraw/) })],
    }),
  );
});

test.each([
  "{{ ''.__class__ }}",
  "{{ cookiecutter.__class__ is defined }}",
  "{{ range.__globals__ }}",
  "{{ f.hex() }}",
  "{{ (-8) ** 0.5 }}",
  "{{ (-2) ** n }}",
  "{{ '\\N{BULLET}' }}",
  "{{ '\\ud83d' }}",
  "{{ '²'.isdigit() }}",
  "{{ '٣'|int }}",
  "{{ s.encode() }}",
  "{{ s.encode() == s.encode() }}",
  "{{ s.encode() in s.encode() }}",
  "{% set ﬁ = 1 %}",
  "{% with a = 1 %}{% macro m() %}{{ a }}{% endmacro %}{% do xs.append(m) %}{% endwith %}{{ xs[3]() }}",
  "{{ s is sameas s }}",
  "{{ d.keys() == d.keys() }}",
  "{{ '&Aacute;'|striptags }}",
  "{{ xs.append(xs) }}{{ xs }}",
  "{% autoescape true %}{% endautoescape %}",
])("%s is valid Jinja that we refuse", (text) => {
  expect(outcome(text).error).toMatch(/^t\.txt:1:\d+: .* is not supported$/);
});

test.each(["s.upper", "d.items", "xs|map('string')", "cycler(1)"])(
  "%s would print a memory address",
  (value) => expect(outcome(`{{ ${value} }}`).error).toContain("cannot be printed"),
);

test("no name reaches a JavaScript property", () => {
  const names = `constructor prototype __proto__ toString valueOf hasOwnProperty typeName apply
    attribute repr text byHash size entries run context closure definition push`.split(/\s+/);
  const values =
    "s n f xs d none true (1,) range(1) range s|e d.keys() xs|select namespace() cycler(1) loop self m lib";
  for (const name of names) {
    expect(render(`{{ ${name} is defined }} {{ '${name}' is filter }}`)).toBe("False False");
    expect(outcome(`{% ${name} %}`).error).toContain("unknown tag");
    for (const value of values.split(" ")) {
      const { text, error } = outcome(
        "{% macro m() %}{% endmacro %}{% import 'lib' as lib %}{% for i in [1] %}" +
          `{{ (${value}).${name} is defined or (${value})['${name}'] is defined }}{% endfor %}`,
        { files: { lib: "" } },
      );
      expect(text ?? error).toMatch(/^False$|is not supported$/);
    }
  }
});

test("check reports every unknown filter and test, and renders nothing", () => {
  const text = "{{ 1 / 0 }}{{ missing }}\n{% if false %}{{ a|one|two }}{{ a is three }}{% endif %}";
  expect(environment().check(text, "f").map(headline)).toEqual([
    'f:2:20: unknown filter "one"',
    'f:2:24: unknown filter "two"',
    'f:2:38: unknown test "three"',
  ]);
  expect(environment().check("{% trans %}", "f").map(headline)).toEqual([
    'f:1:4: unknown tag "trans"',
  ]);
});

test("do, break and continue need their extensions", () => {
  const problems = new JinjaEnvironment().check("{% do 1 %}", "f");
  expect(problems.map(headline)).toEqual([
    'f:1:4: the tag "do" needs "jinja2.ext.do" in _extensions',
  ]);
  expect(() => new JinjaEnvironment({ extensions: ["local.Mine"] })).toThrow("is not supported");
});

test.each([
  [{ line_statement_prefix: "#" }, "is not supported"],
  [{ autoescape: true }, "is not supported"],
  [{ trim_block: true }, "is not an option of Jinja"],
  [{ newline_sequence: "x" }, "must be"],
  [{ variable_start_string: "" }, "must be 1 to 100 characters"],
  [{ variable_start_string: "{%" }, "must differ"],
])("the options %j are refused", (options, message) => {
  expect(() => new JinjaEnvironment({ options: fromJs(options) })).toThrow(message);
});

test("the parser answers any damaged text with a result or a place in that text", () => {
  const choose = chooser(SEED);
  const jinja = environment();
  let rejected = 0;
  for (let round = 0; round < 4000 * ROUNDS; round++) {
    const valid = choose.pick(VALID);
    const whole = mutate(mutate(valid.text ?? valid, choose), choose);
    const text = choose.below(4) === 0 ? whole.slice(0, choose.below(whole.length)) : whole;
    for (const { at } of jinja.check(text, "f")) {
      rejected++;
      expect(at.column).toBeLessThanOrEqual(text.split(/\r\n?|\n/)[at.line - 1].length + 1);
    }
  }
  expect(rejected).toBeGreaterThan(2000 * ROUNDS);
});
