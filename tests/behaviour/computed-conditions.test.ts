// Computed text that spells a boolean or a number.
import { expect, test } from "bun:test";
import { line, sandbox, showing } from "../support/sandbox.ts";

const computed = (value) => ({ type: "computed", value });
const json = {
  name: line({ default: "false" }),
  no: computed("{{ name == 'x' }}"),
  yes: computed("{{ name != 'x' }}"),
  zero: computed("0"),
  nine: computed("9"),
  ten: computed("{{ nine | plus: 1 }}"),
  version: computed("3.10"),
};
const holds = (condition, result) => [`{% if ${condition} %}y{% else %}n{% endif %}`, result];

test("conditions see the boolean or number, and everything else sees the text", async () => {
  const cases = [
    ...[
      "yes",
      "not no",
      "no or yes",
      "no == false",
      "no == 'false'",
      "'true' == yes",
      "yes == true",
    ]
      .concat(["no != yes", "no == name", "ten == 10", "ten == '10'", "ten > nine", "nine <= 9"])
      .concat(["name", "no contains 'als'", "no != blank", "version == '3.10'"])
      .map((condition) => holds(condition, "y")),
    ...[
      "no",
      "yes and no",
      "zero",
      "no == 'true'",
      "no == empty",
      "version == 3.1",
      "ten < 10",
    ].map((condition) => holds(condition, "n")),
    ["{% unless no %}y{% endunless %}", "y"],
    ["{% assign copy = no %}{% if copy %}y{% endif %}{{ copy }}", "false"],
    ["{% case no %}{% when 'true' %}a{% when 'false' %}b{% endcase %}", "b"],
    ["{% case ten %}{% when 10 %}a{% endcase %}{% case name %}{% when no %}b{% endcase %}", "ab"],
    ["{{ no }} {{ no.size }} {{ no | upcase }} {{ no | default: 'x' }}", "false 5 FALSE false"],
    ["{{ no | json }} {{ ten | python }} {{ 'a' | append: zero }}", '"false" "10" a0'],
    ["{% for i in (nine..ten) %}{{ i }}{% endfor %}", "910"],
    ["{% render 'part' %}{% include '{{ ten }}' %}", "nten"],
  ];
  const box = sandbox().spec("x", {
    json,
    template: { "f.liquid": cases.map(([text]) => text).join("\n") },
    "part.liquid": holds("no")[0],
    "10.liquid": "ten",
  });
  await box.ok(["check", "x"]);
  await box.ok(["x", "--no-input"]);
  const results = box.read("f").split("\n");
  expect(cases.map(([text], index) => [text, results[index]])).toEqual(cases);
});

test("a false computed value switches off fields, names and used specs", async () => {
  const box = sandbox()
    .spec("_used", { json: {}, template: { used: "" } })
    .spec("x", {
      json: { ...json, asked: line({ when: "no" }), $use: [{ spec: "../_used", when: "no" }] },
      template: { "{% each i in (1..2) %}{% if no %}a{% else %}b{% endif %}{{ i }}": "" },
    });
  await box.ok(["x", "--no-input"]);
  expect(Object.keys(box.files())).toEqual(["b1", "b2"]);
});

test("the runner gets the text", async () => {
  const box = sandbox().spec("x", { json, runner: showing("NO", "ZERO") });
  await box.expect(["x", "--no-input"], { stdout: "NO=[false]\nZERO=[0]\n" });
});

test("a file that tests a value computed from a secret is private", async () => {
  const box = sandbox().spec("x", {
    json: { pin: line({ type: "secret" }), copy: computed("{{ pin }}") },
    template: { "f.liquid": "{% if copy %}{{ copy }}{% endif %}" },
  });
  await box.ok(["x", "-s", "pin=1234"]);
  expect(box.record().specs[0].files.f).toEqual({ mode: "100644", private: true });
});
