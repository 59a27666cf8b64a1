// Templates that would take far too much time or memory.
const repeatedly = (start, next, times = 200) =>
  `{% set ns = namespace(v=${start}) %}{% for i in range(${times}) %}{% set ns.v = ${next} %}{% endfor %}`;
/** A list of 2 ** 60 items that takes almost no memory, because its halves are one object. */
const WIDE = repeatedly("[1]", "[ns.v, ns.v]", 60);

/** Each of these is stopped before it allocates. */
export const TOO_LARGE = [
  "{{ 'x' * 10**9 }}",
  "{{ [1] * 10**9 }}",
  "{{ 10 ** (10**10) }}",
  "{{ range(10**9)|list }}",
  "{{ 'x'|center(10**9) }}",
  "{{ 'x'.zfill(10**9) }}",
  "{{ '\\t'.expandtabs(10**9) }}",
  "{{ 'a\\nb'|indent(10**9) }}",
  "{{ '%999999999s' % 1 }}",
  "{{ '%.999999999d' % 1 }}",
  "{{ '%.999999999f' % 1 }}",
  "{{ '{:0999999999,}'.format(1) }}",
  "{{ [1]|tojson(10**9) }}",
  "{{ [1]|batch(10**9, 0)|list }}",
  "{{ 1|round(-(10**9)) }}",
  "{{ 1.5|round(10**9, 'ceil') }}",
  "{{ random_ascii_string(10**9) }}",
  "{{ ('x' * 10**4).replace('x', 'y' * 10**4) }}",
  "{{ range(10**4)|join('y' * 10**4) }}",
  "{% for i in range(10**4) %}{{ 'y' * 10**4 }}{% endfor %}",
  repeatedly("'x'", "ns.v ~ ns.v"),
  repeatedly("'x'", "ns.v + ns.v"),
  repeatedly("3", "ns.v * ns.v"),
];

/** Each of these must reach a check of the clock or of a size again and again. */
export const TOO_SLOW = [
  "{% for i in range(10**12) %}{% endfor %}",
  "{% for i in range(10**12) if false %}{% endfor %}",
  "{{ range(10**12)|sum }}",
  "{{ range(10**12)|max }}",
  "{{ range(10**12)|select('none')|first }}",
  "{{ range(10**12)|batch(0)|list }}",
  "{{ 0.5 in range(10**12) }}",
  "{{ []|slice(10**12)|select|first }}",
  "{{ lipsum(10**5, max=10**5) }}",
  "{% for x in xs %}{{ xs.append(x) and '' or '' }}{% endfor %}",
  "{% macro m(d) %}{% if d %}{{ m(d - 1) }}{{ m(d - 1) }}{% endif %}{% endmacro %}{{ m(99) }}",
  "{{ ('a' * 200000).find('a' * 100000 ~ 'b') }}{{ range(10**12)|sum }}",
  "{{ (('a.' * 900 ~ '@ ') * 100)|urlize }}{{ range(10**12)|sum }}",
  repeatedly("1", "ns.v + ns.v", "10**9"),
  `${WIDE}{{ ns.v }}`,
  `${WIDE}{{ ns.v|pprint }}`,
  `${WIDE}{{ ns.v|tojson }}`,
  `${WIDE}{% set other = ns.v %}${WIDE}{{ ns.v == other }}`,
  `${repeatedly("(1,)", "(ns.v, ns.v)", 60)}{{ d[ns.v] }}`,
];
