// The filters that we add or replace, and partials.
import { expect, test } from "bun:test";
import { lacks } from "../support/machine.ts";
import { line, sandbox } from "../support/sandbox.ts";

/** `cases` pairs an expression with what it prints. */
async function expectOutputs(cases, env = {}) {
  const template = cases.map(([expression]) => `{{ ${expression} }}`).join("\n");
  const box = sandbox().spec("x", { template: { "a.liquid": template } });
  await box.ok(["x", "--no-input"], { env });
  expect(box.read("a").split("\n")).toEqual(cases.map(([, output]) => output));
}

test.each([
  "UTC",
  "America/Los_Angeles",
  "America/Santiago",
  "Australia/Sydney",
  "Pacific/Kiritimati",
])("a date is the same in %s", (TZ) =>
  expectOutputs(
    [
      ["'2024-03-01' | date: '%F %a %H:%M'", "2024-03-01 Fri 00:00"],
      ["'2024-03' | date: '%F'", "2024-03-01"],
      // Summer time starts on these days, in Santiago at midnight.
      ["'2024-09-08' | date: '%F'", "2024-09-08"],
      ["'2024-09-08' | date_to_xmlschema", "2024-09-08T00:00:00+00:00"],
      ["'2024-10-06 02:30' | date: '%F %R %-l%P %%H'", "2024-10-06 02:30 2am %H"],
      ["'2024-10-06' | date: '%F'", "2024-10-06"],
      ["'2024-01-01' | date", "Monday, January 1, 2024 at 12:00 am +0000"],
      ["'2024-01-01' | date: '%Y %Z %%s', 'America/New_York'", "2024 UTC %s"],
      ["'March 1, 2024' | date: '%F %s'", "2024-03-01 1709251200"],
      ["'2024-02-28' | date: '%s' | plus: 86400 | date: '%F'", "2024-02-29"],
      ["'2024-03-01 23:30' | date: '%F %R'", "2024-03-01 23:30"],
      ["'2024-03-01T00:30:00Z' | date: '%F %R'", "2024-03-01 00:30"],
      ["'2024-03-01T23:30:00-03:30' | date_to_xmlschema", "2024-03-01T23:30:00-03:30"],
      ["'2024-03-01T00:30:00Z' | date: '%F %R', 'America/New_York'", "2024-02-29 19:30"],
      ["'2024-03-01' | date_to_xmlschema", "2024-03-01T00:00:00+00:00"],
      ["'2024-03-01' | date_to_rfc822", "Fri, 01 Mar 2024 00:00:00 +0000"],
      ["'2024-03-01' | date_to_string", "01 Mar 2024"],
      ["'2024-03-01' | date_to_long_string: 'ordinal', 'US'", "March 1st, 2024"],
      ["'soon' | date: '%F'", "soon"],
    ],
    { TZ },
  ),
);

test("the case filters keep combining marks, and the digits of other scripts", () =>
  expectOutputs([
    ["'हिन्दी भाषा २' | snake_case", "हिन्दी_भाषा_२"],
    ["'ශ්\u200dරී ලංකා' | snake_case", "ශ්\u200dරී_ලංකා"],
    ["'می\u200cروم خانه' | kebab_case", "می\u200cروم-خانه"],
    ["'สวัสดี ชาวโลก' | kebab_case", "สวัสดี-ชาวโลก"],
    ["'Mu\u0308ller u\u0308ber' | pascal_case", "Mu\u0308llerU\u0308ber"],
    ["'cafe\u0301Menu' | snake_case", "cafe\u0301_menu"],
    ["'XMLU\u0308bung' | kebab_case", "xml-u\u0308bung"],
    ["'\u2764\ufe0f my app 2' | camel_case", "myApp2"],
    ["'parseHTTPResponse2Go' | snake_case", "parse_http_response2_go"],
  ]));

test("the literal filters write numbers, booleans and lists too", () =>
  expectOutputs([
    ["3 | toml", "3"],
    ["true | python", "True"],
    ["false | yaml", "false"],
    ["nil | nix", '""'],
    ["'a,b' | split: ',' | toml", '["a", "b"]'],
    ["'a,b' | split: ',' | nix", '[ "a" "b" ]'],
    ["'a,b' | split: ',' | go", '{"a", "b"}'],
  ]));

