// Makes random templates that test scopes, control flow, inheritance and whitespace.
const VARIABLES = ["a", "b", "n", "f"];
const TEXTS = ["x", " ", "\n", "  y  ", "\n  ", "\r\n", "\t\n\n", "{ z }", "é\u00a0"];

export function templateMaker({ below, pick, some }) {
  let blocks;
  const sign = () => pick(["", "", "", "", "-", "+"]);
  const tag = (inside) => `{%${sign()} ${inside} ${sign()}%}`;
  const name = () => pick(VARIABLES);
  const value = () =>
    pick([
      () => String(below(5)),
      () => `${name()}|default('?')`,
      () => `${name()}|default('?')`,
      () => `${name()} is defined`,
      () => pick(["n", "f", "[n, f]", "ns.v", "xs"]),
      () =>
        `(loop.${pick(["index", "last", "length", "revindex0", "depth"])} if loop is defined else 0)`,
      () => `(m(${some(2, () => below(3)).join(", ")}) if m is defined else 'no m')`,
    ])();

  const statement = (depth, at) => {
    const body = (changes = {}) => statements(depth - 1, { ...at, ...changes });
    const inner = { inLoop: false, inMacro: true };
    const simple = [
      () => pick(TEXTS),
      () => pick(TEXTS),
      () => `{{${sign()} ${at.inMacro ? `${name()}|default('?')` : value()} ${pick(["", "-"])}}}`,
      () => `{{ ${name()}|default('?') }}`,
      () => tag(`set ${name()} = ${at.inMacro ? below(9) : value()}`),
      () => tag(`set ns.v = ns.v + ${below(3)}`),
      () => `{#${sign()} note ${sign()}#}`,
      () => `${tag("raw").replace("+%}", "%}")}${pick(TEXTS)}{{ r }}${pick(TEXTS)}${tag("endraw")}`,
      () =>
        at.inLoop
          ? tag(`if loop.index == ${below(3)}`) + tag(pick(["break", "continue"])) + tag("endif")
          : "",
      () =>
        at.isMain
          ? tag(
              pick([
                "include 'part'",
                "from 'lib' import m with context",
                "from 'lib' import a",
                "import 'lib' as lib",
              ]),
            )
          : "",
      () => (at.inBlock && at.isMain ? "{{ super() if super is defined }}" : ""),
    ];
    const compound = [
      () => `${tag(`if ${name()} is defined`)}${body()}${tag("endif")}`,
      () =>
        `${tag(`if ${below(2)}`)}${body()}${tag("elif n|d(0)")}${body()}${tag("else")}${body()}${tag("endif")}`,
      () =>
        tag(`for ${name()} in ${pick(["xs", "[]", "'ab'", "range(3) if 1", "xs if ns.v % 2"])}`) +
        body({ inLoop: true }) +
        (below(2) ? tag("else") + body({ inLoop: false }) : "") +
        tag("endfor"),
      () => `${tag(`with ${name()} = ${name()}|d(0)`)}${body()}${tag("endwith")}`,
      () => `${tag(`set ${name()}${pick(["", "|trim"])}`)}${body()}${tag("endset")}`,
      () => `${tag("filter upper")}${body()}${tag("endfilter")}`,
      () =>
        `${tag(`macro m(${pick(["a=1, b=n", "n=f|d, f=2", "b=0, a=b"])})`)}${body(inner)}${tag("endmacro")}`,
      () => `${tag(`call(${name()}) twice()`)}${body(inner)}${tag("endcall")}`,
      () => {
        const block = blocks.pop();
        if (!block) return "";
        return (
          tag(`block ${block}${pick(["", " scoped"])}`) +
          body({ inLoop: false, inBlock: true }) +
          tag("endblock")
        );
      },
    ];
    return pick(depth > 0 && below(2) ? compound : simple)();
  };
  const statements = (depth, at) => some(4, () => statement(depth, at)).join("");
  const file = (depth, at) => {
    blocks = ["one", "two"];
    const start =
      "{% set ns = namespace(v=0) %}{% macro twice() %}{{ caller(1) }}{{ caller(2) }}{% endmacro %}";
    return start + statements(depth, at) + statements(depth, at);
  };

  return () => ({
    text: pick(["", "", "{% extends 'base' %}"]) + file(3, { isMain: true }),
    files: { base: file(2, {}), part: file(1, {}), lib: file(1, {}) },
    options: {
      trim_blocks: below(2) === 0,
      lstrip_blocks: below(2) === 0,
      keep_trailing_newline: below(2) === 0,
      newline_sequence: pick(["\n", "\n", "\r\n"]),
    },
  });
}

const PIECES = [
  ...String.raw`{{ }} {{ }} {% %} {% %} {# #} {{- -}} {%- -%} +%} ( ) [ ] { } , . : | ~ = == < * ** - + // % ' " \
    'a' "b" '\x4' '\é' 1 0 1.5 1e3 0x1 1_0 007 n s xs d é if else elif endif for in endfor set endset not is and or
    raw endraw macro endmacro call with endwith block endblock filter upper defined recursive none loop ; ! @`.split(
    /\s+/,
  ),
  " ",
  "\n",
];

/** Damages a template in a few places. */
export function mutate(text, { below, pick }) {
  const parts = text.split(/(\{[{%#]|[}%#]\}|\w+|.)/u).filter(Boolean);
  for (let edits = 1 + below(2); edits > 0; edits--) {
    const added = pick([[], [pick(PIECES)], [` ${pick(PIECES)} `], [pick(parts) ?? ""]]);
    parts.splice(below(parts.length + 1), below(3), ...added);
  }
  return parts.join("");
}
