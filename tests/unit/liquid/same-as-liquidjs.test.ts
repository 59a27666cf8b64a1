// Wherever we do LiquidJS's work ourselves, for speed, the result must be LiquidJS's.
import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { Liquid } from "liquidjs";
import { liquidEngine } from "../../../src/template/liquid/engine.ts";
import { substitute } from "../../../src/template/liquid/substitute.ts";
import { analyse } from "../../../src/template/liquid/variables.ts";
import { Scope } from "../../../src/template/scope.ts";

const reference = new Liquid({ strictVariables: true, strictFilters: true, jsTruthy: true });
const engine = liquidEngine([{ name: "x", label: "x", directory: "/none", origin: {} }]);

const NAMES = [
  "a",
  "b",
  "a1",
  "_",
  "nil",
  "empty",
  "true",
  "not",
  "or",
  "size",
  "first",
  "last",
  "order",
  "nothing",
  "constructor",
];
const name = fc.constantFrom(...NAMES);
const value = fc.oneof(
  fc.constantFrom("", "x", "{{ b }}", "$&", " é\n"),
  fc.constantFrom("y", true, false, 0, 7, ["p", "q"]),
);
const answers = fc
  .tuple(...NAMES.map(() => value))
  .map((values) => NAMES.map((key, at) => [key, values[at]]).slice(0, -1));

const gap = fc.constantFrom(" ", " ", " ", "", "  ", "-", "\n", "- ");
const text = fc.constantFrom("x", " ", "\n", "é", "{", "}", "}}", "%}", "'", "{ {", "\ufeff");
const plainOutput = fc.tuple(gap, name, gap).map((parts) => `{{${parts.join("")}}}`);
const joined = (part) => fc.array(part, { maxLength: 5 }).map((parts) => parts.join(""));
const fill = (pattern, ...parts) =>
  fc.tuple(...parts).map((values) => pattern.replace(/@/g, () => values.shift()));

const { template } = fc.letrec((tie) => ({
  template: joined(
    fc.oneof(
      { maxDepth: 3 },
      text,
      plainOutput,
      fill(
        "{{@@ | @@}}",
        gap,
        name,
        fc.constantFrom("upcase", "size", "json", "append: b", "nope"),
        gap,
      ),
      fill("{{ @[@] }}", name, name),
      fill("{{ '@' | append: \"@\" }}", text, text),
      fill(
        "{% for i in (1..3) %}@{% if i == 2 %}{% break %}{% endif %}@{% endfor %}",
        text,
        plainOutput,
      ),
      fill(
        "{% case @ %}@{% when 'x' %}@{% else %}@{% endcase %}",
        name,
        text,
        tie("template"),
        text,
      ),
      fill("{% comment %}@{% endcomment %}", tie("template")),
      fill(
        "{%@if @ or @ %}@{% else@%}@{% endif %}",
        gap,
        name,
        name,
        tie("template"),
        gap,
        tie("template"),
      ),
      fill("{% for @ in (1..2) %}{{ forloop.index }}@{% endfor %}", name, tie("template")),
      fill("{% assign @ = @ | default: @ %}", name, name, name),
      fill("{% capture @ %}@{% endcapture %}", name, tie("template")),
      fill("{% raw %}@{% endraw %}", tie("template")),
    ),
  ),
}));

function scopeOf(entries) {
  const scope = new Scope({});
  for (const [key, answer] of entries) scope.define(key, answer, false);
  return scope;
}

/** Nothing if LiquidJS refuses the template. */
function expectedRendering(source, entries) {
  const scope = scopeOf(entries);
  try {
    const output = reference.parseAndRenderSync(source, Object.create(null), {
      globals: scope.variables,
    });
    return { text: output, reads: scope.takeReads() };
  } catch {
    return undefined;
  }
}

const RUNS = { seed: 20260101, numRuns: 2000 };

test("plain substitution gives the same text, and reads the same variables", () => {
  let taken = 0;
  const property = fc.property(joined(fc.oneof(text, plainOutput)), answers, (source, entries) => {
    const rendering = substitute(source, scopeOf(entries));
    if (!rendering) return;
    if (rendering.reads.size > 0) taken++;
    expect(rendering).toEqual(expectedRendering(source, entries));
  });
  fc.assert(property, { ...RUNS, numRuns: 5000 });
  expect(taken).toBeGreaterThan(100);
});

test("the whole engine gives the same text, reads the same variables, and refuses the same", async () => {
  let rendered = 0;
  const property = fc.asyncProperty(template, answers, async (source, entries) => {
    const snippet = { text: source, place: () => ({ file: "x" }) };
    const rendering = await engine.render(snippet, scopeOf(entries)).catch(() => undefined);
    if (rendering && source.includes("{%")) rendered++;
    expect(rendering).toEqual(expectedRendering(source, entries));
  });
  await fc.assert(property, RUNS);
  expect(rendered).toBeGreaterThan(200);
});

test("the analysis finds the same undefined variables", () => {
  let found = 0;
  const property = fc.property(template, (source) => {
    let templates = [];
    try {
      templates = reference.parse(source);
    } catch {
      return;
    }
    const names = [...analyse(templates).variables.keys()].sort();
    found += names.length;
    expect(names).toEqual(Object.keys(reference.analyzeSync(templates).globals).sort());
  });
  fc.assert(property, RUNS);
  expect(found).toBeGreaterThan(1000);
});