const CONTROLS = String.fromCharCode(...Array.from({ length: 0xa0 }, (_, code) => code + 1));
const HOSTILE = `a${CONTROLS} \${x} $\${x} \\\${x} #{x} #$x #@x ??/ ???) \\u0041 \x017 \x01a '' """ \u2028\u2029\u202e\u2066\ufeff\uffff é 😀 \\`;
const python = (code) => `python3 -c 'import sys; ${code}; sys.stdout.buffer.write(s.encode())'`;

// Each script parses the file with the language's own tools, and prints the string.
for (const [filter, programs, file, source, script] of [
  [
    "toml",
    ["python3"],
    "a.toml",
    "s = @",
    python('import tomllib; s = tomllib.load(open("a.toml", "rb"))["s"]'),
  ],
  ["yaml", ["ruby"], "a.yml", "s: @", `ruby -ryaml -e 'print YAML.load_file("a.yml")["s"]'`],
  [
    "nix",
    ["nix-instantiate", "python3"],
    "a.nix",
    "@",
    `nix-instantiate --store dummy:// --eval --json a.nix | ${python("import json; s = json.load(sys.stdin.buffer)")}`,
  ],
  ["elixir", ["elixir"], "a.exs", 'File.write!("got", @)', "elixir a.exs && cat got"],
  ["ruby", ["ruby"], "a.rb", "print @", "ruby a.rb"],
  ["python", ["python3"], "a.py", "s = @", python("from a import s")],
  ["rust", ["rustc"], "a.rs", 'fn main() { print!("{}", @); }', "rustc a.rs && ./a"],
  ["go", ["go"], "a.go", "package main\nfunc main() { print(@) }", "go run a.go 2>&1"],
  [
    "c",
    ["cc"],
    "a.c",
    "#include <stdio.h>\nint main(void) { fputs(@, stdout); }\n",
    "cc -std=c99 -Wall -Werror a.c && ./a.out",
  ],
]) {
  test.skipIf(lacks(...programs))(`${filter} reads any answer back from its literal`, async () => {
    const box = sandbox().spec("x", {
      json: { s: line() },
      template: {
        [`${file}.liquid`]: source.replace("@", `{{ s | replace: '¶', '\\n' | ${filter} }}`),
      },
    });
    // An answer cannot hold a line feed, but a filter's input can.
    box.write({ "answers.json": JSON.stringify({ s: HOSTILE.replace("\n", "¶") }) });
    await box.ok(["x", "--answers", "answers.json", "--no-input"]);
    const env = { ...process.env, LANG: "C.UTF-8" };
    const result = Bun.spawnSync(["sh", "-c", script], { cwd: box.cwd, env });
    expect(result.exitCode, result.stderr.toString()).toBe(0);
    expect(result.stdout.toString()).toBe(HOSTILE);
  });
}

test("a partial's byte-order mark is dropped, and the file's own is kept", async () => {
  const box = sandbox().spec("x", {
    template: {
      "a.liquid": "\ufeffa {% include 'part' %} {% render 'part' %}",
      "b.liquid": "{% layout 'frame' %}b",
    },
    "part.liquid": "\ufeffpart",
    "frame.liquid": "\ufeff[{% block %}{% endblock %}]",
  });
  await box.ok(["x", "--no-input"]);
  expect([box.read("a"), box.read("b")]).toEqual(["\ufeffa part part", "[b]"]);
});

test("the name of a partial can hold an output", async () => {
  const box = sandbox().spec("x", {
    json: { licence: line({ default: "mit" }) },
    template: { "a.liquid": "{% include 'licences/{{ licence }}.txt' %}" },
    "licences/mit.txt": "MIT",
  });
  await box.ok(["x", "--no-input"]);
  expect(box.read("a")).toBe("MIT");
});

test("an error points at the output that failed, not at an earlier one like it", async () => {
  const template = { "a.liquid": "{% assign v = 1 %}{{ v }}", "b.liquid": "\n\n {{ v }}" };
  await sandbox().spec("x", { template }).fails(["x", "--no-input"], ["b.liquid:3:5:"]);
});
