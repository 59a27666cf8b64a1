// Templates that use every tag, filter, test and method. Python's Jinja supplies the right results.
const lines = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.replaceAll("⏎", "\n"));

const FILES = {
  base: "<{% block head %}H{% endblock %}|{% block body %}B{{ n }}{% endblock body %}>{{ late|d('-') }}",
  middle: "{% extends 'base' %}{% block body %}M{{ super() }}{% endblock %}",
  rows: "{% for x in xs %}{% block row scoped %}{{ x }}{% endblock %}{% endfor %}",
  needy: "{% block must required %} {# nothing #} {% endblock %}",
  part: "[{{ x|d('no x') }} {{ n|d('no n') }} {{ loop is defined }}]{% set n = 0 %}\n",
  lib: "{% macro hi(who='you') %}hi {{ who }} {{ n|d }}{% endmacro %}{% set v = [1] %}{% set _p = 2 %}text",
};
const withFiles = (text) => ({ text, files: FILES });

const SPACED =
  "a\n  {% if n %}\n  b\n\t{%+ endif +%}\n {# c #}\n {{ n }}\n  {% raw %}\n r \n {% endraw %}\nz\n";

export const VALID = [
  ...lines(String.raw`
{{ cookiecutter }} {{ cookiecutter.nested.keys() }} {{ cookiecutter.__slug }} {{ cookiecutter['items'] }}
{{ cookiecutter.update({'x': 1}, y=2) }}{{ cookiecutter.tags.append('d') or '' }}{{ cookiecutter|jsonify(2) }}
{{ cookiecutter.__prompts__ is defined }} {{ cookiecutter|pprint }} {{ people|pprint }} {{ (s * 9)|pprint }}
{{ none }} {{ True }} {{ 1.0 }} {{ 1e16 }} {{ 1e-5 }} {{ 0.1 + 0.2 }} {{ big * big }} {{ (1,) }} {{ () }} {{ d }}
{{ 0b11 }} {{ 0o17 }} {{ 0XfF }} {{ 1_000 }} {{ 1_0.5e1 }} {{ xs.0 }} {{ [[1, 2]].0.1 }} {{ 1, 2 }} {{ 'a' "b" }}
{{ ['\x41\101\u00e9\U0001F600\q\é\n\\', "it's", 'a"b', '\'"', '\x7f\xad'] }}
{{ -7 // 2 }} {{ -7 % 3 }} {{ 7 % -3.0 }} {{ 2 ** 3 ** 2 }} {{ -2 ** 2 }} {{ 2 ** -1 }} {{ 1.1 ** 30 }} {{ 2 ** 0.5 }}
{{ big / 7 }} {{ 1 / big }} {{ true + true }} {{ 1 + 2 * 3 ~ 4 if false else 5 }} {{ -n|abs }} {{ not n == 7 }}
{{ 1 < 2 < 3 }} {{ 3 > 2 > 2 }} {{ 1 == 1.0 == true }} {{ [1] < [1, 0] }} {{ '\uffff' < '😀' }} {{ 2 ** 53 + 1 > 2.0 ** 53 }}
{{ {1: 'a', 1.0: 'b', true: 'c', (1, 2): 'd', none: 'e', '1': 'f'} }} {{ {'a': {'b': 1}} }} {{ d == dict(d) }}
{{ s[13] }} {{ s[-2:] }} {{ s[::-1] }} {{ s|length }} {{ s.find('!') }} {{ xs[5:] }} {{ range(10)[::-3] }} {{ 4 in range(0, 9, 2) }}
{{ '' or [] or {} or 0.0 or 'x' }} {{ 'a' and 0 }} [{{ 1 if false }}] {{ 1 if false else 2 if false else 3 }}
{{ missing is defined }} {{ d.x is undefined }} {{ missing|default(1) }} {{ ''|d(2, true) }} {{ [missing] }} {{ xs[9]|d }}
{{ '%5s|%-5d|%05.1f|%#x|%e|%g|%c|%r|%%|%*d' % ('a', 2, 2.25, 255, 1234.5, 1e-5, 233, 'q', 3, 1) }} {{ '%(a)s' % d }}
{{ '{} {:>5} {:,} {:.2%} {:08.3f} {:#b} {!r} {{}}'.format(1, 'a', big, 0.125, -2.5, 5, 'x') }} {{ '{a}{b:{a}}'.format_map(d) }}
{{ '{c.name} {0[1]}'.format(xs, c=namespace(name=1)) }} {{ '%s-%s'|format(1, 2) }} {{ '%(k)s'|format(k=1) }}
{{ s.split() }} {{ 'a,b,,c'.rsplit(',', 1) }} {{ s.partition(', ') }} {{ 'a\nb\x0c'.splitlines() }} {{ "they're ßo".title() }}
{{ s.encode('ascii', 'replace').decode() }} {{ s.encode()|length }} {{ s.encode().hex() }} {{ 'ab'.translate(''.maketrans({'a': 'xy'})) }}
{{ '-5'.zfill(4) }} {{ 'a'.center(4, '*') }} {{ 'a\tb'.expandtabs(4) }} {{ 'xax'.strip('x') }} {{ 'a1'.isidentifier() }} {{ '12'.isdigit() }}
{% do xs.extend([9, 1]) %}{% do xs.remove(1) %}{% do xs.sort(reverse=true) %}{{ xs }}{{ xs.pop() }}{% do xs.reverse() %}{{ xs.copy() }}{{ xs.clear() }}{{ xs }}
{{ d.popitem() }} {{ d.pop('a') }} {{ d.setdefault('k', []) }} {{ d.get('no') }} {{ d.__setitem__('z', 1) }} {{ d.__len__() }} {{ d }}
{{ n.real }} {{ n.bit_length() }} {{ f.is_integer() }} {{ s|attr('upper')() }} {{ d|attr('a') is defined }} {{ d['keys']()|list }}
{{ 2.5|round }} {{ 2.675|round(2) }} {{ 25|round(-1) }} {{ 2.1|round(0, 'ceil') }} {{ 2.5|round(none) }} {{ '0b11'|int(0, 2) }} {{ '3.9'|int }} {{ 'x'|float(1) }}
{{ 1|filesizeformat }} {{ 1500000|filesizeformat }} {{ 2048|filesizeformat(true) }} {{ big|filesizeformat }}
{{ people|map(attribute='name')|join(', ') }} {{ people|selectattr('pet', 'defined')|list }} {{ people|rejectattr('age', '>', 26)|list }}
{{ people|sort(attribute='age,name')|join(' ', 'name') }} {{ people|sum('age') }} {{ people|max(attribute='age') }} {{ words|min }}
{% for city, group in people|groupby('city') %}{{ city }}{{ group|length }}{% endfor %} {{ (people|groupby('pet', 'no'))[0].grouper }}
{{ words|unique|list }} {{ words|sort }} {{ words|map('replace', 'p', 'b')|list }} {{ d|dictsort(reverse=true) }} {{ xs|batch(2, 0)|list }} {{ xs|slice(2)|list }}
{% set g = xs|map('string') %}{{ g|first }}{{ g|list }}{{ g|list }}{{ 'yes' if []|select else 'no' }}{{ d|last }}{{ xs|count }}
{{ 'foo bar-baz (qux)'|title }} {{ 'a\n\nb'|indent(2, true) }} {{ (s * 3)|truncate(20) }} {{ s|wordcount }} {{ s|center(20) }}
{{ 'A well-known, self-contained long--winded sentence-with-hyphens and averyveryverylongword.'|wordwrap(12) }}
{{ '<a href="x">'|e }} {{ ('<'|safe) + '<' }} {{ '<'|e|e }} {{ '<'|e|forceescape }} {{ ('%s'|safe) % '<' }} {{ ['a'|e] }} {{ {'a': "<'>"}|tojson }}
{{ '<p>a  <!-- c --> &amp; &#233;&copy;</p>'|striptags }} {{ s|urlencode }} {{ {'a b': 'c/d'}|urlencode }} {{ {'a': '<', 'b': none}|xmlattr }}
{{ 'see (https://a.org/x_(y)), www.b.com, c@d.io, mailto:e@f.io, ftp://g http://10.0.0.1:80.'|urlize(12, true, '_blank', extra_schemes=['ftp://']) }}
{{ n is odd }} {{ n is divisibleby 7 }} {{ n is not in xs }} {{ none is sameas none }} {{ 'upper' is filter }} {{ 'odd' is test }} {{ n is ge(7) and n is lt 8 }}
{% for x in xs %}{{ [loop.index, loop.index0, loop.revindex, loop.revindex0, loop.first, loop.last, loop.length, loop.previtem, loop.nextitem] }}{% endfor %}
{% for x in [1, 1, 2] %}{{ loop.cycle('a', 'b') }}{{ loop.changed(x) }}{{ loop }}{% endfor %}{% for x in [] %}{% else %}none{% endfor %}
{% for k, (a, b) in {'k': 'xy'}.items() if k %}{{ k }}{{ a }}{{ b }}{{ loop.length }}{% endfor %}{% for x in 1, 2: %}{{ x }}{% endfor %}
{% for node in tree recursive %}{{ loop.depth }}:{{ node.v }}({{ loop(node.kids) }}){% else %}-{% endfor %}
{% for x in xs %}{% if x == 1 %}{% continue %}{% elif x == 2 %}{% break %}{% endif %}{{ x }}{% endfor %}
{% set t = 0 %}{% set ns = namespace(t=0) %}{% for x in xs %}{% set t = t + x %}{% set ns.t = ns.t + x %}{% endfor %}{{ t }} {{ ns }}
{% for x in [1] %}{{ n is defined }}{% endfor %}{% set n = 1 %}{% set a, b = 1, 2 %}{% with a = b, b = a %}{{ a }}{{ b }}{% endwith %}{{ a }}
{% set block | upper | trim %} a{{ n }} {% endset %}{{ block }}{% filter replace('a', 'b')|upper %}a{% endfilter %}{% print 1, 2 %}
{% macro m(a, b=a + 1) %}{{ a }}{{ b }}{{ varargs }}{{ kwargs }}{% endmacro %}{{ m(1) }}{{ m(1, 2, 3, k=4) }}{{ m(*xs, **d) }}{{ m }}{{ m.arguments }}
{% macro each(items) %}{% for i in items %}{{ caller(i) }}{% endfor %}{% endmacro %}{% call(x) each(xs) %}<{{ x }}>{% endcall %}
{% macro fact(k) %}{{ 1 if k < 2 else k * fact(k - 1)|int }}{% endmacro %}{{ fact(25) }}
{% set ns = namespace() %}{% for i in xs %}{% macro m() %}{{ i }}{% endmacro %}{% set ns.m = ns.m|d(m) %}{{ ns.m() }}{% endfor %}
{{ dict.fromkeys([1, 1, 2])|list }} {{ cookiecutter.pop('no', default=1) }} {% for x in xs %}{% continue %}{% else %}else{% endfor %}
{% set c = cycler('a', 'b') %}{{ c.next() }}{{ c.current }}{{ c.reset() }}{{ c.next() }}{% set j = joiner('|') %}{{ j() }}1{{ j() }}2
{% if false %}{{ 1|nonesuch }}{% endif %}{{ 1|nonesuch if false else 2 }}{% autoescape false %}{{ '<' }}{% endautoescape %}
a {%- if n -%} ⏎ b {#- c -#} d {{- n -}} e {%- endif %} {% raw -%} {{ x }} {% if %} {%- endraw %} }} %} #} {{ '}}' }}
{{ 10**10**10 }}{% set é = 1 %}{{ é }}{% set constructor = 2 %}{{ constructor }}{% set __proto__ = 3 %}{{ __proto__ }}{{ {'__proto__': 4} }}
`),
  ...lines(`
{% extends 'base' %}ignored{% set late = 1 %}{% block head %}{{ self.body() }}{{ late }}{% endblock %}
before{% extends 'middle' %}{% block body %}C{{ super() }}{{ super.super() }}{% endblock %}
{% if n %}{% extends 'rows' %}{% endif %}{% block row %}<{{ x }}{{ loop.index }}>{% endblock %}
{% extends 'needy' %}{% block must %}here{% endblock %}
{% for x in xs %}{% include 'part' %}{% endfor %}{{ n }}{% include 'part' without context %}
{% include ['no', 'part'] %}{% include 'no' ignore missing %}{% for x in [1] %}{{ loop.index }}{% include 'part' %}{% endfor %}
{% import 'lib' as lib %}{{ lib.hi() }}{{ lib.v }}{{ lib._p is defined }}{{ lib }}{% from 'lib' import hi as h, v, no with context %}{{ h(1) }}{{ no is defined }}
{% from 'lib' import v %}{% do v.append(2) %}{% import 'lib' as lib %}{{ lib.v }}
`).map(withFiles),
  ...[
    {},
    { trim_blocks: true },
    { lstrip_blocks: true },
    { trim_blocks: true, lstrip_blocks: true, keep_trailing_newline: false },
    { newline_sequence: "\r\n" },
  ].map((options) => ({ text: `${SPACED}{{ 'a\nb' }}\r\n\r`, options })),
  {
    text: "{{ n }} [[ xs[0] ]] [% if n %]y[% endif %] <!-- c --> [% raw %][[ n ]][% endraw %]",
    options: {
      variable_start_string: "[[",
      variable_end_string: "]]",
      block_start_string: "[%",
      block_end_string: "%]",
      comment_start_string: "<!--",
      comment_end_string: "-->",
    },
  },
];

