// `check` finds Jinja syntax in a Liquid spec, and gives the Liquid spelling.
import { expect, test } from "bun:test";
import { line, sandbox } from "../support/sandbox.ts";

const yes = (value) => line({ type: "yes", default: value });
const json = { a: yes(false), b: yes(true), c: yes(true), name: line({ default: "app" }) };
const withFile = (text, files = {}) =>
  sandbox().spec("x", { json, template: { "f.liquid": text }, ...files });
const when = (condition) => `{% if ${condition} %}{% endif %}`;

test.each([
  ["{% if a %}{% elif b %}{% endif %}", "{% elsif"],
  ["{% if a %}{% else if b %}{% endif %}", "{% elsif"],
  ["{% liquid\nset x = 1\n%}", "{% assign"],
  ["{% set x = 1 %}", "{% assign"],
  ["{% extends 'base' %}", "{% layout"],
  ["{% macro m(x) %}{% endmacro %}", "{% render"],
  [when("(a or b) and c"), "{% assign either"],
  [when("not (a or b)"), "{% assign either"],
  [when("'x' in name"), "list contains item"],
  [when("'x' not in name"), "not list contains item"],
  [when("name is defined"), "Every field is defined"],
  [when("a && b"), '"and", "or" and "not"'],
  [when("a == True"), 'Write "true"'],
  [when("name == None"), 'Write "nil"'],
  [when("name | length > 0"), "list.size > 0"],
  [when("name.startswith('a')"), "slice"],
  ["{{ name | replace('a', 'b') }}", "| replace: first, second"],
  ["{{ name | lower }}", '"downcase"'],
  ["{{ name.upper() }}", "| upcase"],
  ["{{ 'x' if a else 'y' }}", "{% if condition %}"],
  ["{{ name ~ 'x' }}", "| append:"],
  ["{{ name.size + 1 }}", "| plus: 1"],
  ["{{ name.rsplit('.', 1) }}", "split: '.'"],
  ["{{ name | slugify('_') }}", "snake_case"],
  ["{{ name | title }}", "only the first word"],
  ["{{ pascalCase name }}", "name | pascal_case"],
  ["{{#if a}}", "{% if a %}"],
  ["{{ cookiecutter.name }}", 'Write "name"'],
  ["{% for i in range(3) %}{% endfor %}", "(1..5)"],
  ["{% for k, v in name %}{% endfor %}", "pair[0]"],
  ["{% for i in (1..2) %}{{ loop.index }}{% endfor %}", "forloop.index"],
])("%j is one error, in check and in a run, with the hint %j", async (text, hint) => {
  const box = withFile(text);
  const parts = [/f\.liquid:\d+:\d+:/, hint];
  await box.fails(["check", "x"], parts, { stdout: [": 1 error, 0 warnings"] });
  await box.fails(["x", "--no-input"], parts);
});

test.each([
  ["{# note #}x", "{% comment %}", "{# note #}x"],
  ["{#- {{ name }}\n-#}", "{% comment %}", "{#- app\n-#}"],
  ["{% if a and b or c %}y{% else %}n{% endif %}", 'write "c or a and b"', "n"],
  ["{% for i in (1..2) if a %}{{ i }}{% endfor %}", "inside the loop", "12"],
  ["{% for i in (1..2) | reverse %}{{ i }}{% endfor %}", "Filter first", "12"],
  ["{% assign x = ['a', 'b'] %}{{ x }}", "split", "false"],
  ["{{ 'a b' | slugify: '_' }}", "snake_case", "a b"],
  ["{{ name[0:2] }}", "| slice:", "a"],
])("%j is a warning, and still runs as it did", async (text, hint, output) => {
  const box = withFile(text);
  await box.ok(["check", "x"], {
    stdout: ["0 errors, 1 warning"],
    stderr: ["f.liquid:1:1:", hint],
  });
  await box.ok(["x", "--no-input"]);
  expect(box.read("f")).toBe(output);
});

test("valid Liquid that looks like Jinja gets no message", async () => {
  const text = [
    "${#list[@]} ${#name} {#anchor} {#if x} #}",
    "{% raw %}{# note #}{% elif %}{% endraw %}{% comment %}{% set x %}{% endcomment %}",
    when("not a or b and c"),
    "{{ 'a (b) in c and d or e | lower' | replace: '~', '+' }} {{ -1 | plus: +1 }}",
    "{% assign loop = bootstrap %}{{ loop.date }} {% # a and b or (c) %}",
    "{% for i in (1..3) limit: 1 %}{% endfor %}{% for i in (1..3) offset: continue %}{% endfor %}",
  ].join("\n");
  const box = withFile(text);
  await box.ok(["check", "x"], { stdout: ["0 errors, 0 warnings"] });
  await box.ok(["x", "--no-input"]);
});

test("every habit in a file is reported at once, and those in a partial too", async () => {
  const box = withFile("{% set x = 1 %}\n{% if a %}\n{% elif b %}{% endif %}", {
    "template/g.liquid": "{% include 'part' %}",
    "part.liquid": "\n{# note #}",
  });
  const places = ["f.liquid:1:1:", "f.liquid:3:1:", "x/part.liquid:2:1:"];
  await box.fails(["check", "x"], places, { stdout: ["2 errors, 1 warning"] });
});

test("names, defaults and conditions are checked too", async () => {
  const box = sandbox().spec("x", {
    json: {
      ...json,
      d: line({ default: "{{ name | lower() }}" }),
      e: line({ when: "(a or b) and c" }),
      f: line({ when: "a and b or c" }),
      g: line({ default: "x{# note #}" }),
    },
    template: { "{% if a %}x{% elif b %}y{% endif %}": "", "n{# note #}": "" },
  });
  const parts = [
    /"d": .* no parentheses/,
    /"e": .* no parentheses/,
    /"f": .* from the right/,
    /"g": .* not a comment/,
    'no tag "elif"',
    /n\{# note #\}: .*not a comment/,
  ];
  await box.fails(["check", "x"], parts, { stdout: ["3 errors, 3 warnings"] });
});

test("only check warns about the Liquid in spec.json", async () => {
  const box = sandbox()
    .spec("_used", { json: {} })
    .spec("x", {
      json: {
        ...json,
        d: line({ when: "a and b or c", default: "x{# note #}" }),
        $use: [{ spec: "../_used", when: "a and b or c" }],
        $message: "{# note #}",
      },
      template: { f: "" },
    });
  await box.ok(["check", "x"], { stdout: ["0 errors, 4 warnings"], stderr: ["warning: "] });
  await box.ok(["x", "--no-input"]);
  await box.ok(["update", "--no-input"]);
});