/** Jinja rejects these too. */
export const INVALID = [
  ...lines(String.raw`
{{ missing }}
{% if missing %}{% endif %}
{{ missing == 1 }}
{{ missing.x|default(1) }}
{{ missing ~ '' }}
{{ missing|length }}
{{ missing in xs }}
{% for x in missing %}{% endfor %}
{{ cookiecutter.nope }}
{{ xs[3] }}
{{ 'a' + 1 }}
{{ 'a' < 1 }}
{{ 1 / 0 }}
{{ 2.0 ** 9999 }}
{{ 10 ** 5000 }}
{{ {[]: 1} }}
{{ '%d' % 'a' }}
{{ '%s' % (1, 2) }}
{{ '{} {0}'.format(1) }}
{{ '{:d}'.format(1.5) }}
{{ ','.join(xs) }}
{{ s.split('') }}
{{ s.strip(chars='a') }}
{{ xs|map('string')|length }}
{{ s|upper(1) }}
{{ xs|sort(2 ** 40) }}
{{ s|nonesuch }}
{% for x in [] %}{{ s|nonesuch }}{% endfor %}
{% for k in d %}{% do d.update({k ~ 'x': 1}) %}{% endfor %}
{% set a, b = xs %}
{% set d.a = 1 %}
{% for loop in xs %}{% endfor %}
{% for x in xs %}{{ loop(xs) }}{% endfor %}
{% macro m(a) %}{% endmacro %}{{ m(1, 2) }}
{% macro m(a) %}{% endmacro %}{{ m(b=2) }}
{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}
{% macro m(a=1, b) %}{% endmacro %}
{% macro m(caller) %}{{ caller() }}{% endmacro %}
{% macro m() %}{% set kwargs = kwargs %}{% endmacro %}{{ m(a=2) }}
{% break %}
{% block a %}{% endblock %}{% block a %}{% endblock %}
{% if n %}
{% endif %}
{% raw %} open
{# open
{{ n
{{ (n }}
{{ 'open }}
{{ '\x4' }}
{{ }}
{{ f(a=1, 2) }}
{% nonesuch %}
`),
  ...lines(`
{% include 'no' %}
{% extends 'needy' %}
{% extends 'base' %}{% extends 'base' %}
{% from 'lib' import _p %}
{% for x in xs %}{% extends 'base' %}{% endfor %}
`).map(withFiles),
];
